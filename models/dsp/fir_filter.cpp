#include "models/dsp/fir_filter.h"

#include <fftw3.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <mutex>
#include <numbers>

namespace poise {
namespace {

/// FFTW's planner is not thread-safe. Its plans are.
std::mutex planner;

} // namespace

/// Between `samples` and `bins`, in which real and imaginary parts alternate. There and back multiplies by the size.
struct FirFilter::Transform {
    std::unique_ptr<float, void (*)(void*)> samples, bins;
    fftwf_plan forward, backward;

    explicit Transform(std::size_t size)
        : samples(fftwf_alloc_real(size), fftwf_free), bins(fftwf_alloc_real(size + 2), fftwf_free) {
        if (!samples || !bins) throw std::bad_alloc();
        // A measured plan would differ from run to run, and so would the last bits of every result.
        auto* complex = reinterpret_cast<fftwf_complex*>(bins.get());
        const std::scoped_lock lock(planner);
        forward = fftwf_plan_dft_r2c_1d(static_cast<int>(size), samples.get(), complex, FFTW_ESTIMATE);
        backward = fftwf_plan_dft_c2r_1d(static_cast<int>(size), complex, samples.get(), FFTW_ESTIMATE);
    }
    ~Transform() {
        const std::scoped_lock lock(planner);
        fftwf_destroy_plan(forward);
        fftwf_destroy_plan(backward);
    }
};

FirFilter::FirFilter(const std::function<double(double)>& gain, std::size_t order, std::size_t channels)
    : order_(order), size_(std::bit_ceil(2 * order)), step_(size_ - order),
      transform_(std::make_unique<Transform>(size_)), response_(size_ / 2 + 1),
      channels_(channels, {std::vector<float>(size_), std::vector<float>(step_)}) {
    // Sample the response, and cut its impulse response to length with a Hann window.
    float* samples = transform_->samples.get();
    float* bins = transform_->bins.get();
    const auto size = static_cast<double>(size_);
    for (std::size_t k = 0; k < response_.size(); ++k) {
        bins[2 * k] = static_cast<float>(gain(static_cast<double>(k) / size) / size);
        bins[2 * k + 1] = 0.0F;
    }
    fftwf_execute(transform_->backward);
    for (std::size_t n = 0; n < size_; ++n) {
        const double distance = static_cast<double>(std::min({n, size_ - n, order / 2})) / static_cast<double>(order);
        samples[n] *= static_cast<float>(std::pow(std::cos(std::numbers::pi * distance), 2.0) / size);
    }
    fftwf_execute(transform_->forward);
    for (std::size_t k = 0; k < response_.size(); ++k) response_[k] = bins[2 * k];
}

FirFilter::~FirFilter() = default;

void FirFilter::reset() noexcept {
    for (Channel& channel : channels_) {
        std::ranges::fill(channel.input, 0.0F);
        std::ranges::fill(channel.output, 0.0F);
        channel.filled = 0;
    }
}

void FirFilter::process(std::size_t channel, std::span<float> samples) noexcept {
    Channel& state = channels_[channel];
    while (!samples.empty()) {
        const std::size_t count = std::min(samples.size(), step_ - state.filled);
        std::copy_n(samples.begin(), count, &state.input[order_ + state.filled]);
        std::copy_n(&state.output[state.filled], count, samples.begin());
        samples = samples.subspan(count);
        state.filled += count;
        if (state.filled == step_) convolve(state);
    }
}

void FirFilter::convolve(Channel& channel) noexcept {
    channel.filled = 0;
    if (std::ranges::all_of(channel.input, [](float sample) { return sample == 0.0F; })) {
        std::ranges::fill(channel.output, 0.0F);
        return;
    }
    float* samples = transform_->samples.get();
    float* bins = transform_->bins.get();
    std::ranges::copy(channel.input, samples);
    fftwf_execute(transform_->forward);
    for (std::size_t k = 0; k < response_.size(); ++k) {
        bins[2 * k] *= response_[k];
        bins[2 * k + 1] *= response_[k];
    }
    fftwf_execute(transform_->backward);
    std::copy_n(samples + order_ / 2, step_, channel.output.begin());
    std::copy_n(&channel.input[step_], order_, channel.input.begin());
}

} // namespace poise
