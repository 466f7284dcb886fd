#include "models/auditory/auditory_model.h"
#include "models/auditory/iso_constants.h"
#include "models/auditory/stationary.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

AuditoryDesign isoDesign(SoundField field, const CamGrid& grid, const MooreConstants& constants) {
    AuditoryDesign design;
    design.ear = earResponse(field, MiddleEar::ansi, Interpolation::linear);
    design.makeCochlea = [=](std::span<const Component> components) {
        return std::make_unique<MooreCochlea>(components, grid, Hearing::alone, constants);
    };
    design.inhibitionReachCams = 18.0;
    return design;
}

/// ISO 532-2.
AuditoryDesign isoStationaryDesign(SoundField field) {
    return isoDesign(field, CamGrid::from(1.8, 0.1, 372), isoStationaryConstants());
}

/// The standard gives each smoother as the share of the way that it goes in 1 ms.
TimeConstants fromShares(double attack, double release) {
    return {-0.001 / std::log1p(-attack), -0.001 / std::log1p(-release)};
}

/// ISO 532-3.
AuditoryDesign isoTimeVaryingDesign(const Listening& listening) {
    const bool fast = listening.quality == Quality::fast;
    // A tone near the threshold of hearing excites about 1 Cam, so filters further apart than this misread it.
    const CamGrid grid = fast ? CamGrid::from(1.875, 0.5, 75) : CamGrid::from(1.75, 0.25, 150);
    AuditoryDesign design = isoDesign(listening.field, grid, isoTimeVaryingConstants());

    // A Hann window keeps 3/8 of the power, a loss of 4.26 dB. The standard makes up only 3.32 dB, so that a 1 kHz tone
    // at 40 dB is 1 sone although the window has widened it.
    design.ear = [ear = design.ear](double hz) { return ear(hz) + powerToDb(0.375) + 3.32; };
    design.earFiltersWaveform = true;

    // The bins are those of 2048 points at 32 kHz. The bands start at the bins that hold 20, 80, 500, 1250, 2540 and
    // 4050 Hz.
    design.binHz = 15.625;
    design.bands = {{15, 78, 0.064},     {78, 500, 0.032},    {500, 1250, 0.016},
                    {1250, 2531, 0.008}, {2531, 4046, 0.004}, {4046, 15001, 0.002}};
    for (SpectrumBand& band : design.bands) band.componentsPerBin = 1.7;
    design.sampling = fast ? Sampling::sparse : Sampling::dense;
    design.hopSeconds = fast ? 0.002 : 0.001;
    design.smoothed = Smoothed::pattern;
    design.shortTerm = fromShares(0.045, 0.033);
    design.longTerm = fromShares(0.01, 0.00133);
    return design;
}

} // namespace

ModelInfo mooreGlasbergSchlittenlacherModel() {
    const auto steadySones = [](std::span<const SteadySound> sounds, SoundField field) {
        return stationaryLoudness(isoStationaryDesign(field), sounds);
    };
    const auto steadyPhons = [](double sones) { return phonsBy(isoStationaryDesign(SoundField::free), sones); };
    return {.name = "iso532-3",
            .summary = "The standard form of gm; for a spectrum it is ISO 532-2",
            .source = "ISO 532-3",
            .unit = LoudnessUnit::sone,
            .linearInGain = false,
            .descriptor = Descriptor::maxLongTerm,
            .create = [] { return makeAuditoryModel(isoTimeVaryingDesign); },
            .cost = Cost::medium,
            .phonsOf = isoTimeVaryingPhons,
            .stationary = {.loudness = steadySones, .phonsOf = steadyPhons, .hasTwoEars = true, .name = "iso532-2"}};
}

} // namespace poise
