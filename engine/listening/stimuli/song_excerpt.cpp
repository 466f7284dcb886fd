#include "engine/listening/stimuli/song_excerpt.h"

#include "engine/analysis/excerpt.h"
#include "engine/analysis/source.h"
#include "engine/balance/gains.h"
#include "engine/io/audio_writer.h"
#include "engine/job/mix_files.h"
#include "engine/job/mix_options.h"
#include "engine/session/finish_fields.h"
#include "engine/session/model_fields.h"
#include "engine/tracks/open_tracks.h"
#include "engine/tracks/track_reader.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

/// A track that plays less of the excerpt than this is resting. To balance it there would be to raise its bleed.
constexpr double leastPlayingShare = 0.05;

/// Its tracks with their audio, roles and pans, and no other choice that a saved session may hold.
Session tracksOfSong(const Item& item, Workshop& shop) {
    Session song = openSong({&item.source, 1}, {}, shop.job);
    Session fresh;
    fresh.tracks = std::move(song.tracks);
    fresh.leftOut = std::move(song.leftOut);
    MixOptions options;
    for (const auto& [name, role] : item.roles) options.roles.emplace_back(name, role->name);
    applyMixOptions(options, RolesAndTemplate::keep, fresh);
    for (const Track& track : fresh.tracks)
        if (track.muted)
            shop.job.warnings.emplace_back(
                fmt::format("\"{}\" is muted in the session, so it is left out", track.name));
    std::erase_if(fresh.tracks, [](const Track& track) { return track.muted; });
    requireTracks(fresh);
    for (Track& track : fresh.tracks) {
        if (track.source.clips.empty()) throw InputError(item.source, "it is a live session, with no audio files");
        const Processing& processing = track.processing;
        track = {.name = track.name,
                 .source = track.source,
                 .processing = processing,
                 .role = track.role,
                 .pan = track.pan,
                 .alignmentIsGiven = track.alignmentIsGiven || processing.alignment != Alignment{},
                 .highPassIsGiven = track.highPassIsGiven || processing.highPassHz != 0.0,
                 .mayBeSum = track.mayBeSum};
    }
    return fresh;
}

Json settingsOf(const Session& session, const MixResult& result) {
    Json settings;
    writeModel(session.model, settings);
    settings["mode"] = mixModes.nameOf(session.mode);
    settings["template"] = Json::parse(session.mixTemplate.json);
    if (const auto& limiting = result.master.limiting) settings["limiter_db"] = roundToFaderStep(limiting->mostDb);
    settings["master_gain_db"] = result.master.gainDb;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const auto targetLu = result.balance[i].target.lu;
        settings["tracks"].push_back({{"name", plainText(track.name)},
                                      {"role", track.role->name},
                                      {"target_lu", targetLu ? Json(roundToFaderStep(*targetLu)) : Json()},
                                      {"gain_db", track.gainDb},
                                      {"pan", track.pan},
                                      {"muted", track.muted}});
        writeFinishOfTrack(track, settings["tracks"].back());
    }
    return settings;
}

} // namespace

Cut chooseCut(const Item& item, const SongFeatures& song, std::span<const Activity> activity,
              std::span<const double> weights, int sampleRateHz) {
    const double songSeconds = static_cast<double>(song.samples) / song.sampleRateHz;
    const double start = item.startSeconds ? *item.startSeconds
                                           : static_cast<double>(fullestSecond(song, activity, weights, item.seconds));
    if (songSeconds - start < 0.5)
        throw UsageError(fmt::format("it is {:.2f} s long, which leaves less than 0.5 s after a start at {:g} s",
                                     songSeconds, start));
    const auto samplesIn = [sampleRateHz](double seconds) {
        return static_cast<std::size_t>(std::lround(seconds * sampleRateHz));
    };
    return {sampleRateHz, samplesIn(start), samplesIn(std::min(item.seconds, songSeconds - start))};
}

Version mixedVersion(Session session, SolveRequest request, const Cut& cut, Workshop& shop) {
    session.samples = PcmFormat::float32;
    request.destination = {shop.scratch};
    SolvedMix solved = solveMix(session, request, shop.job);
    shop.job.warnOfAll(session.model.caveats());
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (!solved.result.balance[i].targetMet)
            shop.job.warnings.emplace_back(
                fmt::format("{} cannot bring \"{}\" to its target", session.model.info->name, session.tracks[i].name));
    const PendingMix mixed = writeMix(solved, {shop.scratch}, shop.job);
    Clip clip(openAudio(mixed.audio.reopen(shop.scratch)), cut);
    return {std::move(clip), settingsOf(solved.session, solved.result)};
}

