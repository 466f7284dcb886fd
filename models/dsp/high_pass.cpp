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
        HighPass::Column sum;
        const auto add = [&sum](const HighPass::Column& column, float value) {
            for (std::size_t i = 0; i < HighPass::stride; ++i) sum.output[i] += value * column.output[i];
            for (std::size_t i = 0; i < HighPass::order; ++i) sum.nextState[i] += value * column.nextState[i];
        };
        for (std::size_t i = 0; i < HighPass::stride; ++i) add(matrix.ofInput[i], samples[first + i]);
        for (std::size_t i = 0; i < HighPass::order; ++i) add(matrix.ofState[i], state[i]);
        std::ranges::copy(sum.output, &samples[first]);
        std::copy_n(sum.nextState.begin(), state.size(), state.begin());
        if (std::ranges::all_of(state, [](float value) { return std::abs(value) < faintestState; })) state = {};
    }
}
#else
void filterStrides(const HighPass::Matrix& matrix, HighPass::State& state, std::span<float> samples) {
    const hn::CappedTag<float, HighPass::stride> d;
    auto now = hn::LoadDup128(d, state.data());
    for (std::size_t first = 0; first < samples.size(); first += HighPass::stride) {
        float* const input = &samples[first];
        // The state comes last and in two pairs, as each stride must wait for it.
        const auto product = [&](auto part, std::size_t row) HWY_ATTR {
            const auto ofInput = [&](std::size_t i) HWY_ATTR { return hn::Load(d, &(matrix.ofInput[i].*part)[row]); };
            const auto ofState = [&](std::size_t i) HWY_ATTR { return hn::Load(d, &(matrix.ofState[i].*part)[row]); };
            auto even = hn::Mul(hn::Set(d, input[0]), ofInput(0));
            auto odd = hn::Mul(hn::Set(d, input[1]), ofInput(1));
            for (std::size_t i = 2; i < HighPass::stride; i += 2) {
                even = hn::MulAdd(hn::Set(d, input[i]), ofInput(i), even);
                odd = hn::MulAdd(hn::Set(d, input[i + 1]), ofInput(i + 1), odd);
            }
            even = hn::MulAdd(hn::Broadcast<0>(now), ofState(0), hn::MulAdd(hn::Broadcast<2>(now), ofState(2), even));
            odd = hn::MulAdd(hn::Broadcast<1>(now), ofState(1), hn::MulAdd(hn::Broadcast<3>(now), ofState(3), odd));
            return hn::Add(even, odd);
        };
        const auto next = product(&HighPass::Column::nextState, 0);
        const auto early = product(&HighPass::Column::output, 0);
        if constexpr (hn::MaxLanes(d) < HighPass::stride)
            hn::StoreU(product(&HighPass::Column::output, hn::Lanes(d)), d, input + hn::Lanes(d));
        hn::StoreU(early, d, input);
        now = next;
        if (hn::AllTrue(d, hn::Lt(hn::Abs(now), hn::Set(d, faintestState)))) now = hn::Zero(d);
    }
    HighPass::Column last;
    hn::Store(now, d, last.nextState.data());
    std::copy_n(last.nextState.begin(), state.size(), state.begin());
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
    HighPass::Column column;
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
        column.output[i] = static_cast<float>(sample);
    }
    for (std::size_t i = 0; i < column.nextState.size(); ++i)
        column.nextState[i] = static_cast<float>(state[i % HighPass::order]);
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
