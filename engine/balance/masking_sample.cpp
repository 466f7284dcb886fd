#include "engine/balance/masking_sample.h"

#include "engine/analysis/analyse.h"
#include "engine/io/reader_adapters.h"

namespace poise {
namespace {

class Montage final : public AudioReader {
public:
    Montage(std::unique_ptr<AudioReader> source, std::size_t songSamples)
        : AudioReader(source->info()), source_(std::move(source)),
          slice_(MaskingSample::sliceSeconds * static_cast<std::size_t>(info().sampleRateHz)),
          gap_(std::max(songSamples / MaskingSample::slices, slice_) - slice_) {
        skipFrames(*source_, gap_ / 2);
    }

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        std::vector rest(channels.begin(), channels.end());
        std::size_t done = 0;
        while (done < frames) {
            const std::size_t count = source_->read(rest, std::min(frames - done, slice_ - inSlice_));
            if (count == 0) break;
            for (float*& channel : rest) channel += count;
            done += count;
            inSlice_ = (inSlice_ + count) % slice_;
            if (inSlice_ == 0) skipFrames(*source_, gap_);
        }
        return done;
    }

    std::vector<std::string> warnings() const override { return {}; }

private:
    std::unique_ptr<AudioReader> source_;
    std::size_t slice_, gap_, inSlice_ = 0;
};

} // namespace

MaskingSample::MaskingSample(const Session& session, std::size_t songSamples, JobContext& job) {
    auto sources = sourcesOf(session.tracks, job.caches);
    for (Source& source : sources) {
        source.info.frames =
            std::min(source.info.frames, slices * sliceSeconds * static_cast<std::size_t>(source.info.sampleRateHz));
        source.open = [whole = source.open, songSamples](int rateHz, Warnings& findings) {
            return std::make_unique<Montage>(whole(rateHz, findings), songSamples);
        };
    }
    JobContext toldAlready = job.withOwnWarnings();
    features_ = analyse(sources, session.model, KeepSpectra::always, toldAlready);
}

MaskingStudy MaskingSample::study(const Session& session, std::span<const FaderTravel> travels, double masterDb,
                                  JobContext& job) const {
    MixerState mixer = mixerStateOf(session);
    for (std::size_t i = 0; i < travels.size(); ++i) mixer.strips[i].gainDb = travels[i].meanDb + masterDb;
    return studyMasking(session.model, features_, findActivity(features_, rolesOf(session.tracks)), mixer, job);
}

} // namespace poise
