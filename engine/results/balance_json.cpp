#include "engine/results/balance_json.h"

#include "engine/session/mixer_state.h"

namespace poise {

Json balanceJson(const Session& session, const Description& description, const Warnings& warnings) {
    const MixerState mixer = mixerStateOf(session);
    Json tracks = Json::array();
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        Json maskers = Json::array();
        for (const Masker& masker : maskersOf(description.study.masking, i))
            maskers.push_back({{"name", session.tracks[masker.track].name},
                               {"share", jsonLevel(masker.share)},
                               {"low_hz", masker.lowHz},
                               {"high_hz", masker.highHz}});
        const Track& track = session.tracks[i];
        tracks.push_back({{"name", track.name},
                          {"role", track.role->name},
                          {"group", groupName(track.role->group)},
                          {"muted", mixer.strips[i].muted},
                          {"relative_lu", jsonLevel(description.tracks[i].byModelLu)},
                          {"masked_lu", jsonLevel(description.study.maskedLu[i])},
                          {"maskers", maskers},
                          {"uncertain", track.isUncertain()},
                          {"unheard", track.unheard()}});
    }
    Json groups = Json::array();
    for (const auto& [group, standing] : description.groups)
        groups.push_back({{"name", groupName(group)}, {"relative_lu", jsonLevel(standing.byModelLu)}});
    Json outside = Json::array();
    for (const auto& [group, lu] : description.outsideUsualRangeLu)
        outside.push_back({{"name", groupName(group)}, {"by_lu", jsonLevel(lu)}});
    return {{"model", session.model.info->name},
            {"masking_model", session.model.masked().info->name},
            {"mix", {{"loudness", jsonLevel(description.mixLoudness)}, {"unit", unitName(session.model.info->unit)}}},
            {"groups", groups},
            {"outside_usual_range", outside},
            {"tracks", tracks},
            {"left_alone", leftAloneJson(session)},
            {"warnings", withAdvice(warnings)}};
}

} // namespace poise
