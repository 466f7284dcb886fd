#include "engine/results/show_json.h"

namespace poise {
namespace {

Json streamMixJson(Show& show) {
    if (!show.hasStream()) return nullptr;
    const StreamReading reading = show.readings().stream;
    return {{"outputs", show.session().streamMix.outputs},
            {"target_lufs", show.session().streamMix.loudnessLufs},
            {"short_term_lufs", reading.shortTermLufs > silenceDb ? jsonLevel(reading.shortTermLufs) : Json()},
            {"band_gain_db", roundToFaderStep(reading.gains.bandDb)},
            {"speech_gain_db", roundToFaderStep(reading.gains.speechDb)}};
}

} // namespace

Json showJson(Show& show, const Json& run, std::span<const std::string> warnings) {
    const Session& session = show.session();
    Json tracks = Json::array();
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const ChannelReading reading = show.readings().channels[i];
        tracks.push_back({{"name", track.name},
                          {"inputs", track.channel.inputs},
                          {"role", track.role->name},
                          {"group", groupName(track.role->group)},
                          {"state", channelStates.nameOf(track.channel.state)},
                          {"gain_db", roundToFaderStep(reading.gainDb())},
                          {"pan", track.pan},
                          {"level_lufs", jsonLevel(reading.levelLufs)},
                          {"target_lu", jsonLevel(show.targetLu(0, i))},
                          {"achieved_lu", jsonLevel(reading.loudnessLu)},
                          {"held", track.channel.held},
                          {"howls", reading.howls},
                          {"ceiling_db", jsonLevel(reading.ceilingDb)}});
    }
    Json all{{"mode", mixModes.nameOf(session.mode)},
             {"model", session.model.info->name},
             {"template", session.mixTemplate.name}};
    all.update(run);
    all["tracks"] = tracks;
    all["master_gain_db"] = roundToFaderStep(show.readings().buses.front().masterDb);
    all["scene"] = session.scene.empty() ? Json() : Json(session.scene);
    all["stream"] = streamMixJson(show);
    all["warnings"] = std::vector(warnings.begin(), warnings.end());
    return all;
}

} // namespace poise
