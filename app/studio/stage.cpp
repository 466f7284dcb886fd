#include "app/studio/stage.h"

#include "engine/session/mix_mode.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise {
namespace {

void patch(Session& session, const std::string& list) {
    std::vector<Track> tracks;
    for (const Sockets& inputs : parseInputs(list)) {
        const auto known = std::ranges::find(session.tracks, inputs.front(),
                                             [](const Track& track) { return track.channel.inputs.front(); });
        const Role* unknown = findRole(session.mode == MixMode::speech ? "speech" : "other");
        tracks.push_back(known != session.tracks.end()
                             ? *known
                             : Track{.name = fmt::format("In {}", inputs.front()), .role = unknown});
        tracks.back().channel.inputs = inputs;
    }
    session.tracks = std::move(tracks);
    for (OutputMix& monitor : session.monitors)
        std::erase_if(monitor.targetsLu, [&](const auto& target) {
            return std::ranges::count(session.tracks, target.first, &Track::name) == 0;
        });
}

} // namespace

Stage::Stage(Notify onError) : onError_(std::move(onError)) {
    Session first;
    first.mode = MixMode::ride;
    patch(first, "1-8");
    show_ = std::make_unique<Show>(std::move(first));
}

void Stage::remake(const std::function<void(Session&)>& change) {
    try {
        if (rig_) throw UsageError("stop the audio first");
        Session next = show_->snapshot();
        change(next);
        show_ = std::make_unique<Show>(std::move(next));
        ++revision;
    } catch (const std::runtime_error& error) {
        onError_(error.what());
    }
}

void Stage::open(Session session) {
    if (session.mode == MixMode::fixed) session.mode = MixMode::ride;
    if (rig_) throw UsageError("a show is running; stop its audio before you open another");
    show_ = std::make_unique<Show>(std::move(session));
    savedRevision = ++revision;
}

void Stage::setInputs(const std::string& list) {
    remake([&list](Session& next) { patch(next, list); });
}

void Stage::setOutputs(const std::string& pair) {
    remake([&pair](Session& next) { next.mainMix.outputs = parseOutputs(pair); });
}

void Stage::setMode(MixMode mode) {
    remake([mode](Session& next) {
        next.riding.preset = Preset::standard;
        poise::setMode(next, mode, RolesAndTemplate::suitMode);
        for (Track& track : next.tracks)
            track.channel.gainIsSet = track.channel.state != ChannelState::automatic; // The modes start differently.
    });
}

std::string Stage::inputs() const {
    std::vector<Sockets> channels;
    for (const Track& track : show_->session().tracks) channels.push_back(track.channel.inputs);
    return inputsText(channels);
}

void Stage::rename(std::size_t track, const std::string& name) {
    remake([&](Session& next) {
        std::string clean = trimmed(plainText(name));
        std::ranges::replace(clean, '/', '-');
        if (clean.empty() || clean == next.tracks[track].name) return;
        if (std::ranges::count(next.tracks, clean, &Track::name) > 0)
            throw UsageError(fmt::format("another channel is called \"{}\"", clean));
        for (OutputMix& monitor : next.monitors)
            if (const auto target = monitor.targetsLu.extract(next.tracks[track].name))
                monitor.targetsLu[clean] = target.mapped();
        next.tracks[track].name = clean;
        const Role* role = roleByName(next.tracks, track, next.mode);
        next.tracks[track].role = role->leftOut ? findRole("other") : role;
    });
}

void Stage::start(const std::string& device) {
    try {
        const auto& channels = show_->readings().channels;
        show_->setSoundCheck(std::ranges::none_of(channels, &ChannelReading::locked));
        RigRequest request;
        request.device = {.name = device, .inputs = show_->inputs(), .outputs = show_->outputs()};
        rig_.emplace(*show_, std::move(request), onError_);
    } catch (const std::runtime_error& error) {
        show_->setSoundCheck(false);
        onError_(error.what());
    }
}

void Stage::stop() {
    rig_.reset();
}

void Stage::setSoundCheck(bool on) {
    show_->setSoundCheck(on);
    ++revision;
}

void Stage::holdMix() {
    try {
        show_->holdMix();
        ++revision;
    } catch (const UsageError& error) {
        onError_(error.what());
    }
}

void Stage::poll(Rig::Time now) {
    if (rig_) rig_->service(now);
    for (const std::string& message : show_->takeNews()) onError_(message);
}

std::vector<StripState> Stage::strips() {
    std::vector<StripState> all;
    for (const Track& track : show_->session().tracks) {
        const std::size_t i = all.size();
        StripState strip{.name = track.name,
                         .role = track.role,
                         .input = socketsText(track.channel.inputs),
                         .ownTarget = track.targetLu.has_value(),
                         .renamable = !rig_,
                         .targetLu = show_->targetLu(0, i),
                         .pan = track.pan};
        ChannelReading reading = show_->readings().channels[i];
        reading.faderDb = show_->faderDb(i);
        if (!rig_) std::tie(reading.peakDbfs, reading.gate) = std::pair(silenceDb, GateState::closed);
        showReading(strip, reading, track.channel.state, show_->session().mode);
        all.push_back(std::move(strip));
    }
    return all;
}

void Stage::setTarget(std::size_t track, std::optional<double> lu) {
    show_->setTarget(0, track, lu ? std::optional(targetLimitsLu.clamp(*lu)) : lu);
    ++revision;
}

void Stage::setGain(std::size_t track, std::optional<double> db) {
    if (db)
        show_->setFader(track, faderLimitsDb.clamp(*db - show_->readings().channels[track].preampDb));
    else
        show_->setState(track, ChannelState::automatic);
    ++revision;
}

void Stage::setPan(std::size_t track, double pan) {
    show_->setPan(track, pan);
    ++revision;
}

void Stage::setRole(std::size_t track, const Role& role) {
    if (role.leftOut) return onError_("to leave a channel out, mute it or take it off the list of inputs");
    if (!rig_) return remake([&](Session& next) { next.tracks[track].role = &role; });
    show_->setRole(track, role);
    ++revision;
}

void Stage::press(std::size_t track, Switch which) {
    show_->setState(track, stateAfter(which, show_->session().tracks[track].channel.state));
    ++revision;
}

} // namespace poise
