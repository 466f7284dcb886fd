#include "engine/io/reader_adapters.h"

#include "models/audio_block.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

#include <soxr.h>

#include <numbers>
#include <numeric>
#include <utility>

namespace poise {
namespace {

constexpr std::size_t stepFrames = 2048;

AudioInfo ofLength(std::size_t frames, AudioInfo info) {
    info.frames = frames;
    return info;
}

AudioInfo atRate(AudioInfo info, int sourceRateHz, int sampleRateHz) {
    info.frames = info.frames * static_cast<std::size_t>(sampleRateHz) / static_cast<std::size_t>(sourceRateHz);
    info.exactLength = false;
    info.sampleRateHz = sampleRateHz;
    return info;
}

class Resampler final : public AudioReader {
public:
    /// The source is played as if it had `sourceRateHz`.
    Resampler(std::unique_ptr<AudioReader> source, int sourceRateHz, int sampleRateHz)
        : AudioReader(atRate(source->info(), sourceRateHz, sampleRateHz)), source_(std::move(source)),
          sourceRateHz_(sourceRateHz), input_(info().channels(), stepFrames) {
        const auto planar = soxr_io_spec(SOXR_FLOAT32_S, SOXR_FLOAT32_S);
        const auto quality = soxr_quality_spec(SOXR_HQ, 0);
        const auto oneThread = soxr_runtime_spec(1);
        soxr_error_t error = nullptr;
        soxr_.reset(soxr_create(sourceRateHz, sampleRateHz, static_cast<unsigned>(info().channels()), &error, &planar,
                                &quality, &oneThread));
        check(error);
    }

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        std::vector<float*> in(channels.size());
        std::vector<float*> out(channels.size());
        std::size_t done = 0;
        while (done < frames) {
            if (used_ == available_) {
                available_ = source_->read(input_.channels(), stepFrames);
                used_ = 0;
            }
            for (std::size_t c = 0; c < channels.size(); ++c) {
                in[c] = input_[c] + used_;
                out[c] = channels[c] + done;
            }
            const bool draining = available_ == 0;
            std::size_t taken = 0;
            std::size_t made = 0;
            check(soxr_process(soxr_.get(), draining ? nullptr : in.data(), available_ - used_, &taken, out.data(),
                               frames - done, &made));
            used_ += taken;
            done += made;
            if (draining && made == 0) break;
        }
        return done;
    }

    /// From a moment at which both rates have a sample, and early enough for the filter to fill.
    void startAt(std::size_t frame) override {
        const auto ownRate = static_cast<std::size_t>(info().sampleRateHz);
        const auto sourceRate = static_cast<std::size_t>(sourceRateHz_);
        const std::size_t meetingsPerSecond = std::gcd(ownRate, sourceRate);
        const std::size_t meetings = (frame - std::min(frame, ownRate / 10)) * meetingsPerSecond / ownRate;
        source_->startAt(meetings * sourceRate / meetingsPerSecond);
        skipFrames(*this, frame - meetings * ownRate / meetingsPerSecond);
    }

    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    static void check(soxr_error_t error) {
        if (error) throw std::runtime_error(std::string("resampling failed: ") + error);
    }

    std::unique_ptr<AudioReader> source_;
    int sourceRateHz_;
    std::unique_ptr<soxr, decltype(&soxr_delete)> soxr_{nullptr, soxr_delete};
    AudioBuffer input_;
    std::size_t available_ = 0, used_ = 0;
};

/// A path from one of a reader's channels to one of another's.
struct Route {
    std::size_t from, to;
    float gain;
};

std::vector<Route> routesBetween(const ChannelLayout& from, const ChannelLayout& to) {
    std::vector<Route> routes;
    const auto add = [&](std::size_t channel, Speaker speaker, float gain) {
        const auto found = std::ranges::find(to, speaker);
        if (found != to.end() && gain != 0.0F)
            routes.push_back({channel, static_cast<std::size_t>(found - to.begin()), gain});
        return found != to.end();
    };
    for (std::size_t c = 0; c < from.size(); ++c) {
        if (add(c, from[c], 1.0F)) continue;
        add(c, Speaker::left, downmixGains(from[c])[0]);
        add(c, Speaker::right, downmixGains(from[c])[1]);
    }
    return routes;
}

class Router final : public AudioReader {
public:
    Router(std::unique_ptr<AudioReader> source, std::vector<Route> routes, const ChannelLayout& to)
        : AudioReader(source->info().withLayout(to)), source_(std::move(source)), routes_(std::move(routes)),
          input_(source_->info().channels(), stepFrames) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        for (float* channel : channels) std::fill_n(channel, frames, 0.0F);
        std::size_t done = 0;
        while (done < frames) {
            const std::size_t count = source_->read(input_.channels(), std::min(frames - done, stepFrames));
            if (count == 0) break;
            for (const Route& route : routes_)
                addScaled({input_[route.from], count}, route.gain, channels[route.to] + done);
            done += count;
        }
        return done;
    }

