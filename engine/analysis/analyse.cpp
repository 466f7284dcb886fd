#include "engine/analysis/analyse.h"

#include "engine/analysis/correlation.h"
#include "engine/analysis/low_end_meter.h"
#include "engine/analysis/model_feed.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/speaker_names.h"
#include "models/dsp/high_pass.h"
#include "models/dsp/vector_ops.h"
#include "models/energy/energy_model.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// A track on its way through the analysis.
struct Entry {
    const Source* source = nullptr;
    TrackFeatures* features = nullptr;
    std::size_t expectedHops = 0;
    Warnings warnings{};
};

/// Tracks that one thread takes through the models together, a hop at a time.
class Batch final : private FrameObserver {
public:
    Batch(std::span<Entry* const> entries, const ModelChoice& model, KeepSpectra keepSpectra, int sampleRateHz,
          const CorrelationSketch& sketch)
        : clock_{sampleRateHz}, sketch_(sketch) {
        ModelSetup setup{.sampleRateHz = sampleRateHz, .tracks = {}, .listening = model.listening};
        std::size_t channels = 0;
        for (Entry* entry : entries) {
            const Source& source = *entry->source;
            Lane& lane = lanes_.emplace_back(Lane{entry, source.open(sampleRateHz, entry->warnings), channels});
            if (source.highPassHz != 0.0)
                lane.filters.assign(entry->features->channels, HighPass(source.highPassHz, sampleRateHz));
            if (source.wantsLowEnd) lane.lowEnd.emplace(sampleRateHz, entry->features->channels);
            setup.tracks.push_back(lane.reader->info().layout);
            channels += entry->features->channels;
            entry->features->framePowers.reserve(entry->expectedHops * framesPerHop);
            entry->features->sketch.reserve(entry->expectedHops * framesPerHop);
        }
        audio_ = AudioBuffer(channels, framesPerHop * clock_.longest());
        survey_.prepare(setup);
        if (model.usesBlocks() && !model.isKWeightedMean()) {
            blockModel_ = model.info->create();
            blockModel_->prepare(setup);
        } else if (!model.usesBlocks() && model.info->linearInGain) {
            seriesFeed_.emplace(*model.info, setup, [this](const LoudnessModel& heard, std::size_t) {
                for (std::size_t i = 0; i < lanes_.size(); ++i)
                    lanes_[i].entry->features->series.add(heard.loudness(i));
            });
        }
        setup.detail = Detail::features;
        const auto keepIn = [this](Spectra TrackFeatures::*spectra) {
            return [this, spectra](const LoudnessModel& heard, std::size_t) {
                for (std::size_t i = 0; i < lanes_.size(); ++i)
                    (lanes_[i].entry->features->*spectra).append(heard.features(i));
            };
        };
        if (model.info->hasPartialForm || keepSpectra == KeepSpectra::always)
            pairFeed_.emplace(*model.unmasked().info, setup, keepIn(&TrackFeatures::pairSpectra));
        if (!model.info->hasPartialForm && !model.info->linearInGain)
            spectraFeed_.emplace(*model.info, setup, keepIn(&TrackFeatures::spectra));
    }

    void noteTimings(SongFeatures& song) const {
        if (seriesFeed_) song.seriesTiming = seriesFeed_->model().timing();
        if (spectraFeed_) song.spectraTiming = spectraFeed_->model().timing();
        if (pairFeed_) song.pairTiming = pairFeed_->model().timing();
    }

    void run(Progress& progress) {
        for (std::size_t hop = 0;; ++hop) {
            const std::size_t length = clock_.startOf((hop + 1) * framesPerHop) - clock_.startOf(hop * framesPerHop);
            for (Lane& lane : lanes_) read(lane, hop, length);
            const auto sounding = static_cast<std::size_t>(std::ranges::count(lanes_, false, &Lane::ended));
            if (sounding == 0) break;

            survey_.process(audio_.block(length), this);
            if (blockModel_) blockModel_->process(audio_.block(length), nullptr);
            for (auto* feed : {&seriesFeed_, &spectraFeed_, &pairFeed_})
                if (*feed) (*feed)->process(audio_.block(length));
            if (hop + 1 >= hopsPerBlock) recordBlock();
            progress.advance(sounding);
        }
        // In the mix a track is followed by silence, in which the windows and the smoothing ring out.
        if (seriesFeed_) seriesFeed_->finishAfter(3.0);
        if (spectraFeed_) spectraFeed_->finishAfter(1.0);
        if (pairFeed_) pairFeed_->finishAfter(1.0);
        for (const Lane& lane : lanes_) {
            const auto damage = lane.reader->warnings();
            lane.entry->features->mended = !damage.empty();
            lane.entry->warnings.insert(lane.entry->warnings.begin(), damage.begin(), damage.end());
            if (lane.lowEnd)
                lane.entry->features->lowEnd =
                    std::make_shared<LowEnd>(lane.lowEnd->result(lane.entry->source->highPassHz));
        }
    }

private:
    struct Lane {
        Entry* entry;
        std::unique_ptr<AudioReader> reader;
        std::size_t firstChannel;
        std::vector<HighPass> filters{};
        std::optional<LowEndMeter> lowEnd{};
        bool ended = false;
    };

