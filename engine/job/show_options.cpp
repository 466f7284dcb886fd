#include "engine/job/show_options.h"

#include "engine/io/text/text_file.h"
#include "engine/job/arrangement.h"
#include "engine/session/channel_edits.h"
#include "engine/session/socket_list.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::vector<Track*> everyTrack(Session& session) {
    std::vector<Track*> all;
    for (auto* list : {&session.tracks, &session.leftOut})
        for (Track& track : *list) all.push_back(&track);
    return all;
}

} // namespace

void patchInputs(Session& session, const std::string& inputs) {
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

Sockets inputsOf(const Session& session) {
    Sockets inputs;
    for (const auto* list : {&session.tracks, &session.leftOut})
        for (const Track& track : *list) std::ranges::copy(track.channel.inputs, std::back_inserter(inputs));
    return inputs;
}

void nameChannels(Session& session, std::span<const std::string> deskNames) {
    const Sockets inputs = inputsOf(session);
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

Warnings applyShowOptions(MixOptions options, RolesAndTemplate rolesAndTemplate, Session& session) {
    if (session.mode == MixMode::fixed) session.mode = MixMode::ride;
    session.arrange();
    options.onStage = true;
    Warnings warnings = applyMixOptions(options, rolesAndTemplate, session);
    if (session.mode == MixMode::fixed) throw UsageError("a show takes --mode ride or speech");
    const auto muted = std::ranges::count_if(session.tracks, isMutedOnStage);
    if (options.scene.empty() && !session.scene.empty() && muted > 0)
        warnings.emplace_back(
            fmt::format("the show starts in the scene \"{}\", as it was saved, with {} of its {} channels muted",
                        session.scene, muted, session.tracks.size()),
            "to start in another, give --scene");

    std::vector<Width> widths;
    for (const Track& track : session.tracks)
        widths.push_back(track.channel.inputs.size() == 1 ? Width::mono : Width::stereo);
    setPans(session.tracks, widths, options.panning);
    applyPansAndNudges(options.pans, {}, session);
    return warnings;
}

Warnings warningsAboutShow(const Session& session) {
    Warnings warnings = warningsAboutRoles(session);
    std::ranges::move(session.model.caveats(), std::back_inserter(warnings));
    std::vector<std::string> delayed;
    for (const Track& track : session.tracks)
        if (track.processing.alignment.delayMs != 0.0) delayed.push_back(track.name);
    if (!delayed.empty())
        warnings.emplace_back(
            fmt::format("a show delays no channel, so it leaves out the alignment of {}", quotedList(delayed)),
            "to invert a channel all the same, give --invert");
    return warnings;
}

} // namespace poise
