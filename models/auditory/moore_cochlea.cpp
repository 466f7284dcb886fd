#include "models/auditory/moore_cochlea.h"

#include "models/dsp/decibels.h"

#include <algorithm>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "models/auditory/moore_cochlea.cpp"
#include <hwy/foreach_target.h>

#include "models/auditory/pack_math.h"

HWY_BEFORE_NAMESPACE();
namespace poise::HWY_NAMESPACE {
namespace {

using Filter = MooreCochlea::Filter;

/// The lower skirt flattens as the level in a component's ERB rises (3.48). Turns those powers into factors on the
/// slope.
void toSlopeFactors(std::span<Pack> powers) {
    constexpr float slopeAt1kHz = 30.20F;
    for (Pack& pack : powers)
        for (std::size_t lane = 0; lane < Pack::lanes; lane += lanes)
            store(all(1.0F) - all(0.35F / slopeAt1kHz) * (decibelsOf(load(pack, lane)) - all(51.0F)), pack, lane);
}

/// e to the -x, for x from 0 to 80, within 1 part in 100,000. The skirts take a thousand of them in every frame, and
/// this needs a third of the instructions of Highway's Exp. The polynomial is a least-squares fit to 2 to the f.
HWY_INLINE Vec quickDecay(Vec x) {
    const Vec exponent = x * all(-std::numbers::log2e_v<float>);
    const auto whole = hn::NearestInt(exponent);
    const Vec f = exponent - hn::ConvertTo(Tag(), whole);
    Vec power = all(0.00956051983F);
    power = hn::MulAdd(power, f, all(0.0559171228F));
    power = hn::MulAdd(power, f, all(0.240249817F));
    power = hn::MulAdd(power, f, all(0.693121958F));
    power = hn::MulAdd(power, f, all(0.99999919F));
    return hn::BitCast(Tag(), hn::BitCast(hn::RebindToSigned<Tag>(), power) + hn::ShiftLeft<23>(whole));
}

/// Adds to each source's excitation what passes the lower skirts, whose shapes all sources share.
void addLowerSkirts(std::span<const Filter> filters, std::span<const Pack> slopeFactors, std::span<const Pack> spectra,
                    float deepest, Pack* weights, Pack* excitation) {
    const std::size_t components = slopeFactors.size();
    const std::size_t sources = spectra.size() / components;
    for (std::size_t i = 0; i < filters.size(); ++i) {
        const std::span<const float> distances = filters[i].distancesBelow;
        const Vec upperSlope = all(filters[i].upperSlope);
        for (std::size_t lane = 0; lane < Pack::lanes; lane += lanes) {
            for (std::size_t k = 0; k < distances.size(); ++k) {
                const Vec slope = hn::Max(upperSlope * load(slopeFactors[k], lane), all(0.1F));
                const Vec x = hn::Min(slope * all(distances[k]), all(deepest));
                store((all(1.0F) + x) * quickDecay(x), weights[k], lane);
            }
            const auto weight = [=](std::size_t k) HWY_ATTR { return load(weights[k], lane); };
            for (std::size_t source = 0; source < sources; ++source) {
                Pack& sum = excitation[source * filters.size() + i];
                store(load(sum, lane) + weightedSum(&spectra[source * components], distances.size(), lane, weight), sum,
                      lane);
            }
        }
    }
}

/// The specific loudness of one excitation, over beta, by the ordinary rule (3.51) or the one above 100 dB (3.52).
struct Compression {
    Vec gain, offset, exponent, atSilence;

    Compression(const Filter& filter, Vec deciding) {
        const auto high = deciding > all(1e10F);
        gain = hn::IfThenElse(high, all(1.0F / 1.0707F), all(filter.gain));
        offset = hn::IfThenZeroElse(high, all(filter.a));
        exponent = hn::IfThenElse(high, all(0.2F), all(filter.alpha));
        atSilence = hn::IfThenZeroElse(high, all(filter.atSilence));
    }

