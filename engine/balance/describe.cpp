#include "engine/balance/describe.h"

#include "engine/analysis/processed_song.h"
#include "engine/analysis/returns.h"
#include "engine/balance/gains.h"
#include "engine/balance/loudness_predictor.h"
#include "engine/balance/usual_range.h"
#include "engine/io/text/json_document.h"
#include "engine/session/project_warnings.h"
#include "engine/support/errors.h"
#include "engine/tracks/open_tracks.h"
#include "models/dsp/decibels.h"

#include <set>

namespace poise {
namespace {

/// Sounds that have been analysed, with their levels on the model's scale and in LUFS.
struct Heard {
    std::vector<Activity> activity;
    std::vector<Standing> levels;

    Heard(const SongFeatures& song, std::span<const Role* const> roles, const MixerState& mixer,
          const ModelChoice& model, JobContext& job)
        : activity(findActivity(song, roles)), levels(roles.size()) {
        const auto byModel = LoudnessPredictor(model, song, activity, job).levelsLu(mixer);
        for (std::size_t i = 0; i < levels.size(); ++i) {
            if (activity[i].silent || mixer.strips[i].muted) continue;
            levels[i].byBs1770Lu = powerToDb(activity[i].power) + mixer.strips[i].gainDb;
            if (byModel[i] != LoudnessPredictor::inaudibleLu) levels[i].byModelLu = byModel[i];
        }
    }
};

Standing against(const Standing& part, const Standing& whole) {
    const auto less = [](std::optional<double> a, std::optional<double> b) {
        return a && b ? std::optional(*a - *b) : std::nullopt;
    };
    return {less(part.byModelLu, whole.byModelLu), less(part.byBs1770Lu, whole.byBs1770Lu)};
}

/// The usual range lies around the targets of `band`, whatever the session's own template and targets are.
std::map<Group, double> groupsOutsideUsualRange(const Session& session, const SongFeatures& song,
                                                std::vector<Activity> activity, JobContext& job) {
    if (session.mode == MixMode::speech) return {};
    Session plain;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        plain.tracks.push_back({.name = track.name, .role = track.role});
        activity[i].silent = activity[i].silent || track.muted;
    }
    linkReturns(plain.tracks, findReturns(session.tracks, song, job));
    const auto targets = planTargets(plain.tracks, plain.mixTemplate, song, activity);
    return checkUsualRange(plain, targets, song, activity, gainsForTargets(targets, activity) - gainsOf(session))
        .groupsOutsideLu;
}

double forTemplate(double lu) {
    return roundToFaderStep(std::clamp(lu, -mostTargetLu, mostTargetLu));
}

/// A role's share is the loudness of one of its instruments, against that of its group.
Json sharesOf(const Session& session, const Description& description) {
    struct Tally {
        double power = 0.0;
        std::set<std::string> instruments;
    };
    std::map<const Role*, Tally> tallies;
    const auto names = readNamesOf(session.tracks);
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Role* role = session.tracks[i].role;
        if (!description.tracks[i].byBs1770Lu) continue;
        tallies[role].power += dbToPower(*description.tracks[i].byBs1770Lu);
        tallies[role].instruments.insert(role->isKitPiece() ? "" : names[i].instrument);
    }
    const auto levelOf = [](const Tally& tally) {
        return powerToDb(tally.power / static_cast<double>(tally.instruments.size()));
    };
    std::map<Group, double> loudest;
    for (const auto& [role, tally] : tallies) {
        double& level = loudest.try_emplace(role->group, levelOf(tally)).first->second;
        level = std::max(level, levelOf(tally));
    }

    Json shares = Json::object();
    for (const auto& [role, share] : loadTemplate("band").sharesLu) shares[role->name] = share;
    for (const auto& [role, tally] : tallies) shares[role->name] = forTemplate(levelOf(tally) - loudest[role->group]);
    return shares;
}

} // namespace

std::vector<Masker> MaskingStudy::worstMaskersOf(std::size_t track) const {
    constexpr double worthNamingLu = 0.5;
    auto maskers = maskersOf(masking, track);
    maskers.resize(maskedLu[track] < worthNamingLu ? 0 : std::min<std::size_t>(maskers.size(), 2));
    return maskers;
}

