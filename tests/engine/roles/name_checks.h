#pragma once

#include "engine/roles/track_names.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace poise {

using Names = std::vector<std::string>;

inline NameReading readAlone(const std::string& name) {
    return readTrackNames({&name, 1}).front();
}

inline void expectRole(std::string_view role, const Names& names) {
    for (const auto& name : names) EXPECT_EQ(readAlone(name).role->name, role) << name;
}

inline Names rolesOf(const Names& names) {
    Names roles;
    for (const auto& reading : readTrackNames(names)) roles.push_back(reading.role->name);
    return roles;
}

/// In both orders, which must not matter.
inline void expectSong(Names names, Names roles) {
    EXPECT_EQ(rolesOf(names), roles) << names.front();
    std::ranges::reverse(names);
    std::ranges::reverse(roles);
    EXPECT_EQ(rolesOf(names), roles) << names.front();
}

} // namespace poise
