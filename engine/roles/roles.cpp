#include "engine/roles/roles.h"

#include "engine/roles/vocabulary.h"

#include <algorithm>

namespace poise {

std::optional<Group> findGroup(std::string_view name) noexcept {
    const auto* found = std::ranges::find(groupNames, name);
    if (found == groupNames.end()) return std::nullopt;
    return static_cast<Group>(found - groupNames.begin());
}

std::span<const Role> allRoles() {
    return Vocabulary::builtIn().roles();
}

const Role* findRole(std::string_view name) {
    return Vocabulary::builtIn().findRole(name);
}

} // namespace poise
