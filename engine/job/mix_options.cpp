#include "engine/job/mix_options.h"

#include "engine/analysis/role_check.h"
#include "engine/io/text/text_file.h"
#include "engine/live/core_types.h"
#include "engine/project/project_file.h"
#include "engine/session/folder_roles.h"
#include "engine/session/nudge.h"
#include "engine/session/scenes.h"
#include "engine/session/selection.h"
#include "engine/session/session_file.h"
#include "engine/support/errors.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

void applyMode(const MixOptions& options, RolesAndTemplate rolesAndTemplate, Session& session) {
    if (options.preset) {
        session.riding.preset = *options.preset;
        if (session.mode == MixMode::fixed) session.mode = MixMode::ride;
    }
    if (options.mode) setMode(session, *options.mode, rolesAndTemplate);

    if (session.riding.preset == Preset::standard) return;
    if (session.mode == MixMode::speech) throw UsageError("the thesis has no speech mode");
    if (rolesAndTemplate == RolesAndTemplate::keep) return;
    session.mixTemplate = loadTemplate("equal");
    // The thesis names its headphones but not its calibration. This one is inferred from its Figure 5.8.
    session.model.listening = {.fullScaleSineDbSpl = 110.0, .field = SoundField::headphone};
}

void requireSharing(const MixOptions& options, Session& session, const std::string& track, std::string_view flag) {
    if (session.mode == MixMode::speech) return;
    if (!options.onStage) throw UsageError(fmt::format("{} needs --mode speech", flag));
    if (!isTalker(*session.track(track).role, session.mode, session.riding.preset))
        throw UsageError(fmt::format("{} needs --mode speech, or a channel with the role speech", flag));
}

void applyRiding(const MixOptions& options, Session& session, Warnings& warnings) {
    const bool movesFaders = options.rangeDb || options.speedDbPerSecond || options.lookAhead;
    if (session.mode == MixMode::fixed && (movesFaders || options.preset))
        throw UsageError("--preset, --range, --speed and --look-ahead need --mode ride or speech");
    if (session.mode == MixMode::fixed && options.ceilingDbfs && !session.finishing.limits)
        throw UsageError("--ceiling needs --limit, or --mode ride or speech");
    if ((movesFaders || options.ceilingDbfs || options.limit) && session.riding.preset != Preset::standard)
        throw UsageError("the thesis has no range, top speed or limiter; use --preset default");
    for (const auto& weight : options.weightsDb) requireSharing(options, session, weight.first, "--weight");

    Riding& riding = session.riding;
    if (options.rangeDb) riding.rangeDb = within(*options.rangeDb, rangeLimitsDb, "--range");
    riding.rangeIsGiven = riding.rangeIsGiven || options.rangeDb;
    if (options.speedDbPerSecond)
        riding.speedDbPerSecond = within(*options.speedDbPerSecond, speedLimitsDbPerSecond, "--speed");
    if (options.ceilingDbfs) riding.ceilingDbfs = within(*options.ceilingDbfs, ceilingLimitsDbfs, "--ceiling");
    riding.lookAhead = riding.lookAhead || options.lookAhead;
    if (options.ceilingIsInDbtp && !riding.lookAhead)
        warnings.emplace_back("the ceiling holds samples, so true peaks may pass it", "to hold them, add --look-ahead");
    for (const auto& [track, db] : options.weightsDb)
        session.track(track).channel.weightDb = within(db, weightLimitsDb, "--weight");
}

void applyChannelOptions(const MixOptions& options, Session& session, Warnings& warnings) {
    const bool limited = !options.mostBoostsDb.empty() || !options.mostCutsDb.empty();
    if (session.riding.preset != Preset::standard && (limited || !options.soloists.empty()))
        throw UsageError("the thesis has no limits or soloists; use --preset default");
    if (limited && session.mode == MixMode::fixed)
        throw UsageError("--max-boost and --max-cut need --mode ride or speech");
    if (!options.soloists.empty() && session.mode != MixMode::ride) throw UsageError("--soloist needs --mode ride");
    if (!options.chair.empty()) requireSharing(options, session, options.chair, "--chair");

    const auto namesOf = [&](const std::string& who) {
        return selectTracks(session, who, Prefer::track, warnings).names;
    };
    for (const auto& [who, db] : options.mostBoostsDb)
        for (const std::string& name : namesOf(who))
            session.track(name).channel.mostBoostDb = within(db, rangeLimitsDb, "--max-boost");
    for (const auto& [who, db] : options.mostCutsDb)
        for (const std::string& name : namesOf(who))
            session.track(name).channel.mostCutDb = within(db, rangeLimitsDb, "--max-cut");
    for (const std::string& who : options.soloists)
        for (const std::string& name : namesOf(who)) session.track(name).channel.soloist = true;

    if (options.chair.empty()) return;
    const Track& chair = session.track(options.chair);
    if (!chair.role->isTalker()) throw UsageError('"' + chair.name + "\" is not a talker, so it cannot be the chair");
    for (Track& track : session.tracks) track.channel.chair = &track == &chair;
}

