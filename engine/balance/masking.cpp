#include "engine/balance/masking.h"

#include "engine/analysis/model_feed.h"
#include "models/auditory/cam_scale.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// A column for each track, with the filters of the left ear and then of the right.
Eigen::ArrayXXf patternsOf(const LoudnessModel& model, std::size_t tracks, std::span<const float> Pattern::*part) {
    const Eigen::Index filters = std::ssize(model.patternCams());
    Eigen::ArrayXXf patterns(2 * filters, tracks);
    for (std::size_t track = 0; track < tracks; ++track) {
        for (std::size_t ear = 0; ear < 2; ++ear)
            std::ranges::copy(model.pattern(track, ear).*part,
                              &patterns(static_cast<Eigen::Index>(ear) * filters, static_cast<Eigen::Index>(track)));
    }
    return patterns;
}

Masking noMasking(std::size_t tracks) {
    Masking masking;
    for (Eigen::MatrixXd& region : masking.byRegion)
        region.setZero(static_cast<Eigen::Index>(tracks), static_cast<Eigen::Index>(tracks));
    return masking;
}

void addLosses(const Eigen::ArrayXXf& lost, const Eigen::ArrayXXf& excitation, std::span<const double> cams,
               Masking& sums) {
    const Eigen::ArrayXXf total = excitation.rowwise().sum().replicate(1, excitation.cols());
    // The floor stands above the rounding error of the subtraction.
    const Eigen::MatrixXf perExcitation = lost / ((total - excitation).max(1e-6F * total) + 1e-6F);
    Eigen::Index first = 0;
    for (std::size_t region = 0; region < sums.byRegion.size(); ++region) {
        const bool last = region + 1 == sums.byRegion.size();
        const Eigen::Index end =
            last ? std::ssize(cams)
                 : std::ranges::lower_bound(cams, camOf(Masking::regionEdgesHz[region + 1])) - cams.begin();
        for (const Eigen::Index row : {first, first + std::ssize(cams)})
            sums.byRegion[region] += (perExcitation.middleRows(row, end - first).transpose() *
                                      excitation.matrix().middleRows(row, end - first))
                                         .cast<double>();
        first = end;
    }
}

/// Adds up the losses, and scales them so that each track's add up to 1.
Masking asShares(std::span<const Masking> parts, const MixerState& mixer) {
    const std::size_t tracks = mixer.strips.size();
    Masking masking = noMasking(tracks);
    for (std::size_t region = 0; region < masking.byRegion.size(); ++region) {
        for (const Masking& part : parts) masking.byRegion[region] += part.byRegion[region];
        masking.byRegion[region].diagonal().setZero();
        for (std::size_t track = 0; track < tracks; ++track) // Or rounding errors would be scaled up to shares.
            if (mixer.strips[track].muted) masking.byRegion[region].col(static_cast<Eigen::Index>(track)).setZero();
    }
    const Eigen::ArrayXd totals = masking.shares().rowwise().sum().array().max(1e-30);
    for (Eigen::MatrixXd& region : masking.byRegion) region.array().colwise() /= totals;
    return masking;
}

} // namespace

Eigen::MatrixXd Masking::shares() const {
    Eigen::MatrixXd sum = byRegion.front();
    for (const Eigen::MatrixXd& region : std::span(byRegion).subspan(1)) sum += region;
    return sum;
}

std::string Masker::bandText() const {
    if (highHz < 1000.0) return fmt::format("{}–{} Hz", lowHz, highHz);
    return fmt::format("{}–{} kHz", lowHz / 1000.0, highHz / 1000.0);
}

std::vector<Masker> maskersOf(const Masking& masking, std::size_t masked) {
    const auto& regions = masking.byRegion;
    std::vector<Masker> maskers;
    for (Eigen::Index other = 0; other < regions.front().cols(); ++other) {
        const auto shareIn = [&](const Eigen::MatrixXd& region) {
            return region(static_cast<Eigen::Index>(masked), other);
        };
        double share = 0.0;
        for (const Eigen::MatrixXd& region : regions) share += shareIn(region);
        const auto worst = static_cast<std::size_t>(std::ranges::max_element(regions, {}, shareIn) - regions.begin());
        if (share >= 0.05)
            maskers.push_back({static_cast<std::size_t>(other), share, Masking::regionEdgesHz[worst],
                               Masking::regionEdgesHz[worst + 1]});
    }
    std::ranges::stable_sort(maskers, std::greater(), &Masker::share);
    return maskers;
}

Masking findMasking(const ModelChoice& choice, const SongFeatures& song, const MixerState& mixer, JobContext& job) {
    const std::size_t tracks = song.tracks.size();
    std::vector<SoundingGate> gates;
    for (const TrackFeatures& track : song.tracks) gates.emplace_back(track.framePowers, track.blockPowers);

    // Patterns have no memory, so a sample of the frames will do. An odd step does not fall in with a beat.
    constexpr std::size_t enoughFrames = 4096;
    constexpr std::size_t batchFrames = 64;
    const std::size_t frames = framesWithin(song.pairTiming, song.samples, song.sampleRateHz);
    const std::size_t step = frames / enoughFrames | 1U;

    Progress progress(job.listener, "Comparing", frames);
    std::vector parts(4, noMasking(tracks));
    job.workers.forEach(parts.size(), [&](std::size_t part) {
        // With one track, the model of masking gives its unmasked pattern, on the same filters.
        const ModelInfo& info = *choice.masked().info;
        Replayer together(info, choice.listening, song, 0, tracks, step);
        std::vector<std::unique_ptr<Replayer>> alone(tracks);
        for (std::size_t track = 0; track < tracks; ++track)
            alone[track] = std::make_unique<Replayer>(info, choice.listening, song, track, 1, step);
        std::vector unmasked(batchFrames, Eigen::ArrayXXf(2 * together.model().patternCams().size(), tracks));

        for (std::size_t first = part * batchFrames * step; first < frames;
             first += parts.size() * batchFrames * step) {
            progress.advance(batchFrames * step);
            for (std::size_t track = 0; track < tracks; ++track) {
                alone[track]->play(mixer, first, batchFrames, [&](std::size_t frame) {
                    unmasked[(frame - first) / step].col(static_cast<Eigen::Index>(track)) =
                        patternsOf(alone[track]->model(), 1, &Pattern::specificLoudness);
                });
            }
            together.play(mixer, first, batchFrames, [&](std::size_t frame) {
                const LoudnessModel& model = together.model();
                Eigen::ArrayXXf lost =
                    (unmasked[(frame - first) / step] - patternsOf(model, tracks, &Pattern::specificLoudness))
                        .max(0.0F);
                for (std::size_t track = 0; track < tracks; ++track)
                    if (!gates[track].isOpen(song.pairTiming, frame))
                        lost.col(static_cast<Eigen::Index>(track)).setZero();
                addLosses(lost, patternsOf(model, tracks, &Pattern::excitation), model.patternCams(), parts[part]);
            });
        }
    });

    return asShares(parts, mixer);
}

} // namespace poise
