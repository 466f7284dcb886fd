#include "app/studio/stage_setup.h"

#include "engine/session/channel_edits.h"
#include "engine/session/mix_mode.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::string nameOfInput(std::size_t input) {
    return fmt::format("In {}", input);
}

/// A track's name must do for a file's.
std::string channelNameFrom(const std::string& text) {
    std::string name = trimmed(plainText(text));
    std::ranges::replace(name, '/', '-');
    return name;
}

bool hasChannelCalled(const Session& session, const std::string& name) {
    return std::ranges::count(session.tracks, name, &Track::name) > 0;
}

std::string unusedName(const Session& session, std::string name, std::size_t input) {
    while (hasChannelCalled(session, name)) name += fmt::format(" {}", input);
    return name;
}

} // namespace

void repatch(Session& session, const std::string& inputs) {
    const Role* unknown = findRole(session.mode == MixMode::speech ? "speech" : "other");
    std::vector<Track> tracks;
    for (const Sockets& sockets : parseInputs(inputs)) {
        const std::size_t first = sockets.front();
        const auto known =
            std::ranges::find(session.tracks, first, [](const Track& track) { return track.channel.inputs.front(); });
        tracks.push_back(known != session.tracks.end()
                             ? *known
                             : Track{.name = unusedName(session, nameOfInput(first), first), .role = unknown});
        tracks.back().channel.inputs = sockets;
    }
    session.tracks = std::move(tracks);
    forgetMissingTracks(session);
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (linkedTracks(session, i).size() == 1) unlinkTrack(session, session.tracks[i]);
}

void renameChannel(Session& session, std::size_t track, const std::string& name) {
    const std::string clean = channelNameFrom(name);
    if (clean.empty() || clean == session.tracks[track].name) return;
    if (hasChannelCalled(session, clean)) throw UsageError(fmt::format("another channel is called \"{}\"", clean));
    renameTrack(session, track, clean);
    const Role* role = roleByName(session.tracks, track, session.mode);
    session.tracks[track].role = role->leftOut ? findRole("other") : role;
}

void nameFromDesk(Session& session, const DeskLink& desk) {
    std::vector<std::size_t> named;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const std::size_t input = session.tracks[i].channel.inputs.front();
        const std::string name = channelNameFrom(desk.nameOf(input));
        if (name.empty() || session.tracks[i].name != nameOfInput(input) || name == nameOfInput(input)) continue;
        renameTrack(session, i, unusedName(session, name, input));
        named.push_back(i);
    }

    // A name is read beside the others, so the roles wait until all are known.
    for (const std::size_t i : named) {
        const Role* role = roleByName(session.tracks, i, session.mode);
        session.tracks[i].role = role->leftOut ? findRole("other") : role;
        if (role->leftOut) setChannelState(session.tracks[i], ChannelState::manual); // Such as a click: not for riding.
    }
}

} // namespace poise
