// Vector maths for the auditory kernels. Highway compiles it once for each instruction set, hence the guard.
#if defined(POISE_PACK_MATH_H) == defined(HWY_TARGET_TOGGLE)
#ifdef POISE_PACK_MATH_H
#undef POISE_PACK_MATH_H
#else
#define POISE_PACK_MATH_H
#endif

#include "models/auditory/pack.h"

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<float, Pack::lanes>;
using Vec = hn::Vec<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());

HWY_INLINE Vec all(float value) {
    return hn::Set(Tag(), value);
}

HWY_INLINE Vec load(const Pack& pack, std::size_t lane) {
    return hn::Load(Tag(), &pack.at[lane]);
}

HWY_INLINE void store(Vec value, Pack& pack, std::size_t lane) {
    hn::Store(value, Tag(), &pack.at[lane]);
}

/// Highway's Log returns nonsense for zero, so this takes anything less as 1e-30.
HWY_INLINE Vec logOf(Vec x) {
    return hn::Log(Tag(), hn::Max(x, all(1e-30F)));
}

HWY_INLINE Vec expOf(Vec x) {
    return hn::Exp(Tag(), hn::Clamp(x, all(-80.0F), all(80.0F)));
}

HWY_INLINE Vec powOf(Vec base, Vec exponent) {
    return expOf(exponent * logOf(base));
}

/// Floored at -100 dB.
HWY_INLINE Vec decibelsOf(Vec power) {
    return hn::Max(all(4.3429448F) * logOf(power), all(-100.0F));
}

/// The sum of `weight(k) * packs[k]`. Two chains hide the latency of the additions.
template <class Weight>
HWY_INLINE Vec weightedSum(const Pack* packs, std::size_t count, std::size_t lane, Weight weight) {
    Vec even = all(0.0F);
    Vec odd = even;
    std::size_t k = 0;
    for (; k + 2 <= count; k += 2) {
        even = hn::MulAdd(weight(k), load(packs[k], lane), even);
        odd = hn::MulAdd(weight(k + 1), load(packs[k + 1], lane), odd);
    }
    if (k < count) even = hn::MulAdd(weight(k), load(packs[k], lane), even);
    return even + odd;
}

} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
