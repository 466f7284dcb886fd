#include "models/auditory/chen_cochlea.h"
#include "models/auditory/sone_model.h"

namespace poise {
namespace {

// Ward 2017, section 3.3.4.
AuditoryDesign chenHu(const Listening& listening, Hearing hearing) {
    const bool fast = listening.quality == Quality::fast;
    // At low frequencies its active filters are narrower than a bin.
    const CamGrid grid = CamGrid::covering(1.5, 40.2, fast ? 97 : 388);
    AuditoryDesign design;
    design.ear = earResponse(listening.field, MiddleEar::chenHu);
    design.bands = {{10, 80, 0.128, 1.3}, {80, 500, 0.064, 1.3}, {500, 1250, 0.032},
                    {1250, 2540, 0.016},  {2540, 4050, 0.008},   {4050, 16001, 0.004}};
    design.sampling = fast ? Sampling::sparse : Sampling::dense;
    design.hopSeconds = fast ? 0.003 : 0.001;
    design.makeCochlea = [=](std::span<const Component> components) {
        return std::make_unique<ChenCochlea>(components, grid);
    };
    design.hearing = hearing;
    design.shortTerm = {0.016, 0.032};
    design.longTerm = {0.1, 2.0};
    return design;
}

} // namespace

ModelInfo chenHuModel() {
    return soneModel<chenHu, Hearing::alone>("ch", "A newer auditory model, which did better on music",
                                             "Chen and Hu 2012");
}

ModelInfo chenHuPartialModel() {
    ModelInfo model = soneModel<chenHu, Hearing::together>(
        "ch-partial", "The same, for each track against all the others", "Ward 2017, section 3.3.5");
    model.caveat = "overstates masking: on masked tones it is further from listeners than no masking at all, and "
                   "gm-partial is much closer";
    return model;
}

} // namespace poise
