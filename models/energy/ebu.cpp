#include "models/dsp/decibels.h"
#include "models/dsp/k_weighting.h"
#include "models/energy/energy_model.h"

namespace poise {
namespace {

Weighting kWeightingFor(const ModelSetup& setup) {
    return kWeighting(setup.sampleRateHz);
}

} // namespace

// ITU-R BS.1770-5, equation 2 and Tables 3 and 4. It has no rule for a sound field, which is measured by its
// omnidirectional component.
double bs1770ChannelWeight(Speaker speaker) {
    const double calibration = dbToPower(-0.691);
    switch (speaker) {
    case Speaker::lfe: return 0.0;
    case Speaker::leftSurround:
    case Speaker::rightSurround:
    case Speaker::leftRearSurround:
    case Speaker::rightRearSurround: return 1.41 * calibration;
    case Speaker::ambisonicW: return calibration;
    case Speaker::fumaW: return 2.0 * calibration;
    default: return isAmbisonic(speaker) ? 0.0 : calibration;
    }
}

EnergyDesign bs1770() noexcept {
    return {kWeightingFor, bs1770ChannelWeight};
}

ModelInfo ebuModel() {
    return energyModel<kWeightingFor, bs1770ChannelWeight>(
        {.name = "ebu",
         .summary = "K-weighted level (LUFS); the one to use unless you have a reason",
         .source = "ITU-R BS.1770-5, EBU Tech 3341"});
}

} // namespace poise
