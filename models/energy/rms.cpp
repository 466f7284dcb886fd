#include "models/energy/energy_model.h"

namespace poise {

ModelInfo rmsModel() {
    static constexpr EnergyModel::Design flat{[](int) { return Weighting{}; }, [](Speaker) { return 1.0; }};
    return {.name = "rms",
            .summary = "Unweighted level (dBFS); a baseline that overrates bass",
            .source = "Ward 2017, section 5.4",
            .create = []() -> std::unique_ptr<LoudnessModel> { return std::make_unique<EnergyModel>(flat); }};
}

} // namespace poise