MaskingStudy studyMasking(const ModelChoice& model, const SongFeatures& song, std::span<const Activity> activity,
                          const MixerState& mixer, JobContext& job) {
    MaskingStudy study{{}, findMasking(model, song, mixer, job)};
    const auto alone = LoudnessPredictor(model.unmasked(), song, activity, job).levelsLu(mixer);
    const auto together = LoudnessPredictor(model.masked(), song, activity, job).levelsLu(mixer);
    for (std::size_t i = 0; i < alone.size(); ++i) {
        const bool audible = !activity[i].silent && alone[i] != LoudnessPredictor::inaudibleLu;
        study.maskedLu.push_back(audible ? std::optional(std::max(0.0, alone[i] - together[i])) : std::nullopt);
    }
    return study;
}

Description describe(Session& session, JobContext& job) {
    requireTracks(session);
    reserveOpenFiles(session.tracks, job);
    const ModelChoice& model = session.model;
    SongFeatures song = analyseProcessed(session, KeepSpectra::always, job);
    job.warnOfAll(warningsAboutProject(session));
    job.warnOfAll(warningsAboutRoles(session));
    job.warnOfAll(model.masked().caveats());
    const MixerState mixer = mixerStateOf(session);
    const Heard tracks(song, rolesOf(session.tracks), mixer, model, job);

    Description description;
    description.study = studyMasking(model, song, tracks.activity, mixer, job);
    description.outsideUsualRangeLu = groupsOutsideUsualRange(session, song, tracks.activity, job);
    song.tracks.clear();

    const auto hearSums = [&](const std::vector<Source>& sums) {
        const SongFeatures features = analyse(sums, model, KeepSpectra::ifTheModelNeedsThem, job);
        return Heard(features, std::vector(sums.size(), findRole("other")),
                     MixerState{std::vector<ChannelStrip>(sums.size())}, model, job)
            .levels;
    };
    const Standing mix =
        hearSums({summedSource(session.tracks, mixer, song.sampleRateHz, song.samples, job.caches)}).front();
    if (!mix.byBs1770Lu) job.warnings.emplace_back("the mix is silent, so it has no balance to describe");
    if (mix.byModelLu)
        description.mixLoudness =
            model.info->unit == LoudnessUnit::sone ? std::exp2(*mix.byModelLu / 10.0) : *mix.byModelLu;
    for (const Standing& level : tracks.levels) description.tracks.push_back(against(level, mix));

    std::vector<Source> sums;
    for (const auto& [group, members] : mixer.groups()) {
        sums.push_back(summedSource(session.tracks, mixer, song.sampleRateHz, song.samples, job.caches, group));
        description.groups.emplace_back(group, Standing{});
    }
    const auto groups = hearSums(sums);
    for (std::size_t i = 0; i < groups.size(); ++i) description.groups[i].second = against(groups[i], mix);
    return description;
}

std::string templateOf(const Session& session, const Description& description, const std::string& name) {
    const auto sounds = [](const Standing& track) { return track.byBs1770Lu.has_value(); };
    if (std::ranges::count_if(description.tracks, sounds) < 2)
        throw InputError(session.tracks.front().source.firstFile(),
                         "a single track has no balance to save as a template; give the stems of the mix");

    // What this song lacks, the next may have. Those groups and roles get the values of `band`.
    Json groups = Json::object();
    for (const MixTemplate::Section& section : loadTemplate("band").sections)
        for (const Group group : section.groups) groups[std::string(groupName(group))] = section.targetLu.withSinger;
    for (const auto& [group, standing] : description.groups)
        if (standing.byBs1770Lu) groups[std::string(groupName(group))] = forTemplate(*standing.byBs1770Lu);

    // A backing track is of the group `other`. If this song has one, that group's target is for it.
    const auto isBacking = [](const Track& track) { return track.role->isBackingTrack(); };
    Json document{{"format", "poise-template"},
                  {"version", 1},
                  {"name", name},
                  {"description", "The balance of an existing mix"},
                  {"groups", groups},
                  {"shares", sharesOf(session, description)},
                  {"model_leeway", 0}};
    if (std::ranges::none_of(session.tracks, isBacking))
        document["backing_track"] = loadTemplate("band").backingTrackLu.value_or(0.0);
    return document.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace poise
