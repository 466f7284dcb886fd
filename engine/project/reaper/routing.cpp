#include "engine/project/reaper/routing.h"

#include "engine/project/reaper/curves.h"
#include "engine/project/reaper/pan_law.h"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <map>
#include <utility>

namespace poise::reaper {
namespace {

/// A bit for each of the 64 groups in which a track has a part.
std::bitset<64> groupsOf(const TrackLines& track, std::size_t field) {
    const auto bitsIn = [&](const char* key) {
        return std::bitset<64>(static_cast<std::uint32_t>(track[key].whole(field, 0)));
    };
    return bitsIn("GROUP_FLAGS") | bitsIn("GROUP_FLAGS_HIGH") << 32U;
}

/// A send is a line of the track that receives it, and its envelopes follow that line.
std::vector<Line> sendsInto(const Line& track) {
    std::vector<Line> sends;
    for (const Line& line : track.lines) {
        if (line.key == "AUXRECV") sends.push_back(line);
        if (line.isBlock() && line.key.starts_with("AUX") && !sends.empty()) sends.back().lines.push_back(line);
    }
    return sends;
}

bool carriesAudio(const Line& send) {
    const bool isOpen = send.whole(5, 0) == 0 || isActive(send["AUXMUTEENV"]);
    return isOpen && send.whole(8, 0) >= 0 && (send.number(3, 1.0) != 0.0 || isActive(send["AUXVOLENV"]));
}

/// After the fader, in stereo, and between the first two channels of each track.
bool isLikeAnOutput(const Line& send) {
    return send.whole(2, 0) == 0 && send.whole(6, 0) == 0 && send.whole(8, 0) == 0 && send.whole(9, 0) == 0;
}

void playThrough(const Line& send, ProjectStrip& strip) {
    const double polarity = send.whole(7, 0) != 0 ? -1.0 : 1.0;
    strip.fader *= send.number(3, 1.0) * polarity;
    strip.envelope = exactProduct(strip.envelope, gainOf({&send["AUXVOLENV"], &send["AUXMUTEENV"]}, strip.unheard));
    strip.pan = chained(strip.pan, PanLaw{}.gainsOf(send.number(4, 0.0), send["AUXPANENV"]));
}

} // namespace

void applyVcas(std::span<const TrackLines> tracks, std::span<ProjectStrip> strips) {
    struct Vca {
        std::bitset<64> leads, follows;
        std::size_t number;
        double fader;
        GainCurve envelope;
    };
    constexpr std::size_t leadField = 21;
    const auto followedBy = [&](std::size_t i) {
        return groupsOf(tracks[i], leadField + 1) | groupsOf(tracks[i], leadField + 2);
    };
    std::vector<Vca> vcas;
    for (std::size_t i = 0; i < tracks.size(); ++i)
        if (const auto leads = groupsOf(tracks[i], leadField); leads.any())
            vcas.push_back({leads, followedBy(i), i, strips[i].fader, strips[i].envelope});

    for (std::size_t i = 0; i < tracks.size(); ++i) {
        std::bitset<64> groups = followedBy(i);
        for (std::bitset<64> known; std::exchange(known, groups) != groups;)
            for (const Vca& vca : vcas)
                if ((vca.leads & groups).any()) groups |= vca.follows;
        for (const Vca& vca : vcas) {
            if (vca.number == i || (vca.leads & groups).none()) continue;
            strips[i].fader *= vca.fader;
            strips[i].envelope = exactProduct(strips[i].envelope, vca.envelope);
            if (!strips[vca.number].clips.empty())
                strips[i].unheard.push_back(
                    {Unheard::Kind::other,
                     fmt::format("what the new fader of \"{}\" will do as a VCA", strips[vca.number].name)});
        }
    }
}

void routeFolders(std::span<const TrackLines> tracks, std::span<ProjectStrip> strips) {
    std::vector open{strips.size() - 1};
    for (std::size_t i = 0; i + 1 < tracks.size(); ++i) {
        const Line& parentSend = tracks[i]["MAINSEND"];
        if (parentSend.whole(1, 1) != 0) strips[i].output = open.back();
        if (parentSend.whole(1, 1) != 0 && parentSend.whole(2, 0) != 0)
            strips[i].unheard.push_back({Unheard::Kind::other, "routing to channels beyond the first two"});
        for (std::size_t depth = 1; !strips[i].output && depth < open.size(); ++depth)
            strips[i].folders.push_back(strips[open[depth]].name);

        // The last track of a folder says how many folders end with it.
        const Line& folder = tracks[i]["ISBUS"];
        const std::int64_t kind = folder.whole(1, 0);
        const std::int64_t change = folder.whole(2, kind == 2 ? -1 : kind);
        if (change > 0) open.push_back(i);
        if (change < 0) open.resize(static_cast<std::size_t>(std::max<std::int64_t>(std::ssize(open) + change, 1)));
        if (open.size() > Project::mostDepth)
            folder.fail(fmt::format("its folders are nested more than {} deep", Project::mostDepth));
    }
}

void routeSends(std::span<const TrackLines> tracks, std::span<ProjectStrip> strips) {
    // Of a bus and a reverb, the bus is the one that gets more.
    std::multimap<double, std::pair<std::size_t, Line>, std::greater<>> byGain;
    for (std::size_t to = 0; to + 1 < tracks.size(); ++to)
        for (const Line& send : sendsInto(tracks[to].block()))
            if (carriesAudio(send)) byGain.emplace(send.number(3, 1.0), std::pair(to, send));

    for (const auto& entry : byGain) {
        const auto& [to, send] = entry.second;
        const std::int64_t from = send.whole(1, -1);
        if (from < 0 || from + 1 >= std::ssize(tracks)) continue;
        ProjectStrip& sender = strips[static_cast<std::size_t>(from)];
        if (!sender.output && isLikeAnOutput(send)) {
            sender.output = to;
            playThrough(send, sender);
        } else {
            sender.unheard.push_back({Unheard::Kind::send, strips[to].name});
        }
    }
}

} // namespace poise::reaper
