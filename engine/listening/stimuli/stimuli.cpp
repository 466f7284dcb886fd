#include "engine/listening/stimuli/stimuli.h"

#include "engine/io/archive.h"
#include "engine/io/audio_writer.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/sha256.h"
#include "engine/job/matching_gains.h"
#include "engine/listening/stimuli/file_versions.h"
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

/// Listed files take the first one's rate. Those of a pattern are in no order that means anything, so they take the
/// highest.
Cut cutOfFiles(const Item& item, Workshop& shop) {
    const auto first = std::ranges::find_if(item.conditions, [](const Condition& each) { return !each.file.empty(); });
    if (shop.plan.sampleRateHz) return cutOfFile(item, first->file, shop, shop.plan.sampleRateHz);
    int highestHz = 0;
    for (const Condition& each : item.conditions)
        if (each.recipe == Recipe::file)
            highestHz = std::max(highestHz, openAudio(each.file, shop.job.caches)->info().sampleRateHz);
    const Cut cut = cutOfFile(item, first->file, shop, item.isFromPattern ? std::optional(highestHz) : std::nullopt);
    if (constexpr int fullBandHz = 44100; cut.sampleRateHz < std::min(highestHz, fullBandHz))
        shop.job.warnings.emplace_back(fmt::format(
            R"(the stimuli take the {} Hz of "{}", so other files lose their treble; to keep it, set "sample_rate")",
            cut.sampleRateHz, first->name));
    return cut;
}

Version sessionVersion(const Condition& condition, const Cut& cut, Workshop& shop, std::vector<fs::path>& inputs) {
    const Session session = loadSession(condition.file, MissingFiles::areErrors, shop.job);
    requireTracks(session);
    noteInputs(session, inputs);
    Version version = mixedVersion(session, {}, cutWithOffset(condition, cut), shop);
    requireWholeExcerpt(condition, version.clip, cut);
    version.settings["file"] = plainText(condition.file.filename().string());
    version.settings["offset_s"] = condition.offsetSeconds.value_or(0.0);
    return version;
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

/// The same gain for all, which is 0 dB unless one would peak above the goal's ceiling.
MatchedSounds commonGain(std::span<const Playable> sounds, const LoudnessGoal& goal, JobContext& job) {
    const auto measureAt = [&](double gainDb) {
        return job.workers.map(sounds.size(), [&](std::size_t i) {
            return MatchedSound{gainDb, measureSound(amplified(sounds[i].open(), gainDb), goal.model)};
        });
    };
    MatchedSounds common{measureAt(0.0)};
    const auto peakOf = [](const MatchedSound& sound) {
        return sound.after.programme.truePeakDbtp.value_or(-HUGE_VAL);
    };
    const auto peakiest = std::ranges::max_element(common.sounds, {}, peakOf);
    common.peakiest = static_cast<std::size_t>(peakiest - common.sounds.begin());
    common.loweredLu = std::max(std::ceil(100.0 * (peakOf(*peakiest) - goal.ceilingDbtp)) / 100.0, 0.0);
    if (common.loweredLu > 0.0) common.sounds = measureAt(-common.loweredLu);
    return common;
}

/// Gives the stimulus its file and its checksum, and returns its record.
Json writeStimulus(Stimulus& stimulus, const fs::path& file, AudioReader& audio, Workshop& shop, MadeTrial& made) {
    stimulus.file = file;
    const fs::path path = shop.scratch.parent_path() / file;
    shop.guard.add(path, OutputKind::namedByPoise);
    made.files.push_back(audioFile(path, audio, PcmFormat::int24, Origin::poiseMix));
    stimulus.sha256 = sha256OfFile(made.files.back().reopen(path));
    return {{"name", stimulus.name},
            {"purpose", purposes.nameOf(stimulus.purpose)},
            {"file", file.generic_string()},
            {"sha256", stimulus.sha256}};
}

/// Fades the versions, makes them equally loud if the plan asks for that, and writes them. `made` has a named stimulus
/// for each.
void finishStimuli(std::span<Version> versions, const fs::path& folder, Workshop& shop, MadeTrial& made) {
    const Plan& plan = shop.plan;
    std::vector<Playable> sounds;
    for (std::size_t i = 0; i < versions.size(); ++i) {
        Clip& clip = versions[i].clip;
        clip.makeStereo();
        // A sound to be matched may be a single hit, whose attack is at the start of its file.
        const bool keepsAttack = isMatching(plan.method) && versions[i].settings["start_s"] == 0.0;
        clip.fade(keepsAttack ? 0.0 : plan.fadeSeconds, plan.fadeSeconds);
        sounds.push_back({'"' + made.trial.stimuli[i].name + '"', [&clip] { return clip.play(); }});
    }
    const LoudnessGoal goal{.model = plan.model,
                            .meanLufs = plan.loudnessLufs,
                            .ceilingDbtp = isMatching(plan.method) ? -widestMatchDb : -1.0};
    const MatchedSounds matched = (plan.matchesLoudness ? findMatchingGains : commonGain)(sounds, goal, shop.job);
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
        const fs::path file = folder / (names.claim(slugOf(stimulus.name, "sound")) + ".wav");
        Json record = writeStimulus(stimulus, file, *amplified(sounds[i].open(), gainDb), shop, made);
        record.update({{"frames", after.info.frames},
                       {"gain_db", gainDb},
                       {"loudness", rounded(after.models.front().global)},
                       {"integrated_lufs", rounded(after.programme.integratedLufs)},
                       {"true_peak_dbtp", rounded(after.programme.truePeakDbtp)},
                       {"settings", versions[i].settings}});
        made.record["stimuli"].push_back(record);
    }
}

