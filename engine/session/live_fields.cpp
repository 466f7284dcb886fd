#include "engine/session/live_fields.h"

#include "engine/session/scene_fields.h"

namespace poise {

void readNumber(const Field& parent, const char* key, Limits limits, double& value) {
    if (const auto field = parent.find(key)) value = field->number(limits.lowest, limits.highest);
}

void readNumber(const Field& parent, const char* key, Limits limits, std::optional<double>& value) {
    if (parent.find(key)) readNumber(parent, key, limits, value.emplace());
}

void readFlag(const Field& parent, const char* key, bool& value) {
    if (const auto field = parent.find(key)) value = field->flag();
}

namespace {

template <class Choice, std::size_t Count>
void readChoice(const Field& parent, const char* key, const Choices<Choice, Count>& choices, Choice& value) {
    if (const auto field = parent.find(key)) value = field->among(choices);
}

void readSockets(const Field& parent, const char* key, Sockets& sockets) {
    if (const auto field = parent.find(key))
        sockets = readOneOrPair(*field, static_cast<std::size_t>(socketLimits.highest));
}

void readOutput(const Field& field, OutputMix& mix) {
    readSockets(field, "outputs", mix.outputs);
    readNumber(field, "master_db", faderLimitsDb, mix.masterDb);
}

OutputMix readMonitor(const Field& field, Session& session) {
    field.allowOnly({"name", "outputs", "master_db", "targets_lu", "pre_fader"});
    OutputMix monitor{.name = field["name"].text(), .outputs = {}};
    readOutput(field, monitor);
    readFlag(field, "pre_fader", monitor.preFader);
    if (monitor.outputs.empty()) field.fail("\"outputs\" is missing");
    if (const auto targets = field.find("targets_lu")) {
        for (const auto& member : targets->members()) {
            try {
                monitor.targetsLu[session.track(member.first).name] = member.second.number(-mostTargetLu, mostTargetLu);
            } catch (const UsageError& error) {
                member.second.fail(error.what());
            }
        }
    }
    return monitor;
}

} // namespace

std::string readTrackName(const Field& track) {
    std::string name = track["name"].text();
    if (name.empty() || name.find_first_of(std::string_view("/\0", 2)) != std::string::npos)
        track["name"].fail("a track's name is also its stem's file name, so it cannot be empty or hold a /");
    return name;
}

std::vector<std::size_t> readOneOrPair(const Field& field, std::size_t highest) {
    std::vector<std::size_t> numbers;
    for (const Field& item : field.items()) numbers.push_back(item.wholeNumber(1, highest));
    if (numbers.empty() || numbers.size() > 2) field.fail("expected one number, or a left and a right");
    return numbers;
}

Channel readChannel(const Field& track) {
    Channel channel;
    readSockets(track, "inputs", channel.inputs);
    channel.gainIsSet = !channel.inputs.empty() && track.find("gain_db");
    readChoice(track, "state", channelStates, channel.state);
    readChoice(track, "unmuted_state", channelStates, channel.unmutedState);
    if (channel.unmutedState == ChannelState::muted) track["unmuted_state"].fail("expected auto, manual or frozen");
    readFlag(track, "muted_by_group", channel.mutedByGroup);
    channel.mutedByGroup = channel.mutedByGroup && channel.state == ChannelState::muted;
    if (const auto link = track.find("link")) channel.link = link->wholeNumber(0, Session::mostTracks);
    readNumber(track, "weight_db", weightLimitsDb, channel.weightDb);
    constexpr Limits anyLevel{-140.0, 140.0};
    readNumber(track, "preamp_db", anyLevel, channel.preampDb);
    readNumber(track, "level_lufs", anyLevel, channel.levelLufs);
    readNumber(track, "max_boost_db", rangeLimitsDb, channel.mostBoostDb);
    readNumber(track, "max_cut_db", rangeLimitsDb, channel.mostCutDb);
    readFlag(track, "held", channel.held);
    readFlag(track, "soloist", channel.soloist);
    readFlag(track, "chair", channel.chair);
    return channel;
}

void writeChannel(const Channel& channel, Json& track) {
    if (channel.weightDb != 0.0) track["weight_db"] = channel.weightDb;
    if (channel.mostBoostDb) track["max_boost_db"] = *channel.mostBoostDb;
    if (channel.mostCutDb) track["max_cut_db"] = *channel.mostCutDb;
    if (channel.held) track["held"] = true;
    if (channel.soloist) track["soloist"] = true;
    if (channel.chair) track["chair"] = true;
    if (channel.inputs.empty()) return;
    track["inputs"] = channel.inputs;
    track["state"] = channelStates.nameOf(channel.state);
    if (channel.state == ChannelState::muted && channel.unmutedState != ChannelState::automatic)
        track["unmuted_state"] = channelStates.nameOf(channel.unmutedState);
    if (channel.mutedByGroup) track["muted_by_group"] = true;
    if (channel.link != 0) track["link"] = channel.link;
    track["preamp_db"] = channel.preampDb;
    track["level_lufs"] = channel.levelLufs ? Json(*channel.levelLufs) : Json();
}

void readLiveSettings(const Field& root, Session& session) {
    Riding& riding = session.riding;
    readChoice(root, "mode", mixModes, session.mode);
    readChoice(root, "preset", presets, riding.preset);
    readNumber(root, "range_db", rangeLimitsDb, riding.rangeDb);
    // Every session states a range, so only one that is not the default is known to be the user's.
    readFlag(root, "range_given", riding.rangeIsGiven);
    riding.rangeIsGiven = riding.rangeIsGiven || riding.rangeDb != Riding{}.rangeDb;
    readFlag(root, "stream", riding.stream);
    readNumber(root, "speed_db_per_s", speedLimitsDbPerSecond, riding.speedDbPerSecond);
    readNumber(root, "ceiling_dbfs", ceilingLimitsDbfs, riding.ceilingDbfs);
    readFlag(root, "look_ahead", riding.lookAhead);
    readOutput(root, session.mainMix);
    if (const auto monitors = root.find("monitors"))
        for (const Field& field : monitors->items()) session.monitors.push_back(readMonitor(field, session));
    readSockets(root, "stream_outputs", session.streamMix.outputs);
    readNumber(root, "stream_loudness_lufs", streamLimitsLufs, session.streamMix.loudnessLufs);
    readGroupsAndScenes(root, session);
}

void writeLiveSettings(const Session& session, Json& root) {
    const bool onStage = std::ranges::any_of(session.tracks, [](const Track& t) { return !t.channel.inputs.empty(); });
    if (session.mode == MixMode::fixed && !onStage) return;
    const Riding& riding = session.riding;
    root["mode"] = mixModes.nameOf(session.mode);
    root["preset"] = presets.nameOf(riding.preset);
    root["range_db"] = riding.rangeDb;
    if (riding.rangeIsGiven && riding.rangeDb == Riding{}.rangeDb) root["range_given"] = true;
    if (riding.stream) root["stream"] = true;
    root["speed_db_per_s"] = riding.speedDbPerSecond;
    root["ceiling_dbfs"] = riding.ceilingDbfs;
    root["look_ahead"] = riding.lookAhead;
    if (!onStage) return;
    root["outputs"] = session.mainMix.outputs;
    root["master_db"] = session.mainMix.masterDb;
    root["monitors"] = Json::array();
    for (const OutputMix& monitor : session.monitors) {
        root["monitors"].push_back({{"name", monitor.name},
                                    {"outputs", monitor.outputs},
                                    {"master_db", monitor.masterDb},
                                    {"targets_lu", monitor.targetsLu}});
        if (monitor.preFader) root["monitors"].back()["pre_fader"] = true;
    }
    const StreamMix& stream = session.streamMix;
    if (!stream.outputs.empty()) root["stream_outputs"] = stream.outputs;
    if (!stream.outputs.empty() || stream.loudnessLufs != StreamMix{}.loudnessLufs)
        root["stream_loudness_lufs"] = stream.loudnessLufs;
    writeGroupsAndScenes(session, root);
}

} // namespace poise
