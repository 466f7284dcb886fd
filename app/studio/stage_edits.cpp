// The part of `Stage` that shows the strips, and edits the show through its table of parameters.

#include "app/control/show_parameters.h"
#include "app/studio/stage.h"
#include "engine/session/socket_list.h"

namespace poise {

void Stage::set(std::string_view address, const ParameterValue& value) {
    attempt([&] { parameters().set(address, value); });
}

void Stage::flip(std::string_view address) {
    attempt([&] { parameters().flip(address); });
}

void Stage::setNumber(std::string_view address, std::optional<double> number) {
    attempt([&] { number ? parameters().setNearest(address, *number) : parameters().set(address, "default"); });
}

std::string Stage::addressOf(std::size_t track, std::string_view name) const {
    return channelAddress(show(), track, name);
}

std::vector<StripState> Stage::strips() {
    std::vector<StripState> all;
    const bool renamable = setUpObstacle().empty();
    for (const Track& track : show().session().tracks) {
        const std::size_t i = all.size();
        StripState strip{.name = track.name,
                         .role = track.role,
                         .input = socketsText(track.channel.inputs),
                         .ownTarget = track.targetLu.has_value(),
                         .renamable = renamable,
                         .targetLu = show().targetLu(0, i),
                         .pan = track.pan};
        ChannelReading reading = readings().channels[i];
        reading.faderDb = running_->show().faderDb(i);
        if (!status()) std::tie(reading.peakDbfs, reading.gate) = std::pair(silenceDb, GateState::closed);
        showReading(strip, reading, track.channel.state, show().session().mode);
        all.push_back(std::move(strip));
    }
    return all;
}

void Stage::setTarget(std::size_t track, std::optional<double> lu) {
    setNumber(addressOf(track, "target"), lu);
}

void Stage::setGain(std::size_t track, std::optional<double> db) {
    if (db)
        setNumber(addressOf(track, "fader"), *db - readings().channels[track].preampDb);
    else
        set(addressOf(track, "state"), std::string(channelStates.nameOf(ChannelState::automatic)));
}

void Stage::setPan(std::size_t track, double pan) {
    setNumber(addressOf(track, "pan"), pan);
}

void Stage::setRole(std::size_t track, const Role& role) {
    if (role.leftOut) return onError_("to leave a channel out, mute it or take it off the list of inputs");
    const Session& session = show().session();
    if (!status() && show().isTalker(track) != isTalker(role, session.mode, session.riding.preset))
        changeSetUp([&](Session& next) { next.tracks[track].role = &role; });
    else
        set(addressOf(track, "role"), std::string(role.name));
}

void Stage::press(std::size_t track, Switch which) {
    const ChannelState state = stateAfter(which, show().session().tracks[track].channel.state);
    set(addressOf(track, "state"), std::string(channelStates.nameOf(state)));
}

} // namespace poise