    Vec operator()(Vec excitation) const { return powOf(hn::MulAdd(gain, excitation, offset), exponent) - atSilence; }
};

/// How loudness fades below a threshold.
HWY_INLINE Vec fade(Vec excitation, Vec threshold) {
    const Vec ratio = hn::Min(all(1.0F), (excitation + excitation) / (excitation + threshold));
    return ratio * hn::Sqrt(ratio);
}

HWY_INLINE Vec inSonesPerCam(const Filter& filter, Vec overBeta) {
    return all(filter.beta) * hn::Max(overBeta, all(0.0F));
}

void compressAlone(std::span<const Filter> filters, const Pack* excitation, Pack* specific) {
    for (std::size_t i = 0; i < filters.size(); ++i) {
        for (std::size_t lane = 0; lane < Pack::lanes; lane += lanes) {
            const Vec e = load(excitation[i], lane);
            store(inSonesPerCam(filters[i], Compression(filters[i], e)(e) * fade(e, all(filters[i].threshold))),
                  specific[i], lane);
        }
    }
}

/// Partial loudness (3.77 to 3.80). The four cases are two, once `Compression` has chosen the rule. As printed, 3.79
/// scales the loudness at threshold wrongly, and does not meet 3.80 there.
void compressTogether(std::span<const Filter> filters, std::size_t sources, const Pack* excitation, Pack* specific) {
    for (std::size_t i = 0; i < filters.size(); ++i) {
        const Filter& filter = filters[i];
        for (std::size_t lane = 0; lane < Pack::lanes; lane += lanes) {
            Vec total = all(0.0F);
            for (std::size_t s = 0; s < sources; ++s) total = total + load(excitation[s * filters.size() + i], lane);
            const Compression compress(filter, total);
            const Vec ofTotal = compress(total);
            const Vec atThreshold = all(filter.atThreshold);

            for (std::size_t s = 0; s < sources; ++s) {
                const Vec e = load(excitation[s * filters.size() + i], lane);
                const Vec masker = hn::Max(total - e, all(0.0F));
                const Vec threshold = hn::MulAdd(all(filter.maskingRatio), masker, all(filter.threshold));
                const Vec ofBoth = compress(masker + threshold);

                // Each case needs one more power, so one serves for both.
                const auto audible = e >= threshold;
                const Vec power =
                    powOf(hn::IfThenElse(audible, threshold / e, hn::MulAdd(compress.gain, masker, compress.offset)),
                          hn::IfThenElse(audible, all(0.3F), compress.exponent));
                const Vec ofMasker = power - compress.atSilence;
                const Vec above = ofTotal - power * (ofBoth - atThreshold);
                const Vec below = fade(e, threshold) * atThreshold * (ofTotal - ofMasker) / (ofBoth - ofMasker);
                store(inSonesPerCam(filter, hn::IfThenElse(audible, above, below)), specific[s * filters.size() + i],
                      lane);
            }
        }
    }
}

} // namespace
} // namespace poise::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace poise {
namespace {

HWY_EXPORT(toSlopeFactors);
HWY_EXPORT(addLowerSkirts);
HWY_EXPORT(compressAlone);
HWY_EXPORT(compressTogether);

double polynomial(double x, std::initializer_list<double> highestFirst) {
    double sum = 0.0;
    for (const double coefficient : highestFirst) sum = sum * x + coefficient;
    return sum;
}

double upperSlopeAt(double hz) {
    return 4.0 * hz / erbHz(hz);
}

/// The polynomials are Ward's fits to the standard's tables. The print of 3.56 has the wrong sign on its first term.
Compressor ansiCompressorAt(double hz) {
    const double logHz = std::log10(std::max(hz, 50.0));
    const double thresholdDb =
        hz < 500.0 ? std::pow(10.0, polynomial(logHz, {0.430688109549, -2.79760988207, 5.07384603357, -1.20606174768}))
                   : 3.73;
    const double gainDb = 3.73 - thresholdDb;
    const double a = gainDb < 0.0 ? polynomial(gainDb, {-1.07064971921e-6, -6.06484871222e-5, -0.00120473265757,
                                                        -0.00681904179118, -0.118478256416, 4.71387224635})
                                  : 4.72096;
    const double alpha = gainDb < 0.0 ? polynomial(gainDb, {2.68642857143e-5, -0.00200233571429, 0.199931071429}) : 0.2;
    return {thresholdDb, gainDb, a, alpha};
}

MooreCochlea::Filter filterAt(double hz, std::span<const Component> components, const MooreConstants& constants) {
    const auto [thresholdDb, gainDb, a, alpha] = constants.compressorAt(hz);
    const double logHz = std::log10(std::max(hz, 50.0));
    const double maskingDb =
        hz < 1000.0 ? polynomial(logHz, {4.46834213955, -49.6802659755, 212.890918713, -418.885520557, 317.074663587})
                    : -3.0;

    const auto single = [](double value) { return static_cast<float>(value); };
    MooreCochlea::Filter filter{.distancesBelow = {},
                                .upperSlope = single(upperSlopeAt(hz)),
                                .threshold = single(dbToPower(thresholdDb)),
                                .gain = single(dbToPower(gainDb)),
                                .a = single(a),
                                .alpha = single(alpha),
                                .beta = single(constants.sonesPerCam),
                                .atSilence = single(std::pow(a, alpha)),
                                .atThreshold =
                                    single(std::pow(dbToPower(gainDb + thresholdDb) + a, alpha) - std::pow(a, alpha)),
                                .maskingRatio = single(dbToPower(maskingDb))};
    for (const Component& component : components)
        if (component.hz < hz) filter.distancesBelow.push_back(single(1.0 - component.hz / hz));
    return filter;
}

/// How much of `other` counts towards the level in the ERB around `centre`. The published partial loudness takes a
/// rectangle (4.10) where the loudness of one sound takes a roex filter (3.49).
double shareOfErb(const Component& centre, const Component& other, Hearing hearing, double reach) {
    if (hearing == Hearing::alone)
        return roexWeight(centre.hz, other.hz, upperSlopeAt(centre.hz), upperSlopeAt(centre.hz), reach);
    const double lowHz = hzOfCam(camOf(centre.hz) - 0.5);
    const double highHz = hzOfCam(camOf(centre.hz) + 0.5);
    if (other.widthHz == 0.0) return other.hz >= lowHz && other.hz <= highHz ? 1.0 : 0.0;
    return (std::min(highHz, other.hz + other.widthHz / 2.0) - std::max(lowHz, other.hz - other.widthHz / 2.0)) /
           other.widthHz;
}

/// How far down a skirt goes, as slope times distance. The published partial loudness reads its shapes from a table,
/// which ends at -75.5 dB.
double deepestFor(Hearing hearing) {
    return hearing == Hearing::together ? 20.46 : 80.0;
}

} // namespace

