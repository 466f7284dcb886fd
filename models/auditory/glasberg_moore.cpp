#include "models/auditory/moore_cochlea.h"
#include "models/auditory/sone_model.h"

namespace poise {
namespace {

// Ward 2017, sections 3.3.3 and 4.2.1.
AuditoryDesign glasbergMoore(const Listening& listening, Hearing hearing) {
    const bool fast = listening.quality == Quality::fast;
    // A masked track shows only in the gaps between others, so partial loudness needs more filters.
    const CamGrid grid = CamGrid::covering(1.8, 38.9, fast ? (hearing == Hearing::alone ? 37 : 62) : 372);
    AuditoryDesign design;
    design.ear = earResponse(listening.field, MiddleEar::ansi);
    design.earFiltersWaveform = true;
    design.bands = {{10, 80, 0.064},          {80, 500, 0.032},         {500, 1250, 0.016, 1.3},
                    {1250, 2540, 0.008, 1.3}, {2540, 4050, 0.004, 1.3}, {4050, 15001, 0.002}};
    design.sampling = fast ? Sampling::sparse : Sampling::dense;
    design.hopSeconds = fast ? 0.002 : 0.001;
    design.makeCochlea = [=](std::span<const Component> components) {
        return std::make_unique<MooreCochlea>(components, grid, hearing);
    };
    design.hearing = hearing;
    design.shortTerm = {0.021718, 0.049498};
    design.longTerm = {0.099499, 1.9995};
    return design;
}

} // namespace

ModelInfo glasbergMooreModel() {
    return soneModel<glasbergMoore, Hearing::alone>("gm", "An auditory model, which hears level and bandwidth",
                                                    "Glasberg and Moore 2002, ANSI S3.4-2007");
}

ModelInfo glasbergMoorePartialModel() {
    return soneModel<glasbergMoore, Hearing::together>("gm-partial", "The same, for each track against all the others",
                                                       "Glasberg and Moore 2005");
}

} // namespace poise
