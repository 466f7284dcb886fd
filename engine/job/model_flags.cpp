#include "engine/job/model_flags.h"

#include "engine/measure/steady_sound.h"
#include "engine/support/text.h"

namespace poise {

ModelOptions parseModelFlags(const ModelFlags& flags) {
    ModelOptions options{.dbSpl = flags.dbSpl,
                         .blockSeconds = flags.blockSeconds,
                         .absoluteGateLufs = flags.absoluteGateLufs,
                         .relativeGateLu = flags.relativeGateLu};
    if (!flags.name.empty()) options.model = &parseModel(flags.name);
    if (!flags.field.empty()) options.field = parseField(flags.field);
    if (!flags.global.empty()) options.descriptor = parseDescriptor(flags.global);
    if (!flags.quality.empty()) options.quality = parseQuality(flags.quality);
    if (!flags.filter.empty()) options.filter = parseFilter(flags.filter);
    return options;
}

std::vector<ModelChoice> parseModelList(const ModelFlags& flags, std::string_view otherwise) {
    ModelFlags shared = flags;
    shared.name.clear();
    const ModelOptions options = parseModelFlags(shared);
    const std::string_view list = flags.name.empty() ? otherwise : flags.name;
    if (list == "all") return chooseModels(modelsThatHearAlone(options), options);

    std::vector<const ModelInfo*> models;
    for (const std::string& name : splitAt(",", list)) models.push_back(&parseModel(name));
    return chooseModels(models, options);
}

ModelChoice parseStationaryFlags(ModelFlags flags) {
    if (flags.name == "all" || flags.name.find(',') != std::string::npos)
        throw UsageError("a steady sound takes one model");
    if (!flags.name.empty()) flags.name = parseStationaryModel(flags.name).name;
    ModelChoice choice = parseModelList(flags, "gm").front();
    requireStationaryForm(*choice.info);
    return choice;
}

} // namespace poise