/// A template that is asked for takes the place of a held mix.
void applyHold(const MixOptions& options, Session& session) {
    if (!options.holdsMix && !options.mixTemplate) return;
    const bool held = options.holdsMix.value_or(false);
    if (held && session.riding.preset != Preset::standard)
        throw UsageError("the thesis cannot hold a mix; use --preset default");
    for (Track& track : session.tracks) {
        track.channel.held = held;
        track.channel.gainIsSet = track.channel.gainIsSet || held;
    }
}

void applyFileOptions(const MixOptions& options, Session& session) {
    if (options.amount || options.autoAmount) {
        session.amount = within(options.amount.value_or(1.0), {0.0, 1.0}, "--amount");
        session.autoAmount = !options.amount;
    }
    session.keepsMaster = session.keepsMaster || options.keepsMaster;
    if (options.loudnessLufs)
        session.loudnessLufs = within(*options.loudnessLufs, {Session::lowestLoudnessLufs, 0.0}, "--loudness");
    if (options.samples) session.samples = *options.samples;
    if (!options.focus.empty()) session.focus = session.track(options.focus).name;
    if (!options.delimiterWeights.empty() && options.delimited.empty())
        throw UsageError("--weights needs --delimit TRACK");
    for (const std::string& track : options.delimited)
        session.track(track).processing.delimiter = options.delimiterWeights;
    if (!options.rebalance) return;
    session.solvedFor.clear();
    if (!session.processingKey().empty()) session.processedFor.clear();
}

void applyFinishing(const MixOptions& options, Session& session, Warnings& warnings) {
    Finishing& steps = session.finishing;
    if (options.finish) steps = *options.finish ? Finishing::all() : Finishing{};
    steps = {steps.aligns || options.align, steps.highPasses || options.highPass, steps.limits || options.limit};
    if (session.riding.preset != Preset::standard && std::exchange(steps.limits, false))
        warnings.emplace_back("the thesis sets its master in its own way, so the mix is not limited");

    if (options.duckDb && session.mode != MixMode::speech) throw UsageError("--duck needs --mode speech");
    if (options.duckDb) session.duckDb = within(*options.duckDb, Session::duckLimitsDb, "--duck");
    session.mono = session.mono || options.mono;
    for (const auto tag : {&OutputTags::title, &OutputTags::artist}) {
        if (!isUtf8(options.tags.*tag)) throw UsageError("--title and --artist take text in UTF-8");
        if (!(options.tags.*tag).empty()) session.tags.*tag = options.tags.*tag;
    }
}

void applyAlignments(const MixOptions& options, Session& session, Warnings& warnings) {
    const auto setByHand = [&](const std::string& who, const auto& change) {
        for (const std::string& name : selectTracks(session, who, Prefer::track, warnings).names) {
            Track& track = session.track(name);
            if (!std::exchange(track.alignmentIsGiven, true)) track.processing.alignment = {};
            change(track.processing.alignment);
        }
    };
    for (const std::string& who : options.inverted) setByHand(who, [](Alignment& own) { own.inverted = true; });
    for (const auto& delay : options.delaysMs) {
        const double ms = within(delay.second, Alignment::delayLimitsMs, "--delay");
        setByHand(delay.first, [ms](Alignment& own) { own.delayMs = ms; });
    }
}

/// A target or a gain of its own sets a return free. That is not meant where a role or a pattern merely includes it.
std::vector<std::string> withoutReturns(std::vector<std::string> names, const Session& session) {
    if (names.size() == 1) return names;
    const auto readings = readNamesAndFolders(session.tracks);
    const auto isReturn = [&](const std::string& name) {
        const auto track = std::ranges::find(session.tracks, name, &Track::name);
        if (track == session.tracks.end()) return false;
        const bool isKnown = !session.solvedFor.empty();
        return isKnown ? !track->follows.empty()
                       : readings[static_cast<std::size_t>(track - session.tracks.begin())].isReturn;
    };
    if (!std::ranges::all_of(names, isReturn)) std::erase_if(names, isReturn);
    return names;
}

void applyTargets(const MixOptions& options, Session& session, Warnings& warnings) {
    for (const auto& [who, lu] : options.targetsLu) {
        const Selection selection = selectTracks(session, who, Prefer::track, warnings);
        within(lu, targetLimitsLu, "--target");
        for (const std::string& name : selection.names) session.track(name).channel.held = false;
        if (selection.group)
            session.groupTargetsLu[*selection.group] = lu;
        else
            for (const std::string& name : withoutReturns(selection.names, session)) session.setTarget(name, lu);
    }
}

