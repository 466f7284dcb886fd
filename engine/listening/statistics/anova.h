#pragma once

#include "engine/support/statistics.h"

namespace poise::statistics {

struct AnovaEffect {
    double f = 0.0; ///< It is infinite if the effect is exactly the same for every listener.
    double effectFreedom = 0.0, errorFreedom = 0.0; ///< Before the correction.
    double epsilon = 1.0;                           ///< Greenhouse and Geisser's, which multiplies both.
    double p = 1.0, uncorrectedP = 1.0;
    double partialEtaSquared = 0.0;
};

/// An effect is empty if one of its factors has only one level.
struct Anova {
    std::size_t listeners = 0;
    std::optional<AnovaEffect> condition{}, item{}, interaction{};
};

/// The analysis of variance with repeated measures on two factors. `scores` is by listener, then by item, then by
/// condition, with none missing. It needs two listeners.
Anova repeatedMeasuresAnova(Sample scores, std::size_t items, std::size_t conditions);

} // namespace poise::statistics
