#pragma once

#include "models/auditory/cochlea.h"
#include "models/auditory/filter_bank.h"

namespace poise {

/// The constants that turn one filter's excitation into specific loudness (Ward 2017, equations 3.51 to 3.56).
struct Compressor {
    double thresholdDb; ///< The excitation at the threshold of hearing.
    double gainDb;      ///< Of the cochlea at low levels, relative to that at 500 Hz and above.
    double a, alpha;
};

/// The constants in which the standards that share this cochlea differ.
struct MooreConstants {
    Compressor (*compressorAt)(double hz);
    double sonesPerCam; ///< The scale of specific loudness in each of two ears that hear the same.
    double reach;       ///< Of the upper skirts, as `roexWeight` takes it.

    /// The level in a component's ERB is mostly what a filter at that component passes of the others. The program of
    /// ISO 532-3 instead spreads each of the others through a filter of its own.
    bool spreadsLevels = false;
};

MooreConstants ansiConstants();

/// The roex filters and the specific loudness of Moore, Glasberg and Baer (1997), with the high-level rule of
/// ANSI S3.4-2007. Equation numbers are those of Ward (2017).
class MooreCochlea final : public Cochlea {
public:
    /// The components rise in frequency.
    MooreCochlea(std::span<const Component> components, CamGrid grid, Hearing hearing,
                 const MooreConstants& constants = ansiConstants());

    void hear(std::span<const Pack> spectra, Pack* excitation, Pack* specificLoudness) noexcept override;

    struct Filter {
        std::vector<float> distancesBelow; ///< Relative, of each component that lies below the centre.
        float upperSlope;
        float threshold;      ///< The excitation at the threshold of hearing (3.53).
        float gain, a, alpha; ///< The compressive function's constants (3.54 to 3.56).
        float beta;           ///< The scale of specific loudness.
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
