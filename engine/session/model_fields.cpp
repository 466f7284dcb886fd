#include "engine/session/model_fields.h"

namespace poise {

void readModel(const Field& settings, ModelChoice& model) {
    if (const auto field = settings.find("model"))
        field->parsedBy([&](const std::string& word) { model.setModel(word); });
    if (const auto field = settings.find("field")) model.listening.field = field->parsedBy(parseField);
    if (const auto field = settings.find("filter")) model.listening.filter = field->parsedBy(parseFilter);
    if (const auto field = settings.find("global"))
        field->parsedBy([&](const std::string& word) { model.setDescriptor(parseDescriptor(word)); });
    if (const auto spl = settings.find("spl_db"))
        model.listening.fullScaleSineDbSpl = spl->number(Listening::lowestDbSpl, Listening::highestDbSpl);
}

void writeModel(const ModelChoice& model, Json& settings) {
    settings["model"] = model.info->name;
    settings["spl_db"] = model.listening.fullScaleSineDbSpl;
    settings["field"] = fieldName(model.listening.field);
    if (!model.listening.filter.empty()) settings["filter"] = filterText(model.listening.filter);
    settings["global"] = model.chosenDescriptor ? Json(descriptorName(*model.chosenDescriptor)) : Json();
}

} // namespace poise
