#pragma once

#include "engine/analysis/evenness.h"
#include "models/dynamics/band_dynamics.h"
#include "models/dynamics/signal_dynamics.h"
#include "models/energy/programme_meter.h"

namespace poise {

/// Each is empty where it cannot be measured.
struct Dynamics {
    std::optional<double> crestFactor, peakToLoudnessDb, complexityDb, centroidHz;
    std::optional<BandRanges> bandRangesDb;
    std::vector<std::optional<BandRanges>> windowRangesDb;
    std::optional<Evenness> evenness;

    std::optional<double> crestDb() const;

    /// The inter-band relationship over the lowest `bands`: 3, or 2 for its low-mid variant.
    std::optional<double> interBand(std::size_t bands) const;
    std::optional<double> meanWindowedInterBand(std::size_t bands) const;
};

/// A meter of crest factor, complexity, centroid and the inter-band relationship.
class DynamicsMeter {
public:
    DynamicsMeter(int sampleRateHz, std::size_t channels, double windowSeconds)
        : signal_(sampleRateHz), bands_(sampleRateHz, channels, windowSeconds) {}

    void process(const AudioBlock& block) {
        signal_.process(block);
        bands_.process(block);
    }

    /// `programme` has heard the same.
    Dynamics finish(const ProgrammeMeter& programme);

private:
    SignalDynamics signal_;
    BandRangeMeter bands_;
};

} // namespace poise
