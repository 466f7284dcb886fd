#include "models/registry.h"

#include <algorithm>

namespace poise {

// Each is defined in the model's own file.
ModelInfo ebuModel();
ModelInfo rmsModel();
ModelInfo glasbergMooreModel();
ModelInfo glasbergMoorePartialModel();
ModelInfo chenHuModel();
ModelInfo chenHuPartialModel();
ModelInfo mooreGlasbergSchlittenlacherModel();
ModelInfo linearMultibandModel();
ModelInfo zwickerModel();
ModelInfo chalupperFastlModel();
ModelInfo larmModel();
ModelInfo ppmModel();
std::vector<ModelInfo> leqModels();
std::vector<ModelInfo> ebuVariants();

std::span<const ModelInfo> allModels() {
    static const std::vector<ModelInfo> models = [] {
        std::vector all{ebuModel(),
                        rmsModel(),
                        glasbergMooreModel(),
                        glasbergMoorePartialModel(),
                        chenHuModel(),
                        chenHuPartialModel(),
                        mooreGlasbergSchlittenlacherModel(),
                        linearMultibandModel(),
                        zwickerModel(),
                        chalupperFastlModel(),
                        larmModel(),
                        ppmModel()};
        for (const auto& family : {leqModels(), ebuVariants()}) all.insert(all.end(), family.begin(), family.end());
        return all;
    }();
    return models;
}

const ModelInfo* findModel(std::string_view name) {
    const auto models = allModels();
    const auto found = std::ranges::find(models, name, &ModelInfo::name);
    return found == models.end() ? nullptr : &*found;
}

} // namespace poise
