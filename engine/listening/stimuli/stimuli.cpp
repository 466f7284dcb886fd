#include "engine/listening/stimuli/stimuli.h"

#include "engine/io/archive.h"
#include "engine/io/audio_writer.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/sha256.h"
#include "engine/listening/matching_gains.h"
#include "engine/session/session_file.h"
#include "engine/support/names.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

namespace fs = std::filesystem;

double toFourPlaces(double value) {
    return std::round(value * 1e4) / 1e4 + 0.0;
}

Json rounded(std::optional<double> value) {
    return value ? Json(toFourPlaces(*value)) : Json();
}

void noteInputs(const Session& session, std::vector<fs::path>& inputs) {
    for (const Track& track : session.tracks) {
        std::ranges::copy(track.source.files(), std::back_inserter(inputs));
        if (const auto& weights = track.processing.delimiter; weights && !weights->empty()) inputs.push_back(*weights);
    }
}

/// For a trial without a song, or a sound to be matched: a file or a session stands in for the song.
Cut cutOfFile(const Item& item, const fs::path& file, Workshop& shop, std::optional<int> sampleRateHz) {
    Session session;
    if (isSessionFile(file))
        session.tracks = loadSession(file, MissingFiles::areErrors, shop.job).tracks;
    else
        session.tracks.push_back(
            {.name = file.stem().string(), .source = TrackSource::ofFile(file), .role = findRole("other")});
    const auto analysis = analyseSong(session, shop.job);
    const SongFeatures& song = analysis->song;
    return chooseCut(item, song, findActivity(song, rolesOf(session.tracks)), std::vector(song.tracks.size(), 1.0),
                     sampleRateHz.value_or(song.sampleRateHz));
}

Version savedVersion(const Condition& condition, Cut cut, Workshop& shop, std::vector<fs::path>& inputs) {
    const double first = static_cast<double>(cut.first) + std::round(condition.offsetSeconds * cut.sampleRateHz);
    if (first < 0.0) throw InputError(condition.file, "with its offset, the excerpt would start before it does");
    cut.first = static_cast<std::size_t>(first);
    inputs.push_back(condition.file);

    std::optional<Version> version;
    if (condition.recipe == Recipe::session) {
        const Session session = loadSession(condition.file, MissingFiles::areErrors, shop.job);
        requireTracks(session);
        noteInputs(session, inputs);
        version = mixedVersion(session, {}, cut, shop);
    } else {
        version = Version{Clip(openAudio(condition.file, shop.job.caches), cut), {}};
    }
    const double missingSeconds = static_cast<double>(version->clip.missingFrames()) / cut.sampleRateHz;
    if (missingSeconds > 0.05)
        throw InputError(
            condition.file,
            fmt::format(
                R"(it ends before the excerpt of {:g} s from {:g} s does; choose another with "start_s" and "length_s")",
                cut.seconds(), cut.startSeconds()));
    version->settings["file"] = plainText(condition.file.filename().string());
    version->settings["offset_s"] = condition.offsetSeconds;
    return std::move(*version);
}

Json checksumsOf(std::vector<fs::path> inputs, JobContext& job) {
    std::ranges::sort(inputs, {}, [](const fs::path& path) { return std::pair(path.filename(), path); });
    inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
    Json list(inputs.size(), Json());
    job.workers.forEach(inputs.size(), [&](std::size_t i) {
        list[i] = {{"file", plainText(inputs[i].filename().string())},
                   {"sha256", sha256OfFile(openInput(inputs[i], job.caches))}};
    });
    return list;
}

