#include "engine/session/scene_fields.h"

#include "engine/roles/suggestions.h"
#include "engine/session/live_fields.h"
#include "engine/session/scenes.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::map<Group, Scene::GroupSettings> readGroupSettings(const Field& parent) {
    std::map<Group, Scene::GroupSettings> groups;
    const auto all = parent.find("groups");
    if (!all) return groups;
    for (const auto& [name, field] : all->members()) {
        const auto group = findGroup(asciiLower(name));
        if (!group) field.fail(unknownGroup(name));
        if (groups.contains(*group)) field.fail("it is given twice");
        field.allowOnly({"fader_db", "muted"});
        readNumber(field, "fader_db", groupFaderLimitsDb, groups[*group].faderDb);
        readFlag(field, "muted", groups[*group].muted);
    }
    return groups;
}

Scene::Channel readSceneChannel(const Field& field) {
    field.allowOnly({"target_lu", "held_gain_db", "max_boost_db", "max_cut_db", "muted", "soloist"});
    Scene::Channel channel;
    readNumber(field, "target_lu", targetLimitsLu, channel.targetLu);
    readNumber(field, "held_gain_db", {-Track::mostGainDb, Track::mostGainDb}, channel.heldGainDb);
    readNumber(field, "max_boost_db", rangeLimitsDb, channel.mostBoostDb);
    readNumber(field, "max_cut_db", rangeLimitsDb, channel.mostCutDb);
    readFlag(field, "muted", channel.muted);
    readFlag(field, "soloist", channel.soloist);
    return channel;
}

Scene readScene(const Field& field, Session& session) {
    field.allowOnly({"name", "groups", "tracks"});
    try {
        Scene scene{checkedSceneName(field["name"].text()), readGroupSettings(field)};
        for (const Scene& earlier : session.scenes)
            if (asciiLower(earlier.name) == asciiLower(scene.name))
                field.fail(fmt::format("a second scene is named \"{}\"", scene.name));
        if (const auto tracks = field.find("tracks"))
            for (const auto& [name, channel] : tracks->members())
                scene.channels[session.track(name).name] = readSceneChannel(channel);
        return scene;
    } catch (const UsageError& error) {
        field.fail(error.what());
    }
}

void writeGroupSettings(Group group, const Scene::GroupSettings& settings, Json& parent) {
    Json& json = parent["groups"][std::string(groupName(group))];
    if (settings.faderDb) json["fader_db"] = *settings.faderDb;
    json["muted"] = settings.muted;
}

Json writeSceneChannel(const Scene::Channel& channel) {
    Json json = Json::object();
    if (channel.targetLu) json["target_lu"] = *channel.targetLu;
    if (channel.heldGainDb) json["held_gain_db"] = *channel.heldGainDb;
    if (channel.mostBoostDb) json["max_boost_db"] = *channel.mostBoostDb;
    if (channel.mostCutDb) json["max_cut_db"] = *channel.mostCutDb;
    if (channel.muted) json["muted"] = true;
    if (channel.soloist) json["soloist"] = true;
    return json;
}

} // namespace

void readGroupsAndScenes(const Field& root, Session& session) {
    for (const auto& [group, settings] : readGroupSettings(root))
        session.groupFaders[group] = {settings.faderDb.value_or(0.0), settings.muted};
    if (const auto scenes = root.find("scenes")) {
        if (scenes->items().size() > Scene::most)
            scenes->fail(fmt::format("a show has at most {} scenes", Scene::most));
        for (const Field& field : scenes->items()) session.scenes.push_back(readScene(field, session));
    }
    if (const auto scene = root.find("scene")) session.scene = scene->text();
}

void writeGroupsAndScenes(const Session& session, Json& root) {
    for (const auto& [group, fader] : session.groupFaders)
        if (fader.db != 0.0 || fader.muted) writeGroupSettings(group, {fader.db, fader.muted}, root);
    if (!session.scene.empty()) root["scene"] = session.scene;
    for (const Scene& scene : session.scenes) {
        Json json{{"name", scene.name}};
        for (const auto& [group, settings] : scene.groups) writeGroupSettings(group, settings, json);
        for (const auto& [name, channel] : scene.channels) json["tracks"][name] = writeSceneChannel(channel);
        root["scenes"].push_back(json);
    }
}

} // namespace poise
