#include "engine/roles/suggestions.h"

#include "engine/roles/roles.h"
#include "engine/support/text.h"
#include "models/registry.h"

namespace poise {
namespace {

template <class Named>
std::vector<std::string> namesOf(std::span<const Named> all) {
    std::vector<std::string> names;
    for (const Named& each : all) names.emplace_back(each.name);
    return names;
}

} // namespace

std::string unknownGroup(std::string_view name) {
    return unknownName("group", name, std::vector<std::string>(groupNames.begin(), groupNames.end()));
}

std::string unknownModel(std::string_view name) {
    return unknownName("model", name, namesOf(allModels()));
}

std::string unknownRole(std::string_view name) {
    return unknownName("role", name, namesOf(allRoles()));
}

} // namespace poise