    void read(Lane& lane, std::size_t hop, std::size_t length) {
        TrackFeatures& features = *lane.entry->features;
        const auto channels = audio_.channels().subspan(lane.firstChannel, features.channels);
        const std::size_t count = readPadded(*lane.reader, channels, length);
        features.samples += count;
        lane.ended = count == 0 && hop >= hopsPerBlock;
        if (lane.ended) return;

        const AudioBlock block{channels, length};
        const std::size_t firstFrame = hop * framesPerHop;
        for (std::size_t frame = firstFrame; frame < firstFrame + framesPerHop; ++frame) {
            const std::size_t offset = clock_.startOf(frame) - clock_.startOf(firstFrame);
            features.sketch.push_back(sketch_(frame, block, offset, clock_.lengthOf(frame)));
        }
        if (lane.lowEnd) lane.lowEnd->add(block);
        for (std::size_t c = 0; c < lane.filters.size(); ++c) lane.filters[c].process({channels[c], count});

        float plainPower = 0.0F;
        for (std::size_t c = 0; c < channels.size(); ++c) {
            const Sums sums = sumsOf(block[c], block[c].data());
            const float mean = sums.sum / static_cast<float>(length);
            features.peak = std::max(features.peak, sums.peak);
            plainPower += std::max(0.0F, sums.dot / static_cast<float>(length) - mean * mean);
        }
        features.plainPowers.push_back(plainPower);
        if (lane.lowEnd) lane.lowEnd->endHop(plainPower);
    }

    void onFrame() override {
        for (std::size_t i = 0; i < lanes_.size(); ++i)
            if (!lanes_[i].ended) lanes_[i].entry->features->framePowers.push_back(sumOf(survey_.features(i)));
    }

    void recordBlock() {
        for (std::size_t i = 0; i < lanes_.size(); ++i) {
            if (lanes_[i].ended) continue;
            TrackFeatures& features = *lanes_[i].entry->features;
            features.blockPowers.push_back(static_cast<float>(survey_.loudness(i).shortTerm));
            if (blockModel_) features.modelBlocks.push_back(static_cast<float>(blockModel_->loudness(i).shortTerm));
        }
    }

    FrameClock clock_;
    const CorrelationSketch& sketch_;
    std::vector<Lane> lanes_;
    AudioBuffer audio_{0, 0};
    EnergyModel survey_{bs1770()};
    std::unique_ptr<LoudnessModel> blockModel_; ///< Null where the survey is the model.
    std::optional<ModelFeed> seriesFeed_, spectraFeed_, pairFeed_;
};

/// Enough batches to occupy every worker and to keep each within the SIMD lanes, with channels spread evenly.
/// The auditory models put frames in their lanes, not tracks, so they take a track at a time.
std::vector<std::vector<Entry*>> divide(std::span<Entry> entries, std::size_t workers, const ModelChoice& model) {
    std::size_t channels = 0;
    for (const Entry& entry : entries) channels += entry.features->channels;
    const std::size_t perRound = workers * FilteredPower::Lanes::width;
    const std::size_t count =
        model.usesBlocks() ? std::min(entries.size(), (channels + perRound - 1) / perRound * workers) : entries.size();

    std::vector<std::vector<Entry*>> batches(count);
    std::vector<std::size_t> loads(count);
    for (const std::size_t width : {2U, 1U}) {
        for (Entry& entry : entries) {
            if (entry.features->channels != width) continue;
            const auto lightest = static_cast<std::size_t>(std::ranges::min_element(loads) - loads.begin());
            batches[lightest].push_back(&entry);
            loads[lightest] += width;
        }
    }
    return batches;
}

} // namespace

SongFeatures analyse(std::span<const Source> sources, const ModelChoice& model, KeepSpectra keepSpectra,
                     JobContext& job, int leastRateHz) {
    SongFeatures song;
    song.sampleRateHz = leastRateHz;
    song.tracks.resize(sources.size());
    std::vector<Entry> entries;
    std::size_t totalHops = 0;
    for (std::size_t i = 0; i < sources.size(); ++i) {
        const AudioInfo& info = sources[i].info;
        song.sampleRateHz = std::max(song.sampleRateHz, info.sampleRateHz);
        song.tracks[i].channels = std::min<std::size_t>(info.channels(), 2);
        if (info.isAmbisonic())
            job.warnings.emplace_back(
                fmt::format("\"{}\" is taken as ambisonics in the {} format, and decoded to stereo", sources[i].name,
                            ambisonicsName(info.layout)),
                "--multichannel split makes a track of each channel");
        else if (info.channels() > 2)
            job.warnings.emplace_back(
                fmt::format("\"{}\" has {} channels, which are folded to stereo{}", sources[i].name, info.channels(),
                            std::ranges::count(info.layout, Speaker::lfe) > 0 ? " without the LFE" : ""),
                "--multichannel split makes a track of each");

        constexpr std::size_t hopsPerSecond = FrameClock::framesPerSecond / framesPerHop;
        constexpr std::size_t mostHopsToTrust = hopsPerSecond * 4 * 3600; // A damaged header can state any length.
        const std::size_t hops = info.frames * hopsPerSecond / static_cast<std::size_t>(info.sampleRateHz) + 1;
        entries.push_back({&sources[i], &song.tracks[i], std::min(hops, mostHopsToTrust)});
        totalHops += hops;
    }

    const CorrelationSketch sketch(song.sampleRateHz);
    Progress progress(job.listener, "Listening", totalHops);
    const auto batches = divide(entries, job.workers.size(), model);
    job.workers.forEach(batches.size(), [&](std::size_t i) {
        Batch batch(batches[i], model, keepSpectra, song.sampleRateHz, sketch);
        if (i == 0) batch.noteTimings(song);
        batch.run(progress);
    });

    for (Entry& entry : entries) {
        song.samples = std::max(song.samples, entry.features->samples);
        for (const Warning& warning : entry.warnings) // The tracks of one file have its warnings in common.
            if (std::ranges::count(job.warnings, warning) == 0) job.warnings.push_back(warning);
    }
    return song;
}

} // namespace poise
