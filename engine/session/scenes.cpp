#include "engine/session/scenes.h"

#include "engine/io/text/text_file.h"
#include "engine/session/channel_edits.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::vector<Scene> readyScenesOf(const Session& session) {
    Scene song{"song"};
    Scene talk{.name = "talk", .opensTalkers = true};
    for (const Track& track : session.tracks) {
        const bool speaks = track.role->group == Group::speech;
        talk.groups[track.role->group] = {.muted = !speaks};
        if (!speaks) song.groups[track.role->group] = {};
    }
    const bool hasBoth = !song.groups.empty() && talk.groups.contains(Group::speech);
    return hasBoth && session.mode == MixMode::ride ? std::vector{song, talk} : std::vector<Scene>();
}

auto findScene(std::vector<Scene>& scenes, const std::string& name) {
    return std::ranges::find(scenes, asciiLower(trimmed(name)),
                             [](const Scene& scene) { return asciiLower(scene.name); });
}

void putScene(std::vector<Scene>& scenes, const Scene& scene) {
    const auto known = findScene(scenes, scene.name);
    if (known == scenes.end())
        scenes.push_back(scene);
    else
        *known = scene;
}

std::vector<Scene> allScenesOf(const Session& session) {
    std::vector<Scene> all = readyScenesOf(session);
    for (const Scene& scene : session.scenes) putScene(all, scene);
    return all;
}

Scene sceneCalled(const Session& session, const std::string& name) {
    std::vector<Scene> all = allScenesOf(session);
    const auto scene = findScene(all, name);
    if (scene != all.end()) return *scene;
    throw UsageError(fmt::format("there is no scene \"{}\"; the show has {}", plainText(name),
                                 all.empty() ? "none" : quotedList(sceneNamesOf(session))));
}

void recallChannel(const Scene::Channel& stored, bool groupIsMuted, Track& track) {
    Channel& channel = track.channel;
    track.targetLu = stored.targetLu;
    channel.held = stored.heldGainDb.has_value();
    if (channel.held) track.gainDb = *stored.heldGainDb;
    channel.gainIsSet = channel.gainIsSet || channel.held;
    channel.mostBoostDb = stored.mostBoostDb;
    channel.mostCutDb = stored.mostCutDb;
    channel.soloist = stored.soloist;
    if (stored.muted == isMutedOnStage(track)) return;
    setChannelState(track, stored.muted ? ChannelState::muted : channel.unmutedState);
    channel.mutedByGroup = stored.muted && groupIsMuted;
}

} // namespace

std::vector<std::string> sceneNamesOf(const Session& session) {
    std::vector<std::string> names;
    for (const Scene& scene : readyScenesOf(session)) names.push_back(scene.name);
    const auto ready = std::ssize(names);
    for (const Scene& scene : session.scenes) {
        const auto replaced = std::find(names.begin(), names.begin() + ready, asciiLower(scene.name));
        if (replaced == names.begin() + ready)
            names.push_back(scene.name);
        else
            *replaced = scene.name;
    }
    return names;
}

std::string checkedSceneName(const std::string& name) {
    std::string clean = trimmed(name);
    const auto isControl = [](unsigned char byte) { return byte < 0x20 || byte == 0x7f; };
    const auto startsCharacter = [](unsigned char byte) { return (byte & 0xc0U) != 0x80; };
    if (clean.empty() || !isUtf8(clean) || std::ranges::any_of(clean, isControl) ||
        std::cmp_greater(std::ranges::count_if(clean, startsCharacter), Scene::longestName))
        throw UsageError(fmt::format("a scene needs a name of one line, and at most {} letters", Scene::longestName));
    return clean;
}

void storeScene(Session& session, const std::string& name) {
    Scene scene{checkedSceneName(name)};
    if (session.scenes.size() >= Scene::most && findScene(session.scenes, name) == session.scenes.end())
        throw UsageError(fmt::format("a show has at most {} scenes; delete one first", Scene::most));
    for (const Track& track : session.tracks) {
        const GroupFader fader = session.groupFader(track.role->group);
        scene.groups[track.role->group] = {fader.db, fader.muted};
        const Channel& channel = track.channel;
        scene.channels[track.name] = {.targetLu = track.targetLu,
                                      .mostBoostDb = channel.mostBoostDb,
                                      .mostCutDb = channel.mostCutDb,
                                      .muted = isMutedOnStage(track),
                                      .soloist = channel.soloist};
        if (channel.held) scene.channels[track.name].heldGainDb = roundToFaderStep(track.gainDb);
    }
    putScene(session.scenes, scene);
    session.scene = scene.name;
}

void recallScene(Session& session, const std::string& name) {
    const Scene scene = sceneCalled(session, name);
    for (const auto& [group, stored] : scene.groups) {
        if (stored.faderDb) session.groupFaders[group].db = *stored.faderDb;
        setGroupMuted(session, group, stored.muted);
    }
    for (Track& track : session.tracks) {
        if (const auto stored = scene.channels.find(track.name); stored != scene.channels.end())
            recallChannel(stored->second, session.groupFader(track.role->group).muted, track);
        if (scene.opensTalkers && track.role->group == Group::speech && isMutedOnStage(track))
            setChannelState(track, track.channel.unmutedState);
    }
    session.scene = scene.name;
}

void deleteScene(Session& session, const std::string& name) {
    const std::string known = sceneCalled(session, name).name;
    const auto stored = findScene(session.scenes, known);
    if (stored == session.scenes.end())
        throw UsageError(fmt::format("a band with a speaker always has the scene \"{}\"", known));
    session.scenes.erase(stored);
    if (session.scene == known) session.scene.clear();
}

} // namespace poise
