#pragma once

#include "engine/roles/roles.h"

#include <cstdint>

namespace poise {

/// How a group is shown, wherever it is.
struct GroupLook {
    std::string_view title;
    std::uint32_t colour; ///< As 0xRRGGBB. It stands out from both white and near-black.
};

constexpr GroupLook lookOf(Group group) noexcept {
    constexpr std::array<GroupLook, groupNames.size()> looks{{{"Lead vocal", 0xE0566B},
                                                              {"Backing vocals", 0xD9829F},
                                                              {"Drums", 0xDD8A35},
                                                              {"Percussion", 0xBFA130},
                                                              {"Bass", 0x4C86DD},
                                                              {"Guitars", 0x46A66B},
                                                              {"Keys", 0x9A74DA},
                                                              {"Synths", 0xC468C9},
                                                              {"Strings", 0x2FA5A5},
                                                              {"Brass", 0xC4753F},
                                                              {"Woodwind", 0x86A63E},
                                                              {"Effects", 0x4AA3CC},
                                                              {"Speech", 0xE07256},
                                                              {"Other", 0x8A909C}}};
    return looks[static_cast<std::size_t>(group)];
}

} // namespace poise
