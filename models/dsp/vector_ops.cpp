#include "models/dsp/vector_ops.h"

#include <algorithm>
#include <numeric>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/dsp/vector_ops.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::ScalableTag<float> wide;
constexpr hn::CappedTag<float, 1> single;
constexpr std::size_t lanes = hn::MaxLanes(wide);

/// Calls `visit(d, index)` for each whole vector and then for each sample that is left.
template <class Visit>
HWY_INLINE void forEach(std::size_t count, Visit visit) {
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) visit(wide, i);
    for (; i < count; ++i) visit(single, i);
}

/// Folds `term(d, index)` with `merge`, whose identity is zero. Two chains hide the latency of `merge`.
template <class Term, class Merge, class Across>
HWY_INLINE float fold(std::size_t count, Term term, Merge merge, Across across) {
    auto even = hn::Zero(wide);
    auto odd = hn::Zero(wide);
    std::size_t i = 0;
    for (; i + 2 * lanes <= count; i += 2 * lanes) {
        even = merge(even, term(wide, i));
        odd = merge(odd, term(wide, i + lanes));
    }
    auto total = hn::Set(single, hn::GetLane(across(merge(even, odd))));
    for (; i < count; ++i) total = merge(total, term(single, i));
    return hn::GetLane(total);
}

template <class Term>
HWY_INLINE float sumTerms(std::size_t count, Term term) {
    return fold(
        count, term, [](auto a, auto b) HWY_ATTR { return hn::Add(a, b); },
        [](auto v) HWY_ATTR { return hn::SumOfLanes(wide, v); });
}

float peakKernel(const float* x, std::size_t count) {
    return fold(
        count, [x](auto d, std::size_t i) HWY_ATTR { return hn::Abs(hn::LoadU(d, x + i)); },
        [](auto a, auto b) HWY_ATTR { return hn::Max(a, b); }, [](auto v) HWY_ATTR { return hn::MaxOfLanes(wide, v); });
}

float sumKernel(const float* x, std::size_t count) {
    return sumTerms(count, [x](auto d, std::size_t i) HWY_ATTR { return hn::LoadU(d, x + i); });
}

float dotKernel(const float* a, const float* b, std::size_t count) {
    return sumTerms(count, [a, b](auto d, std::size_t i)
                               HWY_ATTR { return hn::Mul(hn::LoadU(d, a + i), hn::LoadU(d, b + i)); });
}

/// Four outputs at a time, which share the loads of the taps.
void decimateKernel(std::span<const float> taps, const float* input, std::size_t step, std::span<float> outputs) {
    const std::size_t whole = taps.size() - taps.size() % lanes;
    const auto total = [&](auto sum, const float* samples) HWY_ATTR {
        return std::inner_product(taps.data() + whole, taps.data() + taps.size(), samples + whole,
                                  hn::GetLane(hn::SumOfLanes(wide, sum)));
    };
    std::size_t done = 0;
    for (; done + 4 <= outputs.size(); done += 4) {
        const float* samples = input + done * step;
        auto first = hn::Zero(wide);
        auto second = first;
        auto third = first;
        auto fourth = first;
        for (std::size_t i = 0; i < whole; i += lanes) {
            const auto tap = hn::LoadU(wide, &taps[i]);
            first = hn::MulAdd(tap, hn::LoadU(wide, samples + i), first);
            second = hn::MulAdd(tap, hn::LoadU(wide, samples + step + i), second);
            third = hn::MulAdd(tap, hn::LoadU(wide, samples + 2 * step + i), third);
            fourth = hn::MulAdd(tap, hn::LoadU(wide, samples + 3 * step + i), fourth);
        }
        outputs[done] = total(first, samples);
        outputs[done + 1] = total(second, samples + step);
        outputs[done + 2] = total(third, samples + 2 * step);
        outputs[done + 3] = total(fourth, samples + 3 * step);
    }
    for (; done < outputs.size(); ++done) outputs[done] = dotKernel(taps.data(), input + done * step, taps.size());
}