SongExcerpt::SongExcerpt(const Item& item, Workshop& shop) : shop_(shop), song_(tracksOfSong(item, shop)) {
    const std::size_t cutCopies = shop.plan.balanceOn == BalanceOn::excerpt ? song_.tracks.size() : 0;
    reserveOpenFiles(song_.tracks, openFilesToPlay(song_.tracks) + cutCopies + 2, shop.job);
    const auto analysis = analyseSong(song_, shop.job);
    analyses_.emplace_back(song_, analysis);
    tracks_ = song_.tracks;
    shop.job.warnOfAll(warningsAboutRoles(song_));
    shop.job.warnOfAll(analysis->warnings);
    const SongFeatures& features = analysis->song;
    const auto activity = findActivity(features, rolesOf(tracks_));
    std::vector weights(tracks_.size(), 1.0);
    for (const Condition& condition : item.conditions) // A track that is moved must be heard, whatever else rests.
        for (const std::size_t i : tracksCalled(condition.track, song_))
            weights[i] = static_cast<double>(tracks_.size());
    cutOfMix_ = cut_ =
        chooseCut(item, features, activity, weights, shop.plan.sampleRateHz.value_or(features.sampleRateHz));
    for (std::size_t i = 0; i < tracks_.size(); ++i)
        shares_[tracks_[i].name] = playingShare(features.tracks[i], activity[i], cut_.startSeconds(), cut_.seconds());
    for (const Condition& condition : item.conditions) {
        const auto plays = [this](std::size_t i) { return shares_[tracks_[i].name] >= leastPlayingShare; };
        if (!condition.track.empty() && std::ranges::none_of(tracksCalled(condition.track, song_), plays))
            throw UsageError(fmt::format(R"("{}" rests in the excerpt from {:g} s; choose another with "start_s")",
                                         condition.track, cut_.startSeconds()));
    }
    if (shop.plan.balanceOn == BalanceOn::excerpt) cutTracks();
}

void SongExcerpt::cutTracks() {
    auto files = shop_.job.workers.map(tracks_.size(), [&](std::size_t i) {
        const Clip clip(openTrackForMix(tracks_[i], cut_.sampleRateHz, shop_.job.caches), cut_);
        return audioFile(shop_.scratch, *clip.play(), PcmFormat::float32, Origin::elsewhere);
    });
    std::vector<std::string> resting;
    for (std::size_t i = 0; i < files.size(); ++i) {
        Track& track = tracks_[i];
        track.source = TrackSource::ofFile(scratchFiles_.emplace_back(std::move(files[i])).readablePath());
        track.processing = {}; // The excerpt has had it.
        if (shares_[track.name] < leastPlayingShare) resting.push_back('"' + track.name + '"');
    }
    if (resting.size() == tracks_.size()) throw UsageError("no track plays in the excerpt");
    if (!resting.empty())
        shop_.job.warnings.emplace_back(
            fmt::format("the mixes leave out what rests in the excerpt: {}", fmt::join(resting, ", ")));
    cutOfMix_.first = 0;
}

Session SongExcerpt::sessionFor(const Condition& condition) const {
    Session session;
    session.tracks = tracks_;
    session.model = condition.model;
    applyMixOptions({.mixTemplate = condition.mixTemplate,
                     .mode = condition.mode,
                     .loudnessLufs = condition.loudnessLufs.value_or(shop_.plan.loudnessLufs),
                     .finish = condition.finishes},
                    RolesAndTemplate::suitMode, session);
    for (const auto& [name, lu] : condition.targetsLu)
        for (const std::size_t i : tracksCalled(name, session)) session.tracks[i].targetLu = lu;
    if (shop_.plan.balanceOn == BalanceOn::excerpt)
        std::erase_if(session.tracks,
                      [this](const Track& track) { return shares_.at(track.name) < leastPlayingShare; });

    return session;
}