MadeTrial startTrial(const std::string& name, int sampleRateHz, double seconds) {
    MadeTrial made;
    made.trial = {name, sampleRateHz, seconds, {}};
    made.record = {{"name", name}, {"sample_rate", sampleRateHz}, {"channels", 2}, {"length_s", seconds}};
    return made;
}

} // namespace

MadeTrial makeTrial(const Item& item, const fs::path& folder, Workshop& shop) {
    std::optional<SongExcerpt> song;
    if (!item.source.empty()) song.emplace(item, shop);
    Cut cut = song ? song->cut() : cutOfFiles(item, shop);
    std::vector<fs::path> inputs;
    if (song) noteInputs(song->song(), inputs);

    Versions unfiltered;
    for (const Condition& condition : item.conditions) {
        if (!condition.file.empty()) inputs.push_back(condition.file);
        if (condition.recipe == Recipe::session)
            unfiltered.emplace(&condition, sessionVersion(condition, cut, shop, inputs));
        if (condition.recipe <= Recipe::unbalanced) unfiltered.emplace(&condition, song->make(condition));
    }
    addFileVersions(item, cut, unfiltered, shop);
    MadeTrial made = startTrial(item.name, cut.sampleRateHz, cut.seconds());
    made.record["start_s"] = cut.startSeconds();
    made.inputs = std::move(inputs);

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

MadeTrial makeCheck(const std::string& name, std::vector<CheckSound> sounds, double stimulusLufs, Workshop& shop) {
    constexpr double quieterLu = 3.0; // Noise and tones are less pleasant than music.
    const Clip& first = sounds.front().clip;
    const double gainDb = stimulusLufs - quieterLu - measureSound(first.play(), {}).programme.integratedLufs.value();
    MadeTrial made = startTrial(name, first.sampleRateHz(), static_cast<double>(first.frames()) / first.sampleRateHz());
    for (std::size_t i = 0; i < sounds.size(); ++i) {
        Stimulus& stimulus = made.trial.stimuli.emplace_back(Stimulus{sounds[i].answer, Purpose::system, {}, {}});
        // No trial's folder starts with an underscore.
        const fs::path file = fs::path("stimuli") / ("_" + name) / fmt::format("{}.wav", i + 1);
        made.record["stimuli"].push_back(
            writeStimulus(stimulus, file, *amplified(sounds[i].clip.play(), toFourPlaces(gainDb)), shop, made));
    }
    return made;
}

} // namespace poise::listening