Sums sumsKernel(const float* a, const float* b, std::size_t count) {
    const auto add = [a, b](auto d, std::size_t i, auto& sum, auto& dot, auto& peak) HWY_ATTR {
        const auto x = hn::LoadU(d, a + i);
        sum = hn::Add(sum, x);
        dot = hn::MulAdd(x, hn::LoadU(d, b + i), dot);
        peak = hn::Max(peak, hn::Abs(x));
    };
    auto evenSum = hn::Zero(wide);
    auto evenDot = evenSum;
    auto evenPeak = evenSum;
    auto oddSum = evenSum;
    auto oddDot = evenSum;
    auto oddPeak = evenSum;
    std::size_t i = 0;
    for (; i + 2 * lanes <= count; i += 2 * lanes) {
        add(wide, i, evenSum, evenDot, evenPeak);
        add(wide, i + lanes, oddSum, oddDot, oddPeak);
    }
    auto sum = hn::Set(single, hn::GetLane(hn::SumOfLanes(wide, hn::Add(evenSum, oddSum))));
    auto dot = hn::Set(single, hn::GetLane(hn::SumOfLanes(wide, hn::Add(evenDot, oddDot))));
    auto peak = hn::Set(single, hn::GetLane(hn::MaxOfLanes(wide, hn::Max(evenPeak, oddPeak))));
    for (; i < count; ++i) add(single, i, sum, dot, peak);
    return {hn::GetLane(sum), hn::GetLane(dot), hn::GetLane(peak)};
}

void addPannedKernel(const float* in, std::size_t count, std::array<float, 2> gains, float* left, float* right) {
    forEach(count, [=](auto d, std::size_t i) HWY_ATTR {
        const auto x = hn::LoadU(d, in + i);
        hn::StoreU(hn::MulAdd(hn::Set(d, gains[0]), x, hn::LoadU(d, left + i)), d, left + i);
        hn::StoreU(hn::MulAdd(hn::Set(d, gains[1]), x, hn::LoadU(d, right + i)), d, right + i);
    });
}

void addScaledKernel(const float* in, std::size_t count, float gain, float* out) {
    forEach(count, [=](auto d, std::size_t i) HWY_ATTR {
        hn::StoreU(hn::MulAdd(hn::Set(d, gain), hn::LoadU(d, in + i), hn::LoadU(d, out + i)), d, out + i);
    });
}

/// Each sample of `out` is loaded and stored once, however many lines there are.
template <class... Lines>
HWY_INLINE void addRampedLines(std::size_t at, std::span<float> out, Lines... lines) {
    const auto add = [=](auto d, auto steps, std::size_t i) HWY_ATTR {
        auto sum = hn::LoadU(d, out.data() + i);
        const auto addLine = [&](const RampedLine& line) HWY_ATTR {
            const auto gain = hn::MulAdd(steps, hn::Set(d, line.slope), hn::Set(d, line.start));
            sum = hn::MulAdd(gain, hn::LoadU(d, line.samples + i), sum);
        };
        (addLine(lines), ...);
        hn::StoreU(sum, d, out.data() + i);
    };
    std::size_t i = 0;
    auto steps = hn::Iota(wide, static_cast<float>(at + 1));
    for (; i + lanes <= out.size(); i += lanes, steps = hn::Add(steps, hn::Set(wide, lanes))) add(wide, steps, i);
    for (; i < out.size(); ++i) add(single, hn::Set(single, static_cast<float>(at + i + 1)), i);
}

void addRampedKernel(std::span<const RampedLine> lines, std::size_t at, std::span<float> out) {
    for (; lines.size() >= 4; lines = lines.subspan(4)) addRampedLines(at, out, lines[0], lines[1], lines[2], lines[3]);
    for (const RampedLine& line : lines) addRampedLines(at, out, line);
}

