#include "app/remote/desk_pairs.h"

#include "engine/roles/side_names.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// "Keys" for "Keys L" and "Keys R", unless something else goes by one of these names.
std::string nameOfPair(const Session& session, const Track& main, const Track& other) {
    const auto hasMonitor = [&session](const Track& track) {
        return std::ranges::any_of(
            session.monitors, [&](const OutputMix& mix) { return asciiLower(mix.name) == asciiLower(track.name); });
    };
    if (hasMonitor(main)) return main.name;
    if (hasMonitor(other)) return other.name;
    const auto side = readSide(main.name);
    if (!side || side->pairName.empty()) return main.name;
    const auto isTaken = [&side](const Track& track) { return asciiLower(track.name) == asciiLower(side->pairName); };
    const bool taken = std::ranges::any_of(session.tracks, isTaken) || std::ranges::any_of(session.leftOut, isTaken);
    return taken ? main.name : side->pairName;
}

void renameReferences(Session& session, const std::string& from, const std::string& to) {
    for (OutputMix& monitor : session.monitors) {
        auto target = monitor.targetsLu.extract(from);
        if (target) monitor.targetsLu.try_emplace(to, target.mapped());
    }
    for (Track& track : session.tracks) std::ranges::replace(track.follows, from, to);
    if (session.focus == from) session.focus = to;
}

/// It has the settings of `main`, and those that only `other` was given.
Track stereoTrackOf(const Track& main, const Track& other) {
    Track pair = main;
    Channel& channel = pair.channel;
    channel.inputs.push_back(other.channel.inputs.front());
    std::ranges::sort(channel.inputs);
    pair.pan = 0.0;
    if (!pair.targetLu) pair.targetLu = other.targetLu;
    if (!channel.mostBoostDb) channel.mostBoostDb = other.channel.mostBoostDb;
    if (!channel.mostCutDb) channel.mostCutDb = other.channel.mostCutDb;
    channel.held = channel.held && other.channel.held;
    channel.soloist = channel.soloist || other.channel.soloist;
    channel.chair = channel.chair || other.channel.chair;

    // The loudness of a stereo track is the sum of the powers of its sides.
    if (channel.levelLufs && other.channel.levelLufs)
        channel.levelLufs = powerToDb(dbToPower(*channel.levelLufs) + dbToPower(*other.channel.levelLufs));
    else
        channel.levelLufs.reset();
    pair.gainDb = std::min(main.gainDb, other.gainDb);
    return pair;
}

} // namespace

void joinLinkedPairs(Session& session, DeskSettings& settings, const Notify& notify) {
    auto& tracks = session.tracks;
    const auto monoOn = [&tracks](std::size_t input) {
        return std::ranges::find_if(tracks, [&](const Track& track) { return track.channel.inputs == Sockets{input}; });
    };
    constexpr std::size_t mostChannels = 32;
    for (std::size_t input = 1; input < mostChannels; input += 2) {
        const auto left = monoOn(input);
        const auto right = monoOn(input + 1);
        if (left == tracks.end() || right == tracks.end() || !settings.isLinked(input).value_or(false)) continue;

        const bool onlyRightIsKnown = left->role->name == "other" && right->role->name != "other";
        const Track main = onlyRightIsKnown ? *right : *left;
        const Track other = onlyRightIsKnown ? *left : *right;
        const std::string name = nameOfPair(session, main, other);
        notify(fmt::format("\"{}\" and \"{}\" are linked on the desk, so they are one stereo track, \"{}\"; write "
                           "{}+{} in --inputs to confirm that, or unlink them",
                           left->name, right->name, name, input, input + 1));
        *left = stereoTrackOf(main, other);
        left->name = name;
        tracks.erase(right);
        renameReferences(session, main.name, name);
        renameReferences(session, other.name, name);
    }
}

} // namespace poise