MooreConstants ansiConstants() {
    return {.compressorAt = ansiCompressorAt, .sonesPerCam = 0.046871, .reach = 2.0};
}

MooreCochlea::MooreCochlea(std::span<const Component> components, CamGrid grid, Hearing hearing,
                           const MooreConstants& constants)
    : Cochlea(std::move(grid)), hearing_(hearing),
      levelPerErb_(components.size(), components.size(),
                   [&](std::size_t j, std::size_t k) {
                       if (constants.spreadsLevels) std::swap(j, k);
                       return shareOfErb(components[j], components[k], hearing, constants.reach);
                   }),
      upperSkirts_(this->grid().cams.size(), components.size(),
                   [&](std::size_t i, std::size_t k) {
                       const double hz = hzOfCam(this->grid().cams[i]);
                       const double weight = components[k].hz < hz ? 0.0
                                                                   : roexWeight(hz, components[k].hz, 0.0,
                                                                                upperSlopeAt(hz), constants.reach);
                       return weight > 0.0 ? std::max(weight, roex(deepestFor(hearing))) : 0.0;
                   }),
      total_(components.size()), slopeFactors_(components.size()), weights_(components.size()) {
    for (const double cam : this->grid().cams) filters_.push_back(filterAt(hzOfCam(cam), components, constants));
}

void MooreCochlea::hear(std::span<const Pack> spectra, Pack* excitation, Pack* specificLoudness) noexcept {
    const std::size_t components = total_.size();
    const std::size_t sources = spectra.size() / components;
    std::ranges::fill(total_, Pack{});
    for (std::size_t source = 0; source < sources; ++source) {
        addPacks(spectra.subspan(source * components, components), total_.data());
        upperSkirts_.apply(&spectra[source * components], excitation + source * filters_.size());
    }
    levelPerErb_.apply(total_.data(), slopeFactors_.data());
    HWY_DYNAMIC_DISPATCH(toSlopeFactors)(slopeFactors_);
    const auto deepest = static_cast<float>(deepestFor(hearing_));
    HWY_DYNAMIC_DISPATCH(addLowerSkirts)(filters_, slopeFactors_, spectra, deepest, weights_.data(), excitation);
    if (sources == 1)
        HWY_DYNAMIC_DISPATCH(compressAlone)(filters_, excitation, specificLoudness);
    else
        HWY_DYNAMIC_DISPATCH(compressTogether)(filters_, sources, excitation, specificLoudness);
}

} // namespace poise
#endif