SolveRequest SongExcerpt::requestFor(Session& session, Panning panning) {
    const auto known =
        std::ranges::find_if(analyses_, [&](const auto& each) { return shareAnalysis(each.first, session); });
    if (known != analyses_.end()) return {.panning = panning, .analysis = known->second};
    const auto analysis = analyseSong(session, shop_.job);
    analyses_.emplace_back(session, analysis);
    return {.panning = panning, .analysis = analysis};
}

std::vector<std::size_t> SongExcerpt::tracksCalled(const std::string& name, const Session& session) {
    if (name.empty()) return {};
    const std::string wanted = foldedText(name);
    std::vector<std::size_t> byName;
    std::vector<std::size_t> byKind;
    std::vector<std::string> known;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        if (foldedText(track.name) == wanted) byName.push_back(i);
        if (track.role->name == wanted || groupName(track.role->group) == wanted) byKind.push_back(i);
        known.insert(known.end(), {track.name, track.role->name});
    }
    if (byName.empty() && byKind.empty()) throw UsageError(unknownName("track, role or group", name, known));
    return byName.empty() ? byKind : byName;
}

void SongExcerpt::sweep(const Condition& condition, Session& session) {
    session.mode = condition.mode == MixMode::ride ? MixMode::fixed : condition.mode;
    const SolveRequest request = requestFor(session, condition.panning);
    const SolvedMix solved = solveMix(session, request, shop_.job);
    const std::vector<TrackBalance>& balance = solved.result.balance;
    session = solved.session;
    session.mode = condition.mode;
    for (std::size_t i = 0; i < balance.size(); ++i) session.tracks[i].targetLu = balance[i].target.lu;
    for (const std::size_t i : tracksCalled(condition.track, session))
        if (auto& lu = session.tracks[i].targetLu) *lu += condition.shiftLu;
    session.solvedFor.clear();
}

std::string SongExcerpt::unbalance(const Condition& condition, Session& session) {
    const SolveRequest request = requestFor(session, condition.panning);
    session = solveMix(session, request, shop_.job).session;
    // A loud lead vocal or bass might be liked, and a loud drum leaves the rest to be heard between its hits.
    const auto fitness = [this](const Track& track) {
        const Group group = track.role->group;
        const bool mild =
            group == Group::leadVocal || group == Group::bass || group == Group::drums || group == Group::percussion;
        return shares_.at(track.name) * (mild ? 0.5 : 1.0);
    };
    std::string name =
        condition.track.empty() ? std::ranges::max_element(session.tracks, {}, fitness)->name : condition.track;
    const auto loud = tracksCalled(name, session);

    const Eigen::VectorXd powers = meanPowers(request.analysis->song);
    Eigen::VectorXd ofLoud = Eigen::VectorXd::Zero(powers.size());
    for (const std::size_t i : loud) ofLoud[static_cast<Eigen::Index>(i)] = powers[static_cast<Eigen::Index>(i)];
    const double aboveDb = mixLevelDb(ofLoud, gainsOf(session)) - mixLevelDb(powers - ofLoud, gainsOf(session));
    if (!std::isfinite(aboveDb)) throw UsageError("an unbalanced mix needs two tracks that play in the excerpt");
    for (const std::size_t i : loud)
        session.tracks[i].gainDb = roundToFaderStep(session.tracks[i].gainDb + condition.shiftLu - aboveDb);
    return name;
}

Version SongExcerpt::make(const Condition& condition) {
    if (condition.recipe == Recipe::input) {
        const MixerState asItCame{std::vector<ChannelStrip>(tracks_.size())};
        Warnings toldAlready;
        const Source sum =
            summedSource(tracks_, asItCame, cut_.sampleRateHz, cutOfMix_.first + cut_.frames, shop_.job.caches);
        Clip clip(sum.open(cut_.sampleRateHz, toldAlready), cutOfMix_);
        return {std::move(clip), Json::object()};
    }
    Session session = sessionFor(condition);
    std::string moved = condition.track;
    if (condition.recipe == Recipe::unbalanced)
        moved = unbalance(condition, session);
    else if (!condition.track.empty())
        sweep(condition, session);
    const SolveRequest request = requestFor(session, condition.panning);
    Version version = mixedVersion(session, request, cutOfMix_, shop_);
    if (!moved.empty()) version.settings["track"] = plainText(moved);
    if (!moved.empty())
        version.settings[condition.recipe == Recipe::unbalanced ? "above_rest_lu" : "sweep_lu"] = condition.shiftLu;
    return version;
}

} // namespace poise::listening
