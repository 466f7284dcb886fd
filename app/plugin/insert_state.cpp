#include "app/plugin/insert_state.h"

#include "engine/io/text/json_document.h"
#include "engine/roles/suggestions.h"

namespace poise {
namespace {

constexpr std::string_view stateFormat = "poise-plugin";
constexpr int stateVersion = 1;

} // namespace

std::string textOfState(const InsertState& state) {
    Json channels = Json::array();
    for (const Track& track : state.session.tracks) {
        const auto renamed = state.newNames.find(channels.size());
        const bool isRenamed = renamed != state.newNames.end();
        channels.push_back({{"name", isRenamed ? renamed->second : track.name},
                            {"balanced_as", isRenamed ? Json(track.name) : Json()},
                            {"role", track.role->name},
                            {"preamp_db", track.channel.preampDb},
                            {"frozen_gain_db", track.channel.gainIsSet ? Json(track.gainDb) : Json()},
                            {"level_lufs", track.channel.levelLufs ? Json(*track.channel.levelLufs) : Json()}});
    }
    const Json document{{"format", stateFormat},          {"version", stateVersion},
                        {"parameters", state.parameters}, {"host_order", state.numbering == ChannelNumbering::host},
                        {"channels", channels},           {"template", Json::parse(state.session.mixTemplate.json)}};
    return document.dump();
}

InsertState stateInText(const std::string& text) {
    const JsonDocument document(text, "the plug-in's saved state");
    const Field root = document.root();
    root.expectFormat(stateFormat, stateVersion);

    InsertState state;
    state.session.mixTemplate = readTemplate(root["template"]);
    for (const auto& member : root["parameters"].members())
        state.parameters[member.first] = member.second.number(-1000.0, 1000.0);
    const auto hostOrder = root.find("host_order");
    state.numbering = hostOrder && hostOrder->flag() ? ChannelNumbering::host : ChannelNumbering::juce;
    const auto channels = root["channels"].items();
    for (std::size_t i = 0; i < std::min(channels.size(), insertChannels); ++i) {
        Track& track = state.session.tracks[i];
        track.name = channels[i]["name"].text();
        if (const auto earlier = channels[i].find("balanced_as"))
            state.newNames[i] = std::exchange(track.name, earlier->text());
        track.role = findRole(channels[i]["role"].word());
        if (!track.role) channels[i]["role"].fail(unknownRole(channels[i]["role"].text()));
        if (const auto preamp = channels[i].find("preamp_db")) track.channel.preampDb = preamp->number(-140.0, 140.0);
        if (const auto gain = channels[i].find("frozen_gain_db")) {
            track.gainDb = gain->number(-400.0, 400.0);
            track.channel.gainIsSet = true;
        }
        if (const auto level = channels[i].find("level_lufs")) track.channel.levelLufs = level->number(-140.0, 140.0);
    }
    return state;
}

} // namespace poise