void copySaneKernel(const float* in, std::size_t count, float offset, float* out) {
    forEach(count, [=](auto d, std::size_t i) HWY_ATTR {
        const auto x = hn::LoadU(d, in + i);
        const auto sane = hn::IfThenElseZero(hn::Lt(hn::Abs(x), hn::Set(d, 1e6F)), x);
        hn::StoreU(hn::Sub(sane, hn::Set(d, offset)), d, out + i);
    });
}

void squaredMagnitudesKernel(const float* pairs, std::size_t count, float* out) {
    forEach(count, [=](auto d, std::size_t i) HWY_ATTR {
        auto real = hn::Zero(d);
        auto imaginary = hn::Zero(d);
        hn::LoadInterleaved2(d, pairs + 2 * i, real, imaginary);
        hn::StoreU(hn::Add(hn::Mul(real, real), hn::Mul(imaginary, imaginary)), d, out + i);
    });
}

void scaleKernel(const float* in, std::size_t count, float gain, float* out) {
    forEach(count, [=](auto d, std::size_t i)
                       HWY_ATTR { hn::StoreU(hn::Mul(hn::Set(d, gain), hn::LoadU(d, in + i)), d, out + i); });
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {

HWY_EXPORT(peakKernel);
HWY_EXPORT(sumKernel);
HWY_EXPORT(dotKernel);
HWY_EXPORT(decimateKernel);
HWY_EXPORT(sumsKernel);
HWY_EXPORT(addPannedKernel);
HWY_EXPORT(addScaledKernel);
HWY_EXPORT(addRampedKernel);
HWY_EXPORT(copySaneKernel);
HWY_EXPORT(squaredMagnitudesKernel);
HWY_EXPORT(scaleKernel);

float peakOf(std::span<const float> samples) noexcept {
    return HWY_DYNAMIC_DISPATCH(peakKernel)(samples.data(), samples.size());
}

float sumOf(std::span<const float> samples) noexcept {
    return HWY_DYNAMIC_DISPATCH(sumKernel)(samples.data(), samples.size());
}

float dot(std::span<const float> a, const float* b) noexcept {
    return HWY_DYNAMIC_DISPATCH(dotKernel)(a.data(), b, a.size());
}

void decimate(std::span<const float> taps, const float* input, std::size_t step, std::span<float> outputs) noexcept {
    HWY_DYNAMIC_DISPATCH(decimateKernel)(taps, input, step, outputs);
}

Sums sumsOf(std::span<const float> a, const float* b) noexcept {
    return HWY_DYNAMIC_DISPATCH(sumsKernel)(a.data(), b, a.size());
}

void addPanned(std::span<const float> in, std::array<float, 2> gains, float* left, float* right) noexcept {
    HWY_DYNAMIC_DISPATCH(addPannedKernel)(in.data(), in.size(), gains, left, right);
}

void addScaled(std::span<const float> in, float gain, float* out) noexcept {
    HWY_DYNAMIC_DISPATCH(addScaledKernel)(in.data(), in.size(), gain, out);
}

void addRamped(std::span<const float> in, const Ramp& ramp, std::size_t at, float* out) noexcept {
    const RampedLine line{in.data(), ramp.start, ramp.slope};
    addRamped({&line, 1}, at, {out, in.size()});
}

void addRamped(std::span<const RampedLine> lines, std::size_t at, std::span<float> out) noexcept {
    HWY_DYNAMIC_DISPATCH(addRampedKernel)(lines, at, out);
}

void copySane(std::span<const float> in, float offset, float* out) noexcept {
    HWY_DYNAMIC_DISPATCH(copySaneKernel)(in.data(), in.size(), offset, out);
}

void squaredMagnitudes(std::span<const float> pairs, float* out) noexcept {
    HWY_DYNAMIC_DISPATCH(squaredMagnitudesKernel)(pairs.data(), pairs.size() / 2, out);
}

void scale(std::span<const float> in, float gain, float* out) noexcept {
    HWY_DYNAMIC_DISPATCH(scaleKernel)(in.data(), in.size(), gain, out);
}

} // namespace poise
#endif
