#include "engine/tracks/high_pass_reader.h"

#include "engine/io/reader_adapters.h"
#include "models/dsp/high_pass.h"

namespace poise {
namespace {

class HighPassReader final : public AudioReader {
public:
    HighPassReader(std::unique_ptr<AudioReader> source, double cutoffHz)
        : AudioReader(source->info()), source_(std::move(source)),
          filters_(info().channels(), HighPass(cutoffHz, info().sampleRateHz)),
          settlingFrames_(static_cast<std::size_t>(HighPass::settlingSeconds(cutoffHz) * info().sampleRateHz)) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        const std::size_t count = source_->read(channels, frames);
        for (std::size_t c = 0; c < channels.size(); ++c) filters_[c].process({channels[c], count});
        return count;
    }

    void startAt(std::size_t frame) override {
        const std::size_t runIn = std::min(frame, settlingFrames_);
        source_->startAt(frame - runIn);
        skipFrames(*this, runIn);
    }

    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    std::unique_ptr<AudioReader> source_;
    std::vector<HighPass> filters_;
    std::size_t settlingFrames_;
};

} // namespace

std::unique_ptr<AudioReader> highPassed(std::unique_ptr<AudioReader> source, double cutoffHz) {
    if (cutoffHz == 0.0) return source;
    return std::make_unique<HighPassReader>(std::move(source), cutoffHz);
}

} // namespace poise
