#pragma once

#include "models/auditory/cochlea.h"
#include "models/auditory/ear.h"
#include "models/auditory/smoother.h"
#include "models/auditory/spectrum.h"

#include <optional>

namespace poise {

/// What the short-term smoother acts on.
enum class Smoothed {
    total,   ///< The loudness of both ears together (Glasberg and Moore 2002).
    pattern, ///< The specific loudness at each place in each ear, before inhibition (ISO 532-3).
};

/// The choice of stages that makes one auditory model.
struct AuditoryDesign {
    Response ear;
    /// A filter on the waveform keeps loud bass from leaking through the short windows. Weights on the spectrum do not.
    bool earFiltersWaveform = false;

    std::vector<SpectrumBand> bands; ///< Longest window first.
    Sampling sampling = Sampling::dense;
    std::optional<double> binHz{}; ///< For a model whose standard fixes the bins at every sample rate.
    double hopSeconds = 0.001;

    std::function<std::unique_ptr<Cochlea>(std::span<const Component>)> makeCochlea;
    Hearing hearing = Hearing::alone;
    double inhibitionReachCams = HUGE_VAL;

    Smoothed smoothed = Smoothed::total;
    TimeConstants shortTerm{}, longTerm{};

    /// For a model that is linear in gain: the exponent by which its cochlea compresses power, to be undone at the end.
    /// It then adds the channels' powers in one ear, as BS.1770 does, and takes no notice of the listening level.
    std::optional<double> linearExponent{};
};

} // namespace poise
