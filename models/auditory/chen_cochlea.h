#pragma once

#include "models/auditory/cochlea.h"
#include "models/auditory/filter_bank.h"

namespace poise {

/// The double-roex filters of Chen et al. (2011): a broad passive filter sets the gain of a sharp active one, and
/// their output is proportional to specific loudness. Equation numbers are those of Ward (2017).
class ChenCochlea final : public Cochlea {
public:
    ChenCochlea(std::span<const Component> components, CamGrid grid);

    void hear(std::span<const Pack> spectra, Pack* excitation, Pack* specificLoudness) noexcept override;

    struct Filter {
        float mostGainDb;   ///< 3.68
        float offset;       ///< The term of 3.66 that does not depend on level.
        float maskingRatio; ///< 3.82
    };

private:
    std::size_t components_;
    std::vector<Filter> filters_;
    FilterBank passive_, active_;
};

} // namespace poise
