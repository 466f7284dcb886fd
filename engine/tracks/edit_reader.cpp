#include "engine/tracks/edit_reader.h"

#include "engine/io/reader_adapters.h"
#include "models/audio_block.h"
#include "models/dsp/vector_ops.h"

#include <cmath>

namespace poise {
namespace {

std::size_t framesIn(double seconds, int sampleRateHz) {
    return static_cast<std::size_t>(std::llround(seconds * sampleRateHz));
}

AudioInfo infoAfterEnvelope(const AudioInfo& info, const Envelope& envelope) {
    AudioInfo after = envelope.pan ? info.withLayout(defaultLayout(2)) : info;
    // Its samples no longer lie on the steps of the file's integers.
    if (envelope != Envelope{}) after.coding = std::max(after.coding, Coding::floating);
    return after;
}

class EnvelopeReader final : public AudioReader {
public:
    EnvelopeReader(std::unique_ptr<AudioReader> source, Envelope envelope, double startSeconds)
        : AudioReader(infoAfterEnvelope(source->info(), envelope)),
          source_(envelope.pan ? atMostStereo(std::move(source)) : std::move(source)), envelope_(std::move(envelope)),
          position_(framesIn(startSeconds, info().sampleRateHz)), scratch_(envelope_.pan ? 3 : 0, scratchFrames) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        const auto inputs = channels.first(source_->info().channels());
        const std::size_t count = source_->read(inputs, frames);
        if (!envelope_.gain.empty())
            for (float* channel : inputs) applyCurve(envelope_.gain, info().sampleRateHz, position_, {channel, count});
        for (std::size_t at = 0; envelope_.pan && at < count; at += scratchFrames)
            pan(*envelope_.pan, channels, at, std::min(count - at, scratchFrames));
        position_ += count;
        return count;
    }

    void startAt(std::size_t frame) override {
        source_->startAt(frame);
        position_ += frame;
    }

    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    static constexpr std::size_t scratchFrames = 2048;

    void pan(const StereoGains& gains, std::span<float* const> channels, std::size_t at, std::size_t frames) {
        std::copy_n(channels[0] + at, frames, scratch_[0]);
        std::copy_n(channels[source_->info().channels() - 1] + at, frames, scratch_[1]);
        const std::span path(scratch_[2], frames);
        for (std::size_t to = 0; to < 2; ++to) {
            std::fill_n(channels[to] + at, frames, 0.0F);
            for (std::size_t from = 0; from < 2; ++from) {
                const GainCurve& curve = gains[to][from];
                if (curve.size() == 1 && curve.front().gain == 0.0) continue;
                std::copy_n(scratch_[from], frames, path.data());
                applyCurve(curve, info().sampleRateHz, position_ + at, path);
                addScaled(path, 1.0F, channels[to] + at);
            }
        }
    }

    std::unique_ptr<AudioReader> source_;
    Envelope envelope_;
    std::size_t position_;
    AudioBuffer scratch_; ///< The left input, the right, and one of them on its way to an output.
};

} // namespace

std::unique_ptr<AudioReader> withEnvelope(std::unique_ptr<AudioReader> source, const Envelope& envelope,
                                          double startSeconds) {
    if (envelope == Envelope{}) return source;
    return std::make_unique<EnvelopeReader>(std::move(source), envelope, startSeconds);
}

std::unique_ptr<AudioReader> withEdit(std::unique_ptr<AudioReader> source, const ClipEdit& edit) {
    if (edit == ClipEdit{}) return source;
    const AudioInfo after = infoAfterEdit(source->info(), edit);
    const std::size_t first = framesIn(edit.offsetSeconds / edit.speed, after.sampleRateHz);
    // A length that is only a guess must not cut the audio short.
    const bool hasEnd = edit.seconds || source->info().exactLength;
    source = atSpeed(std::move(source), edit.speed);
    constexpr double daySeconds = 24 * 3600.0;
    source = excerptOf(std::move(source), first, hasEnd ? after.frames : framesIn(daySeconds, after.sampleRateHz));
    return withEnvelope(std::move(source), edit.envelope, 0.0);
}

AudioInfo infoAfterEdit(const AudioInfo& info, const ClipEdit& edit) {
    AudioInfo after = infoAfterEnvelope(info, edit.envelope);
    const double fileSeconds = static_cast<double>(info.frames) / info.sampleRateHz;
    const double restSeconds = std::max(0.0, fileSeconds - edit.offsetSeconds) / edit.speed;
    const double seconds = edit.seconds.value_or(restSeconds);
    after.frames = framesIn(info.exactLength ? std::min(seconds, restSeconds) : seconds, info.sampleRateHz);
    after.exactLength = info.exactLength && edit.speed == 1.0;
    return after;
}

} // namespace poise
