#pragma once

#include <cstdint>
#include <string_view>

namespace poise {

/// 64-bit FNV-1a. Saved sessions hold its values, so it can never change.
constexpr std::uint64_t checksum(std::string_view bytes) noexcept {
    std::uint64_t hash = 0xCBF29CE484222325U;
    for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
    return hash;
}

} // namespace poise