/// Fades the versions, makes them equally loud and writes them. `made` has a named stimulus for each.
void finishStimuli(std::span<Version> versions, const fs::path& folder, Workshop& shop, MadeTrial& made) {
    const Plan& plan = shop.plan;
    std::vector<Playable> sounds;
    for (std::size_t i = 0; i < versions.size(); ++i) {
        Clip& clip = versions[i].clip;
        clip.makeStereo();
        // A sound to be matched may be a single hit, whose attack is at the start of its file.
        const bool keepsAttack = plan.method != Method::rating && versions[i].settings["start_s"] == 0.0;
        clip.fade(keepsAttack ? 0.0 : plan.fadeSeconds, plan.fadeSeconds);
        sounds.push_back({'"' + made.trial.stimuli[i].name + '"', [&clip] { return clip.play(); }});
    }
    const LoudnessGoal goal{.model = plan.model,
                            .meanLufs = plan.loudnessLufs,
                            .ceilingDbtp = plan.method == Method::rating ? -1.0 : -widestMatchDb};
    const MatchedSounds matched = findMatchingGains(sounds, goal, shop.job);
    if (matched.loweredLu > 0.0)
        shop.job.warnings.emplace_back(
            fmt::format("{} would peak above {:g} dBTP, so all stimuli are lowered together, by {:.2f} LU",
                        sounds[matched.peakiest].name, goal.ceilingDbtp, matched.loweredLu));

    UniqueNames names;
    made.record["inputs"] = checksumsOf(made.inputs, shop.job);
    for (std::size_t i = 0; i < versions.size(); ++i) {
        Stimulus& stimulus = made.trial.stimuli[i];
        const Measurement& after = matched.sounds[i].after;
        const double gainDb = toFourPlaces(matched.sounds[i].gainDb);
        stimulus.file = folder / (names.claim(slugOf(stimulus.name, "sound")) + ".wav");
        const fs::path path = shop.scratch.parent_path() / stimulus.file;
        shop.guard.add(path, OutputKind::namedByPoise);
        made.files.push_back(audioFile(path, *amplified(sounds[i].open(), gainDb), PcmFormat::int24, Origin::poiseMix));
        stimulus.sha256 = sha256OfFile(made.files.back().reopen(path));
        made.record["stimuli"].push_back({{"name", stimulus.name},
                                          {"purpose", purposes.nameOf(stimulus.purpose)},
                                          {"file", stimulus.file.generic_string()},
                                          {"sha256", stimulus.sha256},
                                          {"frames", after.info.frames},
                                          {"gain_db", gainDb},
                                          {"loudness", rounded(after.models.front().global)},
                                          {"integrated_lufs", rounded(after.programme.integratedLufs)},
                                          {"true_peak_dbtp", rounded(after.programme.truePeakDbtp)},
                                          {"settings", versions[i].settings}});
    }
}

MadeTrial startTrial(const std::string& name, int sampleRateHz, double seconds) {
    MadeTrial made;
    made.trial = {name, sampleRateHz, seconds, {}};
    made.record = {{"name", name}, {"sample_rate", sampleRateHz}, {"channels", 2}, {"length_s", seconds}};
    return made;
}

} // namespace

MadeTrial makeRatingTrial(const Item& item, const fs::path& folder, Workshop& shop) {
    std::optional<SongExcerpt> song;
    if (!item.source.empty()) song.emplace(item, shop);
    const auto firstFile =
        std::ranges::find_if(item.conditions, [](const Condition& each) { return !each.file.empty(); });
    const Cut cut = song ? song->cut() : cutOfFile(item, firstFile->file, shop, shop.plan.sampleRateHz);
    MadeTrial made = startTrial(item.name, cut.sampleRateHz, cut.seconds());
    made.record["start_s"] = cut.startSeconds();
    if (song) noteInputs(song->song(), made.inputs);

    std::map<const Condition*, Version> unfiltered;
    for (const Condition& condition : item.conditions)
        if (condition.recipe != Recipe::lowPass)
            unfiltered.emplace(&condition, condition.file.empty() ? song->make(condition)
                                                                  : savedVersion(condition, cut, shop, made.inputs));

    const auto reference = std::ranges::find(item.conditions, Purpose::reference, &Condition::purpose);
    std::vector<Version> versions;
    for (const Condition& condition : item.conditions) {
        Version& version =
            versions.emplace_back(unfiltered.at(condition.recipe == Recipe::lowPass ? &*reference : &condition));
        if (condition.recipe == Recipe::lowPass) {
            version.clip.lowPass(condition.cutoffHz);
            version.settings = {{"of", reference->name}, {"hz", condition.cutoffHz}};
        }
        version.settings["type"] = recipes.nameOf(condition.recipe);
        made.trial.stimuli.push_back({condition.name, condition.purpose, {}, {}});
    }
    finishStimuli(versions, folder, shop, made);
    return made;
}

MadeTrial makeMatchingTrial(const fs::path& folder, Workshop& shop) {
    int sampleRateHz = 0;
    for (const Item& item : shop.plan.items)
        sampleRateHz = std::max(sampleRateHz, openAudio(item.source, shop.job.caches)->info().sampleRateHz);
    sampleRateHz = shop.plan.sampleRateHz.value_or(sampleRateHz);

    MadeTrial made = startTrial("sounds", sampleRateHz, std::ranges::max(shop.plan.items, {}, &Item::seconds).seconds);
    std::vector<Version> versions;
    for (const Item& item : shop.plan.items) {
        Cut cut;
        try {
            cut = cutOfFile(item, item.source, shop, sampleRateHz);
        } catch (const UsageError& error) {
            throw InputError(item.source, error.what());
        }
        Clip clip(openAudio(item.source, shop.job.caches), cut);
        versions.push_back(
            {std::move(clip), {{"file", plainText(item.source.filename().string())}, {"start_s", cut.startSeconds()}}});
        made.trial.stimuli.push_back({item.name, Purpose::system, {}, {}});
        made.inputs.push_back(item.source);
    }
    finishStimuli(versions, folder, shop, made);
    return made;
}

} // namespace poise::listening
