#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

namespace poise {

/// A file of assets/, compiled into the program.
struct Asset {
    std::string_view path; ///< Relative to assets/, such as "templates/band.json".
    std::string_view bytes;
};

/// Sorted by path.
std::span<const Asset> allAssets() noexcept;

inline std::string_view asset(std::string_view path) {
    for (const auto& candidate : allAssets())
        if (candidate.path == path) return candidate.bytes;
    throw std::logic_error("no asset " + std::string(path));
}

} // namespace poise