    void startAt(std::size_t frame) override { source_->startAt(frame); }
    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    std::unique_ptr<AudioReader> source_;
    std::vector<Route> routes_;
    AudioBuffer input_;
};

class Pair final : public AudioReader {
public:
    Pair(std::unique_ptr<AudioReader> left, std::unique_ptr<AudioReader> right)
        : AudioReader((left->info().frames > right->info().frames ? left : right)->info().withLayout(defaultLayout(2))),
          left_(std::move(left)), right_(std::move(right)) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        const std::size_t fromLeft = readPadded(*left_, channels.first(1), frames);
        return std::max(fromLeft, readPadded(*right_, channels.last(1), frames));
    }

    void startAt(std::size_t frame) override {
        left_->startAt(frame);
        right_->startAt(frame);
    }

    std::vector<std::string> warnings() const override {
        auto all = left_->warnings();
        std::ranges::move(right_->warnings(), std::back_inserter(all));
        return all;
    }

private:
    std::unique_ptr<AudioReader> left_, right_;
};

class Delay final : public AudioReader {
public:
    Delay(std::size_t frames, std::unique_ptr<AudioReader> source)
        : AudioReader(ofLength(frames + source->info().frames, source->info())), source_(std::move(source)),
          silenceLeft_(frames) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        const std::size_t silent = std::min(frames, silenceLeft_);
        silenceLeft_ -= silent;
        std::vector<float*> rest;
        for (float* channel : channels) rest.push_back(std::fill_n(channel, silent, 0.0F));
        return silent + source_->read(rest, frames - silent);
    }

    void startAt(std::size_t frame) override {
        const std::size_t silent = std::min(frame, silenceLeft_);
        silenceLeft_ -= silent;
        source_->startAt(frame - silent);
    }

    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    std::unique_ptr<AudioReader> source_;
    std::size_t silenceLeft_;
};

class Trimmer final : public AudioReader {
public:
    Trimmer(std::unique_ptr<AudioReader> source, std::size_t first, std::size_t frames)
        : AudioReader(ofLength(frames, source->info())), source_(std::move(source)), first_(first),
          framesLeft_(frames) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        if (first_ > 0) source_->startAt(std::exchange(first_, 0));
        const std::size_t count = source_->read(channels, std::min(frames, framesLeft_));
        framesLeft_ -= count;
        return count;
    }

    void startAt(std::size_t frame) override {
        frame = std::min(frame, framesLeft_);
        first_ += frame;
        framesLeft_ -= frame;
    }

    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    std::unique_ptr<AudioReader> source_;
    std::size_t first_, framesLeft_;
};

class Amplifier final : public AudioReader {
public:
    Amplifier(std::unique_ptr<AudioReader> source, double gainDb)
        : AudioReader(source->info()), source_(std::move(source)), gain_(static_cast<float>(dbToAmplitude(gainDb))) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        const std::size_t count = source_->read(channels, frames);
        for (float* channel : channels) scale({channel, count}, gain_, channel);
        return count;
    }

    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    std::unique_ptr<AudioReader> source_;
    float gain_;
};

