#include "app/cli/live_session.h"

#include "app/cli/options.h"
#include "engine/io/text/text_file.h"
#include "engine/job/arrangement.h"
#include "engine/job/job.h"
#include "engine/session/panning.h"
#include "engine/session/session_file.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

std::vector<Track*> everyTrack(Session& session) {
    std::vector<Track*> all;
    for (auto* list : {&session.tracks, &session.leftOut})
        for (Track& track : *list) all.push_back(&track);
    return all;
}

/// In the order of the inputs that they had, or else of their names.
void patch(Session& session, const std::string& inputs) {
    auto tracks = everyTrack(session);
    const auto patched = [](const Track* track) { return !track->channel.inputs.empty(); };
    if (inputs.empty() && std::ranges::all_of(session.tracks, [&](const Track& track) { return patched(&track); }))
        return;
    if (inputs.empty() && std::ranges::any_of(tracks, patched))
        throw UsageError("only some of the session's tracks have inputs; give them all with --inputs");

    const auto channels = parseInputs(inputs.empty() ? fmt::format("1-{}", tracks.size()) : inputs);
    if (channels.size() != tracks.size())
        throw UsageError(fmt::format("there are {} tracks, and --inputs gives {}", tracks.size(), channels.size()));
    std::ranges::stable_sort(tracks, {}, [](const Track* track) { return track->channel.inputs; });
    for (std::size_t i = 0; i < tracks.size(); ++i) tracks[i]->channel.inputs = channels[i];
}

Session newSession(const LiveFlags& options) {
    if (options.inputs.empty() && options.names.empty())
        throw UsageError("say which inputs to mix, as in: poise live --inputs 1-3 --names Kick,Bass,Vox");
    Session session;
    const auto names = options.names.empty() ? std::vector<std::string>(parseInputs(options.inputs).size())
                                             : splitAt(",", options.names);
    for (const std::string& name : names) session.tracks.push_back({.name = name});
    return session;
}

void nameTracks(Session& session, const Sockets& inputs, std::span<const std::string> deskNames) {
    std::vector<std::string> taken;
    for (Track& track : session.tracks) {
        const std::size_t input = track.channel.inputs.front();
        const auto place = static_cast<std::size_t>(std::ranges::find(inputs, input) - inputs.begin());
        if (track.name.empty() && place < deskNames.size() && isUtf8(deskNames[place])) track.name = deskNames[place];
        if (track.name.empty()) track.name = fmt::format("In {}", input);
        if (!isUtf8(track.name)) throw UsageError(fmt::format("the name of input {} is not UTF-8", input));
        std::ranges::replace(track.name, '/', '-'); // A track's name must do for a file's.
        while (std::ranges::count(taken, track.name) > 0) track.name += fmt::format(" {}", input);
        taken.push_back(track.name);
    }
    const auto readings = readNamesOf(session.tracks);
    for (std::size_t i = 0; i < readings.size(); ++i) session.tracks[i].role = readings[i].role;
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

void pan(Session& session, Panning panning) {
    std::vector<Width> widths;
    for (const Track& track : session.tracks)
        widths.push_back(track.channel.inputs.size() == 1 ? Width::mono : Width::stereo);
    setPans(session.tracks, widths, panning);
}

} // namespace

Session openLiveSession(const LiveFlags& options, const NameSource& deskNames, Warnings& warnings) {
    const bool fresh = options.session.empty();
    if (!fresh && !options.names.empty()) throw UsageError("a session has its own names, so leave out --names");
    Job aboutFiles(1); // A show plays no files, so warnings about them are dropped.
    Session session = fresh ? newSession(options) : loadSession(options.session, MissingFiles::areAllowed, aboutFiles);
    patch(session, options.inputs);

    Sockets inputs;
    for (const Track* track : everyTrack(session)) std::ranges::copy(track->channel.inputs, std::back_inserter(inputs));
    const auto names = deskNames ? deskNames(inputs) : std::vector<std::string>();
    if (fresh) nameTracks(session, inputs, names);
    applyLiveFlags(options, fresh ? RolesAndTemplate::suitMode : RolesAndTemplate::keep, session, warnings);
    return session;
}

void applyLiveFlags(const LiveFlags& options, RolesAndTemplate rolesAndTemplate, Session& session, Warnings& warnings) {
    if (session.mode == MixMode::fixed) session.mode = MixMode::ride;
    MixOptions mixing = parseSongFlags(options.song, options.mixing);
    mixing.holdsMix = options.holdsMix;
    const bool standard = mixing.preset.value_or(session.riding.preset) == Preset::standard;
    if (!options.console.empty() && !mixing.holdsMix && !mixing.mixTemplate && standard) mixing.holdsMix = true;
    session.arrange();
    std::ranges::move(applyMixOptions(mixing, rolesAndTemplate, session), std::back_inserter(warnings));
    if (session.mode == MixMode::fixed) throw UsageError("a show takes --mode ride or speech");
    if (!options.outputs.empty()) session.mainMix.outputs = parseOutputs(options.outputs);
    if (options.masterDb) session.mainMix.masterDb = *options.masterDb;
    session.riding.stream = session.riding.stream || options.stream;
    addMonitors(options, session);
    pan(session, mixing.panning);
    applyPansAndNudges(mixing.pans, {}, session);
}

} // namespace poise::cli
