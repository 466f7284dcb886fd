#include "engine/io/file_reader.h"
#include "engine/io/text/spectrum_labels.h"
#include "engine/measure/block_powers.h"
#include "engine/public/conversions.h"
#include "engine/results/measure_json.h"
#include "models/dsp/decibels.h"
#include "models/energy/energy_model.h"

#include <fmt/format.h>
#include <poise/measure.h>

namespace poise {
namespace {

SoundReading readingOf(const ModelChoice& choice, const ModelReading& summary, ModelSeries series) {
    SoundReading reading{std::string(choice.info->name), std::string(unitName(choice.info->unit)), summary.global};
    const auto inUnit = [&choice](double magnitude) { return choice.inUnit(magnitude).value_or(-HUGE_VAL); };
    for (std::size_t frame = 0; frame < series.frames.size(); ++frame) {
        reading.timesSeconds.push_back(secondsAt(series.timing, frame));
        reading.instantaneous.push_back(inUnit(series.frames[frame].instantaneous));
        reading.shortTerm.push_back(inUnit(series.frames[frame].shortTerm));
        reading.longTerm.push_back(inUnit(series.frames[frame].longTerm));
        reading.runningGlobal.push_back(inUnit(series.runningGlobal[frame]));
    }
    reading.specificLoudness = std::move(series.specificLoudness);
    reading.patternHz = std::move(series.patternHz);
    return reading;
}

MeasureRequest measureRequestOf(const MeasureSettings& settings) {
    ModelFlags flags = modelFlagsOf(settings.model, settings.listening, settings.gating);
    flags.quality = settings.quality;
    MeasureRequest request{.models = modelsToMeasureBy(flags), .keepsSeries = true, .keepsPatterns = settings.patterns};
    if (settings.dynamics || settings.windowSeconds)
        request.dynamicsWindowSeconds = within(settings.windowSeconds.value_or(MeasureRequest::usualWindowSeconds),
                                               MeasureRequest::windowLimitsSeconds, "--window");
    return request;
}

SteadySound steadySoundOf(std::span<const SpectrumPart> parts) {
    using enum SpectrumLabels::Kind;
    SteadySound sound;
    for (const SpectrumPart& part : parts) {
        const auto kind = SpectrumLabels::kinds.parse(part.kind);
        const Ear ear = SpectrumLabels::ears.parse(part.ear);
        if (kind == tone)
            sound.tones.push_back({part.hz, part.dbSpl, ear});
        else if (kind == band)
            sound.bands.push_back({part.hz, part.dbSpl, ear});
        else
            sound.noises.push_back(
                {kind == pink ? NoiseColour::pink : NoiseColour::white, part.hz, part.highHz, part.dbSpl, ear});
    }
    return sound;
}

BlockRequest blockRequestOf(const BlockSettings& settings, const MemoryAudio& audio) {
    using enum Speaker;
    constexpr std::array speakers{left, right, centre, leftSurround, rightSurround};
    if (audio.channels > speakers.size())
        throw UsageError(fmt::format(
            "this meter takes up to five channels, and the audio has {}; measure takes any number", audio.channels));
    const double silentSeconds = within(settings.silenceAfterSeconds, {0.0, 60.0}, "the silence after the audio");
    BlockRequest request{.blockSeconds = within(settings.blockSeconds, blockLimitsSeconds, "--block-size"),
                         .overlap = within(settings.overlap, {0.0, 0.99}, "the overlap"),
                         .silentFramesAfter = static_cast<std::size_t>(silentSeconds * audio.sampleRateHz)};
    if (!settings.model.empty()) {
        const ModelInfo& model = parseModel(settings.model);
        if (!model.isEnergy()) throw UsageError(fmt::format("{} has no blocks or gates to set", model.name));
        request.weighting = model.energy.weighting({.sampleRateHz = audio.sampleRateHz, .tracks = {}});
    }
    if (!settings.filter.empty())
        std::ranges::copy(cookbookFilter(parseFilter(settings.filter), audio.sampleRateHz),
                          std::back_inserter(request.weighting.more));
    const double gain = dbToPower(within(settings.gainDb, {-200.0, 200.0}, "the gain in dB"));
    for (const Speaker speaker : std::span(speakers).first(audio.channels))
        request.channelWeights.push_back(gain * bs1770ChannelWeight(speaker));
    return request;
}

} // namespace

MeasuredSounds measureSounds(const std::vector<PathOrAudio>& inputs, const MeasureSettings& settings) {
    return withPublicErrors([&] {
        MeasureRequest request = measureRequestOf(settings);
        CancellableJob job(settings.threads, settings.onProgress, makeCaches(readsOnce));
        request.inputs = pathsOf(inputs, job.caches);
        std::vector<MeasuredSound> sounds;
        for (Measurement& file : measure(request, job)) {
            if (!file.error.empty()) throw InputError(file.error);
            job.warnOfAll(file.warnings);
            MeasuredSound sound{file.programme.integratedLufs, file.programme.truePeakDbtp, file.programme.rangeLu};
            for (std::size_t i = 0; i < request.models.size(); ++i)
                sound.models.push_back(readingOf(request.models[i], file.models[i], std::move(file.series[i])));
            sound.json = jsonLine(measurementJson(file, request.models));
            sounds.push_back(std::move(sound));
        }
        return MeasuredSounds{std::move(sounds), withAdvice(job.warnings)};
    });
}

MeasuredSpectra measureSpectra(const std::vector<std::vector<SpectrumPart>>& sounds, const SpectrumSettings& settings) {
    return withPublicErrors([&] {
        const ModelChoice model = parseStationaryFlags(modelFlagsOf(settings.model, {.field = settings.field}));
        std::vector<SteadySound> steady(sounds.size());
        std::ranges::transform(sounds, steady.begin(), steadySoundOf);
        Warnings warnings;
        std::vector<MeasuredSpectrum> measured;
        for (const SteadyLoudness& each : measureSteadySounds(steady, model, warnings))
            measured.push_back({each.sones, each.phons, jsonLine(steadyJson(each, *model.info, settings.model))});
        return MeasuredSpectra{std::move(measured), withAdvice(warnings)};
    });
}

BlockLoudness measureBlocks(const AudioView& audio, const BlockSettings& settings) {
    return withPublicErrors([&] {
        const MemoryAudio samples = memoryAudioOf(audio);
        const auto path = pathInMemory("audio");
        memoryReader(path, samples, {}); // It refuses what is past Poise's limits.
        const BlockPowers blocks = blockPowersOf(samples, blockRequestOf(settings, samples), settings.onProgress);
        BlockLoudness loudness{integratedLoudness(blocks.powers)};
        for (const float power : blocks.powers) loudness.blocksLufs.push_back(levelOfPower(power).value_or(-HUGE_VAL));
        if (blocks.silencedSamples)
            loudness.warnings.push_back(path.string() + ": " + std::string(silencedSamplesText));
        return loudness;
    });
}

} // namespace poise
