#include "models/dsp/high_pass.h"

#include "models/dsp/denormals.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/dsp/high_pass.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// A state that has rung down to this is cleared, so that silence comes out as silence.
constexpr float faintestState = 1e-12F;

#if HWY_TARGET == HWY_SCALAR
void filterStrides(const HighPass::Matrix& matrix, HighPass::State& state, std::span<float> samples) {
    for (std::size_t first = 0; first < samples.size(); first += HighPass::stride) {
        HighPass::Column sum{};
        const auto add = [&sum](const HighPass::Column& column, float value) {
            for (std::size_t row = 0; row < sum.size(); ++row) sum[row] += value * column[row];
        };
        for (std::size_t i = 0; i < HighPass::stride; ++i) add(matrix.ofInput[i], samples[first + i]);
        for (std::size_t i = 0; i < HighPass::order; ++i) add(matrix.ofState[i], state[i]);
        std::copy_n(sum.begin(), HighPass::stride, &samples[first]);
        std::copy_n(&sum[HighPass::stride], state.size(), state.begin());
        if (std::ranges::all_of(state, [](float value) { return std::abs(value) < faintestState; })) state = {};
    }
}
#else
constexpr hn::CappedTag<float, 8> rows;
constexpr hn::FixedTag<float, HighPass::order> four;
using Rows = hn::Vec<decltype(rows)>;

/// One vector of the matrix's product, from `row` on. Each 128 bits of `state` hold the whole state.
template <std::size_t row>
HWY_INLINE Rows product(const HighPass::Matrix& matrix, const float* input, Rows state) {
    constexpr std::size_t inputs = std::min(row + hn::MaxLanes(rows), HighPass::stride); // Later ones have no effect.
    const auto load = [](const HighPass::Column& column) HWY_ATTR { return hn::Load(rows, &column[row]); };
    auto even = hn::Mul(hn::Set(rows, input[0]), load(matrix.ofInput[0]));
    auto odd = hn::Mul(hn::Set(rows, input[1]), load(matrix.ofInput[1]));
    HWY_UNROLL(6)
    for (std::size_t i = 2; i < inputs; i += 2) {
        even = hn::MulAdd(hn::Set(rows, input[i]), load(matrix.ofInput[i]), even);
        odd = hn::MulAdd(hn::Set(rows, input[i + 1]), load(matrix.ofInput[i + 1]), odd);
    }
    // The state comes last, as each stride must wait for it.
    even = hn::MulAdd(hn::Broadcast<0>(state), load(matrix.ofState[0]), even);
    odd = hn::MulAdd(hn::Broadcast<1>(state), load(matrix.ofState[1]), odd);
    even = hn::MulAdd(hn::Broadcast<2>(state), load(matrix.ofState[2]), even);
    odd = hn::MulAdd(hn::Broadcast<3>(state), load(matrix.ofState[3]), odd);
    return hn::Add(even, odd);
}

/// In place. Returns the next state.
HWY_INLINE Rows filterStride(const HighPass::Matrix& matrix, float* samples, Rows state) {
    const Rows first = product<0>(matrix, samples, state);
    const Rows last = product<8>(matrix, samples, state);
#if HWY_MAX_BYTES > 16
    hn::StoreU(hn::LowerHalf(four, last), four, samples + 8);
    state = hn::ConcatUpperUpper(rows, last, last);
#else
    const Rows middle = product<4>(matrix, samples, state);
    state = product<HighPass::stride>(matrix, samples, state);
    hn::StoreU(middle, four, samples + 4);
    hn::StoreU(last, four, samples + 8);
#endif
    hn::StoreU(first, rows, samples);
    return state;
}

void filterStrides(const HighPass::Matrix& matrix, HighPass::State& state, std::span<float> samples) {
    auto now = hn::LoadDup128(rows, state.data());
    for (std::size_t first = 0; first < samples.size(); first += HighPass::stride) {
        now = filterStride(matrix, &samples[first], now);
        if (hn::AllTrue(rows, hn::Lt(hn::Abs(now), hn::Set(rows, faintestState)))) now = hn::Zero(rows);
    }
    std::array<float, hn::MaxLanes(rows)> lanes{};
    hn::StoreU(now, rows, lanes.data());
    std::copy_n(lanes.begin(), state.size(), state.begin());
}
#endif

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {
namespace {

/// Runs two state-variable sections for one stride (Zavalishin, The Art of VA Filter Design, chapter 4). Their states
/// are those of integrators, which single precision holds well however low the cutoff is.
HighPass::Column highPassResponse(double tuning, const std::array<double, HighPass::stride>& input,
                                  std::array<double, HighPass::order> state) noexcept {
    HighPass::Column column{};
    for (std::size_t i = 0; i < input.size(); ++i) {
        double sample = input[i];
        for (std::size_t pole = 0; pole < HighPass::order; pole += 2) {
            const double damping =
                2.0 * std::cos(std::numbers::pi * static_cast<double>(pole + 1) / (2 * HighPass::order));
            double& band = state[pole];
            double& low = state[pole + 1];
            sample = (sample - (damping + tuning) * band - low) / (1.0 + tuning * (damping + tuning));
            low += 2.0 * tuning * (band + tuning * sample);
            band += 2.0 * tuning * sample;
        }
        column[i] = static_cast<float>(sample);
    }
    for (std::size_t i = 0; i < state.size(); ++i) column[HighPass::stride + i] = static_cast<float>(state[i]);
    return column;
}

template <std::size_t size>
std::array<double, size> unitVector(std::size_t axis) noexcept {
    std::array<double, size> vector{};
    vector[axis] = 1.0;
    return vector;
}

} // namespace

HWY_EXPORT(filterStrides);

HighPass::HighPass(double cutoffHz, int sampleRateHz) noexcept {
    const double tuning = std::tan(std::numbers::pi * std::min(cutoffHz / sampleRateHz, 0.45));
    for (std::size_t i = 0; i < stride; ++i) matrix_.ofInput[i] = highPassResponse(tuning, unitVector<stride>(i), {});
    for (std::size_t i = 0; i < order; ++i) matrix_.ofState[i] = highPassResponse(tuning, {}, unitVector<order>(i));
}

void HighPass::process(std::span<float> samples) noexcept {
    const ScopedNoDenormals noDenormals;
    if (filled_ > 0) samples = continueStride(samples);
    const std::size_t whole = samples.size() - samples.size() % stride;
    HWY_DYNAMIC_DISPATCH(filterStrides)(matrix_, state_, samples.first(whole));
    if (whole < samples.size()) continueStride(samples.subspan(whole));
}

/// Filters as many samples as the current stride has room for, and returns the rest. The filter is causal, so the
/// samples that the stride still lacks have no effect on these.
std::span<float> HighPass::continueStride(std::span<float> samples) noexcept {
    const std::size_t count = std::min(samples.size(), stride - filled_);
    std::copy_n(samples.begin(), count, &input_[filled_]);
    auto output = input_;
    State next = state_;
    HWY_DYNAMIC_DISPATCH(filterStrides)(matrix_, next, output);
    std::copy_n(&output[filled_], count, samples.begin());
    filled_ = (filled_ + count) % stride;
    if (filled_ == 0) state_ = next;
    return samples.subspan(count);
}

double HighPass::powerGain(double hz, double cutoffHz) noexcept {
    return 1.0 / (1.0 + std::pow(cutoffHz / hz, 2 * order));
}

} // namespace poise
#endif
