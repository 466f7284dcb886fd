#include "engine/listening/evaluation/prediction.h"

#include "engine/io/reader_adapters.h"
#include "engine/measure/measure.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <map>

namespace poise::listening {
namespace {

/// One sound's loudness under one model against its gain. A nonlinear model is tried at steps of 2 dB, only where it is
/// needed, and each try serves every descriptor.
class GrowthCurve {
public:
    GrowthCurve(std::filesystem::path file, const ModelChoice& model, const ModelReading& asItIs, Caches& caches)
        : file_(std::move(file)), model_(&model), caches_(&caches), readings_{{0, asItIs}} {}

    std::optional<double> levelLu(int step, Descriptor descriptor) {
        if (!readings_.contains(step))
            readings_[step] =
                measureSound(amplified(openAudio(file_, *caches_), stepDb * step), *model_).models.front();
        const auto value = readings_[step].by(descriptor);
        if (model_->info->unit == LoudnessUnit::decibel) return value;
        return value > 0.0 ? std::optional(model_->toLu(*value)) : std::nullopt;
    }

    std::optional<double> gainDbFor(double lu, Descriptor descriptor) {
        if (model_->info->linearInGain) return lu - levelLu(0, descriptor).value();
        constexpr int widestStep = 40;
        int below = -widestStep; // The answer lies between these two.
        int above = widestStep;
        for (int step = 0; above - below > 1;) {
            const double missLu = std::clamp(lu - levelLu(step, descriptor).value_or(-HUGE_VAL), -40.0, 40.0);
            (missLu >= 0.0 ? below : above) = step;
            step = std::max(below + 1, std::min(above - 1, step + static_cast<int>(std::lround(missLu / stepDb))));
        }
        const auto low = levelLu(below, descriptor);
        const auto high = levelLu(above, descriptor);
        if (!low || !high || *low > lu || *high <= lu) return std::nullopt;
        return stepDb * (below + (lu - *low) / (*high - *low));
    }

private:
    static constexpr double stepDb = 2.0;

    std::filesystem::path file_;
    const ModelChoice* model_;
    Caches* caches_;
    std::map<int, ModelReading> readings_;
};

/// Empty for each sound that it cannot be found for.
std::vector<std::optional<double>> equalGainsDb(std::span<GrowthCurve> curves, Descriptor descriptor,
                                                Workers& workers) {
    std::vector<std::optional<double>> values;
    for (GrowthCurve& curve : curves) values.push_back(curve.levelLu(0, descriptor));
    double meanLu = 0.0;
    for (const auto lu : values) {
        if (!lu) return values;
        meanLu += *lu / static_cast<double>(values.size());
    }
    workers.forEach(curves.size(), [&](std::size_t i) { values[i] = curves[i].gainDbFor(meanLu, descriptor); });
    return values;
}

std::vector<Measurement> measureAsTheyAre(std::span<const MatchedLevel> sounds, std::span<const ModelChoice> models,
                                          JobContext& job) {
    MeasureRequest request{.models = {models.begin(), models.end()}};
    for (const MatchedLevel& sound : sounds) {
        openAudio(sound.file, job.caches); // A folder would be measured as all that it holds.
        request.inputs.push_back(sound.file);
    }
    auto files = measure(request, job);
    for (const Measurement& file : files) {
        if (!file.error.empty()) throw InputError(file.error);
        if (!file.programme.samplePeakDbfs)
            throw InputError(file.path, "it is silent, so no gain can make it as loud as another sound");
        job.warnOfAll(file.warnings);
    }
    return files;
}

} // namespace

std::vector<Prediction> predictGains(std::span<const MatchedLevel> sounds, std::span<const ModelChoice> models,
                                     std::span<const Descriptor> descriptors, JobContext& job) {
    for (const ModelChoice& model : models)
        if (model.info->hearsOtherTracks)
            throw UsageError(fmt::format("the sounds were heard alone, so take {} in place of {}",
                                         model.unmasked().info->name, model.info->name));
    const auto files = measureAsTheyAre(sounds, models, job);

    std::vector<Prediction> predictions;
    std::map<std::size_t, std::vector<std::string>> failuresBySound;
    Progress progress(job.listener, "Matching", models.size());
    for (std::size_t m = 0; m < models.size(); ++m) {
        std::vector<GrowthCurve> curves;
        curves.reserve(files.size());
        for (const Measurement& file : files) curves.emplace_back(file.path, models[m], file.models[m], job.caches);
        for (const Descriptor descriptor : descriptors) {
            if (!models[m].allows(descriptor)) continue;
            Prediction prediction{models[m].info, descriptor, {}};
            for (const auto db : equalGainsDb(curves, descriptor, job.workers)) {
                if (!db) break;
                prediction.gainsDb.push_back(*db);
            }
            if (prediction.gainsDb.size() < sounds.size()) {
                failuresBySound[prediction.gainsDb.size()].push_back(prediction.name());
                continue;
            }
            const double meanDb = statistics::mean(prediction.gainsDb);
            for (double& db : prediction.gainsDb) db -= meanDb;
            predictions.push_back(prediction);
        }
        progress.advance(1);
    }
    for (const auto& [sound, names] : failuresBySound)
        job.warnings.emplace_back(fmt::format("{}: these find no loudness in it, and are left out: {}",
                                              sounds[sound].file.string(), fmt::join(names, ", ")));
    return predictions;
}

} // namespace poise::listening
