#include "engine/balance/loudness_predictor.h"

#include "engine/analysis/model_feed.h"

namespace poise {

LoudnessPredictor::LoudnessPredictor(const ModelChoice& choice, const SongFeatures& song,
                                     std::span<const Activity> activity, JobContext& job, Care care)
    : choice_(choice), song_(song), job_(job),
      step_(care == Care::rough ? 5 : 1), timing_{song.spectraTimingFor(*choice.info).rateHz /
                                                  static_cast<double>(step_)} {
    for (std::size_t i = 0; i < song.tracks.size(); ++i) {
        const TrackFeatures& track = song.tracks[i];
        if (choice.usesBlocks()) {
            atUnityLu_.push_back(choice.toLu(activity[i].modelPower));
            continue;
        }
        const SoundingGate& gate = gates_.emplace_back(track.framePowers, track.blockPowers);
        if (!choice.info->linearInGain) continue;
        LoudnessSeries series = track.series;
        series.resize(framesWithin(song.seriesTiming, song.samples, song.sampleRateHz));
        atUnityLu_.push_back(choice.toLu(globalLoudness(series, song.seriesTiming, gate, choice.descriptor())));
    }
    if (!choice.info->linearInGain) divideWork();
}

void LoudnessPredictor::divideWork() {
    const std::size_t frames = framesWithin(timing_, song_.samples, song_.sampleRateHz);
    if (!choice_.info->hearsOtherTracks) {
        for (std::size_t track = 0; track < song_.tracks.size(); ++track) tasks_.push_back({track, 1, 0, frames});
        return;
    }
    // The cuts follow the song alone, so that results do not depend on the workers. Long-term loudness remembers too
    // much to be cut.
    const auto tensOfSeconds = song_.samples / static_cast<std::size_t>(10 * song_.sampleRateHz);
    const std::size_t stretches =
        choice_.descriptor() == Descriptor::meanLongTerm ? 1 : std::clamp<std::size_t>(tensOfSeconds, 1, 8);
    for (std::size_t i = 0; i < stretches; ++i)
        tasks_.push_back({0, song_.tracks.size(), frames * i / stretches, frames * (i + 1) / stretches});
}

void LoudnessPredictor::run(Task& task, const MixerState& mixer, std::span<LoudnessSeries> series) const {
    if (!task.replayer)
        task.replayer =
            std::make_unique<Replayer>(*choice_.info, choice_.listening, song_, task.firstTrack, task.tracks, step_);
    constexpr double runUpSeconds = 0.5; // Ten time constants of short-term loudness.
    const std::size_t first =
        task.firstFrame - std::min(task.firstFrame, static_cast<std::size_t>(runUpSeconds * timing_.rateHz));
    task.replayer->play(mixer, first * step_, task.endFrame - first, [&](std::size_t stored) {
        const std::size_t frame = stored / step_;
        if (frame < task.firstFrame) return;
        for (std::size_t t = 0; t < task.tracks; ++t) {
            const Loudness now = task.replayer->model().loudness(t);
            LoudnessSeries& own = series[task.firstTrack + t];
            own.shortTerm[frame] = static_cast<float>(now.shortTerm);
            own.longTerm[frame] = static_cast<float>(now.longTerm);
        }
    });
}

std::vector<double> LoudnessPredictor::levelsLu(const MixerState& mixer) {
    std::vector<double> levels(mixer.strips.size());
    if (choice_.info->linearInGain) {
        for (std::size_t i = 0; i < levels.size(); ++i)
            levels[i] = mixer.strips[i].muted ? inaudibleLu : atUnityLu_[i] + mixer.strips[i].gainDb;
        return levels;
    }

    std::vector<LoudnessSeries> series(levels.size());
    for (LoudnessSeries& each : series) each.resize(tasks_.back().endFrame);

    Progress progress(job_.listener, "Balancing", tasks_.size());
    job_.workers.forEach(tasks_.size(), [&](std::size_t i) {
        run(tasks_[i], mixer, series);
        progress.advance(1);
    });
    job_.workers.forEach(levels.size(), [&](std::size_t i) {
        const double sones = globalLoudness(series[i], timing_, gates_[i], choice_.descriptor());
        levels[i] = std::max(choice_.toLu(sones), inaudibleLu);
    });
    return levels;
}

} // namespace poise
