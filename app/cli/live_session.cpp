#include "app/cli/live_session.h"

#include "app/cli/options.h"
#include "engine/io/text/text_file.h"
#include "engine/job/job.h"
#include "engine/job/show_options.h"
#include "engine/session/channel_edits.h"
#include "engine/session/session_file.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

Session newSession(const LiveFlags& options) {
    if (options.inputs.empty() && options.names.empty())
        throw UsageError("say which inputs to mix, as in: poise live --inputs 1-3 --names Kick,Bass,Vox");
    Session session;
    const auto names = options.names.empty() ? std::vector<std::string>(parseInputs(options.inputs).size())
                                             : splitAt(",", options.names);
    for (const std::string& name : names) session.tracks.push_back({.name = name});
    return session;
}

void addMonitors(const LiveFlags& options, Session& session) {
    for (const std::string& assignment : options.monitors) {
        const auto [name, outputs] = splitAssignment(assignment, "--monitor NAME=N+N");
        if (!isUtf8(name)) throw UsageError("a monitor needs a name, as in --monitor Vox=3+4");
        auto known = std::ranges::find(session.monitors, name, &OutputMix::name);
        if (known == session.monitors.end()) known = session.monitors.insert(known, {.name = name});
        known->outputs = parseOutputs(outputs);
    }
    for (const std::string& assignment : options.monitorTargets) {
        const auto sides = splitAssignment(assignment, "--monitor-target NAME:TRACK=LU");
        const auto afterName = [&sides](const OutputMix& mix) {
            return sides.first.starts_with(mix.name) ? withoutOuterSpaces(sides.first.substr(mix.name.size())) : "";
        };
        const auto monitor = std::ranges::find_if(
            session.monitors, [&](const OutputMix& mix) { return afterName(mix).starts_with(':'); });
        if (monitor == session.monitors.end())
            throw UsageError(fmt::format("\"{}\" does not start with the name of a --monitor and a colon", assignment));
        monitor->targetsLu[session.track(withoutOuterSpaces(afterName(*monitor).substr(1))).name] =
            quantityFor("--monitor-target", sides.second, {Unit::lu, targetLimitsLu});
    }
    for (const std::string& name : options.preFader) {
        const auto monitor = std::ranges::find(session.monitors, name, &OutputMix::name);
        if (monitor == session.monitors.end())
            throw UsageError(fmt::format("--pre-fader takes the name of a --monitor, and there is no \"{}\"", name));
        monitor->preFader = true;
    }
}

/// A track's name may hold a + too, so each is tried in turn.
void linkNamedTracks(const std::string& names, Session& session) {
    const std::size_t last = names.rfind('+');
    if (last == std::string::npos) throw UsageError(fmt::format("expected --link TRACK+TRACK, not \"{}\"", names));
    for (std::size_t at = names.find('+');; at = names.find('+', at + 1)) {
        try {
            Track& first = session.track(withoutOuterSpaces(names.substr(0, at)));
            return linkTracks(session, session.track(withoutOuterSpaces(names.substr(at + 1))), first);
        } catch (const UsageError&) {
            if (at == last) throw;
        }
    }
}

} // namespace

Session openLiveSession(const LiveFlags& options, const NameSource& deskNames, Warnings& warnings) {
    const bool fresh = options.session.empty();
    if (options.stream && !fresh && options.session.find_first_not_of("0123456789+") == std::string::npos &&
        !std::filesystem::exists(options.session))
        throw UsageError(fmt::format("--stream takes no outputs; did you mean --stream-outputs {}?", options.session));
    if (!fresh && !options.names.empty()) throw UsageError("a session has its own names, so leave out --names");
    Job aboutFiles(1); // A show plays no files, so warnings about them are dropped.
    Session session = fresh ? newSession(options) : loadSession(options.session, MissingFiles::areAllowed, aboutFiles);
    patchInputs(session, options.inputs);
    const auto names = deskNames ? deskNames(inputsOf(session)) : std::vector<std::string>();
    if (fresh) nameChannels(session, names);
    applyLiveFlags(options, fresh ? RolesAndTemplate::suitMode : RolesAndTemplate::keep, session, warnings);
    return session;
}

void applyLiveFlags(const LiveFlags& options, RolesAndTemplate rolesAndTemplate, Session& session, Warnings& warnings) {
    MixOptions mixing = parseSongFlags(options.song, options.mixing);
    mixing.holdsMix = options.holdsMix;
    mixing.highPass = options.highPass;
    mixing.inverted = options.inverted;
    const bool standard = mixing.preset.value_or(session.riding.preset) == Preset::standard;
    if (!options.console.empty() && !mixing.holdsMix && !mixing.mixTemplate && standard) mixing.holdsMix = true;
    mixing.scene = options.scene;
    std::ranges::move(applyShowOptions(mixing, rolesAndTemplate, session), std::back_inserter(warnings));
    if (!options.outputs.empty()) session.mainMix.outputs = parseOutputs(options.outputs);
    if (options.masterDb) session.mainMix.masterDb = *options.masterDb;
    session.riding.stream = session.riding.stream || options.stream;
    addMonitors(options, session);
    if (!options.streamOutputs.empty()) session.streamMix.outputs = parseOutputs(options.streamOutputs);
    if (options.streamLufs) session.streamMix.loudnessLufs = *options.streamLufs;
    for (const std::string& names : options.links) linkNamedTracks(names, session);
}

} // namespace poise::cli
