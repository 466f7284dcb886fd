#pragma once

#include "models/auditory/cochlea.h"
#include "models/auditory/filter_bank.h"

namespace poise {

/// The roex filters and the specific loudness of Moore, Glasberg and Baer (1997), with the high-level rule of
/// ANSI S3.4-2007. Equation numbers are those of Ward (2017).
class MooreCochlea final : public Cochlea {
public:
    /// The components rise in frequency.
    MooreCochlea(std::span<const Component> components, CamGrid grid, Hearing hearing);

    void hear(std::span<const Pack> spectra, Pack* excitation, Pack* specificLoudness) noexcept override;

    struct Filter {
        std::vector<float> distancesBelow; ///< Relative, of each component that lies below the centre.
        float upperSlope;
        float threshold;      ///< The excitation at the threshold of hearing (3.53).
        float gain, a, alpha; ///< The compressive function's constants (3.54 to 3.56).
        float atSilence;      ///< a to the power alpha.
        float atThreshold;    ///< Specific loudness there, over beta.
        float maskingRatio;   ///< Of a signal at its masked threshold to its masker (3.76).
    };

private:
    Hearing hearing_;
    std::vector<Filter> filters_;
    FilterBank levelPerErb_;
    FilterBank upperSkirts_;
    std::vector<Pack> total_, slopeFactors_, weights_;
};

} // namespace poise