void applyNotes(const MixOptions& options, Session& session, Warnings& warnings) {
    const auto namesOf = [&](const std::string& who) {
        return selectTracks(session, who, Prefer::group, warnings).names;
    };
    for (const auto& [who, db] : options.fadersDb) {
        for (const std::string& name : withoutReturns(namesOf(who), session)) {
            Track& track = session.track(name);
            track.gainDb = roundToFaderStep(within(db, faderLimitsDb, "--fader"));
            track.locked = true;
        }
    }
    for (const std::string& who : options.muted)
        for (const std::string& name : namesOf(who)) session.track(name).muted = true;
    for (const std::string& who : options.unmuted)
        for (const std::string& name : namesOf(who)) session.track(name).muted = false;

    // These take effect later, but a mistake in them is told before the song is heard.
    for (const auto& [who, db] : options.nudgesDb) {
        namesOf(who);
        within(db, nudgeLimitsDb, "--nudge");
    }
    for (const auto& [who, pan] : options.pans) {
        namesOf(who);
        within(pan, {-1.0, 1.0}, "--pan");
    }
}

bool selectsByRole(const MixOptions& options) {
    const auto hasRole = [](const ByTrack<double>* values) {
        return std::ranges::any_of(*values, [](const auto& entry) { return namesRole(entry.first); });
    };
    const auto listsRole = [](const std::vector<std::string>* list) { return std::ranges::any_of(*list, namesRole); };
    return std::ranges::any_of(std::array{&options.targetsLu, &options.pans, &options.mostBoostsDb, &options.mostCutsDb,
                                          &options.fadersDb, &options.delaysMs, &options.nudgesDb},
                               hasRole) ||
           std::ranges::any_of(std::array{&options.muted, &options.unmuted, &options.inverted}, listsRole);
}

} // namespace

Warnings applyMixOptions(const MixOptions& options, RolesAndTemplate rolesAndTemplate, Session& session) {
    // The mode comes first, as what it brings gives way to what was asked for.
    applyMode(options, rolesAndTemplate, session);
    applyModelOptions(options.model, session.model);
    for (const auto& [track, role] : options.roles) session.setRole(track, role);
    if (!options.roles.empty()) session.arrange();
    if (options.mixTemplate) session.mixTemplate = *options.mixTemplate;
    applyHold(options, session);
    if (!options.scene.empty()) recallScene(session, options.scene);
    Warnings warnings;
    applyTargets(options, session, warnings);
    applyFinishing(options, session, warnings);
    applyAlignments(options, session, warnings);
    applyRiding(options, session, warnings);
    applyChannelOptions(options, session, warnings);
    applyFileOptions(options, session);
    applyNotes(options, session, warnings);
    return warnings;
}

ImportOptions importOptionsOf(const MixOptions& options, ImportOptions import) {
    import.multichannel = options.multichannel.value_or(import.multichannel);
    import.parts = options.parts.value_or(import.parts);
    import.placesByTimeStamps = options.placesByTimeStamps;
    import.areTalkers = options.mode == MixMode::speech;
    return import;
}

Session openWithOptions(std::span<const std::filesystem::path> inputs, const MixOptions& options, JobContext& job,
                        ImportOptions import) {
    if (inputs.empty()) throw UsageError("there are no inputs");
    const bool saved = sessionAmong(inputs, job.caches) != nullptr;
    if ((saved || projectAt(inputs.front())) && (options.placesByTimeStamps || options.multichannel || options.parts))
        throw UsageError(
            fmt::format("a {} has its tracks already, so leave out --multichannel, --parts and --timestamps",
                        saved ? "session" : "project"));
    Session session = openSong(inputs, importOptionsOf(options, std::move(import)), job);
    const bool isTalk = options.mode == MixMode::speech;
    if (!saved) restoreTalkers(session, isTalk, job);
    RolesAndTemplate rolesAndTemplate = saved ? RolesAndTemplate::keep : RolesAndTemplate::suitMode;
    if (!saved && isTalk && selectsByRole(options)) {
        // This costs one more analysis, so it is otherwise left to the analysis of the mix.
        applyMixOptions({.roles = options.roles, .mode = options.mode, .chair = options.chair},
                        std::exchange(rolesAndTemplate, RolesAndTemplate::keep), session);
        findMusicBySound(session, job);
    }
    job.warnOfAll(applyMixOptions(options, rolesAndTemplate, session));
    return session;
}

} // namespace poise
