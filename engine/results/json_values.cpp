#include "engine/results/json_values.h"

#include "engine/session/edit_fields.h"

#include <cmath>

namespace poise {

std::string jsonLine(const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json jsonLevel(std::optional<double> level) {
    if (!level) return nullptr;
    return std::round(*level * 1000.0) / 1000.0 + 0.0; // Adding zero turns -0 to 0.
}

Json loudnessJson(const ModelInfo& model, std::optional<double> value) {
    return value && model.unit == LoudnessUnit::sone ? Json(std::round(*value * 1e7) / 1e7) : jsonLevel(value);
}

Json leftAloneJson(const Session& session) {
    return session.project ? jsonOfTracksLeftAlone(session.project->leftAlone) : Json::array();
}

} // namespace poise
