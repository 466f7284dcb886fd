#include "models/registry.h"

#include <algorithm>
#include <array>

namespace poise {

// Each is defined in the model's own file.
ModelInfo ebuModel();
ModelInfo rmsModel();
ModelInfo glasbergMooreModel();
ModelInfo glasbergMoorePartialModel();
ModelInfo chenHuModel();
ModelInfo chenHuPartialModel();
ModelInfo linearMultibandModel();

std::span<const ModelInfo> allModels() {
    static const std::array models{
        ebuModel(),    rmsModel(),           glasbergMooreModel(),  glasbergMoorePartialModel(),
        chenHuModel(), chenHuPartialModel(), linearMultibandModel()};
    return models;
}

const ModelInfo* findModel(std::string_view name) {
    const auto models = allModels();
    const auto found = std::ranges::find(models, name, &ModelInfo::name);
    return found == models.end() ? nullptr : &*found;
}

} // namespace poise