class CheckpointReader final : public AudioReader {
public:
    CheckpointReader(std::unique_ptr<AudioReader> source, std::function<void()> checkpoint)
        : AudioReader(source->info()), source_(std::move(source)), checkpoint_(std::move(checkpoint)) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        constexpr std::size_t framesBetweenCalls = 1U << 15U;
        if ((sinceCall_ += frames) >= framesBetweenCalls) {
            sinceCall_ = 0;
            checkpoint_();
        }
        return source_->read(channels, frames);
    }

    void startAt(std::size_t frame) override { source_->startAt(frame); }
    std::vector<std::string> warnings() const override { return source_->warnings(); }

private:
    std::unique_ptr<AudioReader> source_;
    std::function<void()> checkpoint_;
    std::size_t sinceCall_ = 0;
};

} // namespace

std::unique_ptr<AudioReader> withCheckpoint(std::unique_ptr<AudioReader> source,
                                            const std::function<void()>& checkpoint) {
    if (!checkpoint) return source;
    return std::make_unique<CheckpointReader>(std::move(source), checkpoint);
}

std::unique_ptr<AudioReader> resampled(std::unique_ptr<AudioReader> source, int sampleRateHz) {
    const int ownRateHz = source->info().sampleRateHz;
    if (ownRateHz == sampleRateHz) return source;
    return std::make_unique<Resampler>(std::move(source), ownRateHz, sampleRateHz);
}

std::unique_ptr<AudioReader> atSpeed(std::unique_ptr<AudioReader> source, double speed) {
    const int ownRateHz = source->info().sampleRateHz;
    const auto playedRateHz = static_cast<int>(std::lround(ownRateHz * speed));
    if (playedRateHz == ownRateHz) return source;
    return std::make_unique<Resampler>(std::move(source), playedRateHz, ownRateHz);
}

std::unique_ptr<AudioReader> routed(std::unique_ptr<AudioReader> source, const ChannelLayout& from,
                                    const ChannelLayout& to) {
    if (from == to) return source;
    return std::make_unique<Router>(std::move(source), routesBetween(from, to), to);
}

std::unique_ptr<AudioReader> atMostStereo(std::unique_ptr<AudioReader> source) {
    const ChannelLayout layout = source->info().layout;
    return routed(std::move(source), layout, layout.size() <= 2 ? layout : defaultLayout(2));
}

std::unique_ptr<AudioReader> foldedToMono(std::unique_ptr<AudioReader> source) {
    if (source->info().channels() == 1) return source;
    constexpr float gain = std::numbers::sqrt2_v<float> / 2.0F;
    std::vector<Route> routes{{.from = 0, .to = 0, .gain = gain}, {.from = 1, .to = 0, .gain = gain}};
    return std::make_unique<Router>(atMostStereo(std::move(source)), std::move(routes), defaultLayout(1));
}

std::unique_ptr<AudioReader> paired(std::unique_ptr<AudioReader> left, std::unique_ptr<AudioReader> right) {
    return std::make_unique<Pair>(std::move(left), std::move(right));
}

std::unique_ptr<AudioReader> delayedBy(std::size_t frames, std::unique_ptr<AudioReader> source) {
    if (frames == 0) return source;
    return std::make_unique<Delay>(frames, std::move(source));
}

std::unique_ptr<AudioReader> excerptOf(std::unique_ptr<AudioReader> source, std::size_t first, std::size_t frames) {
    return std::make_unique<Trimmer>(std::move(source), first, frames);
}

std::unique_ptr<AudioReader> amplified(std::unique_ptr<AudioReader> source, double gainDb) {
    return std::make_unique<Amplifier>(std::move(source), gainDb);
}

std::size_t countFrames(AudioReader& reader) {
    return skipFrames(reader, SIZE_MAX);
}

std::size_t skipFrames(AudioReader& reader, std::size_t frames) {
    AudioBuffer dropped(reader.info().channels(), stepFrames);
    std::size_t done = 0;
    while (const std::size_t count = reader.read(dropped.channels(), std::min(frames - done, stepFrames)))
        done += count;
    return done;
}

std::size_t readPadded(AudioReader& reader, std::span<float* const> channels, std::size_t frames) {
    const std::size_t count = reader.read(channels, frames);
    for (float* channel : channels) std::fill(channel + count, channel + frames, 0.0F);
    return count;
}

} // namespace poise
