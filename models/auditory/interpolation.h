#pragma once

#include <algorithm>
#include <cmath>
#include <span>

namespace poise {

/// On the straight line through the two nearest points of a table whose `xs` rise. The end lines go on beyond it.
inline double extrapolated(std::span<const double> xs, std::span<const double> ys, double x) noexcept {
    const auto i = static_cast<std::size_t>(std::upper_bound(xs.begin() + 1, xs.end() - 1, x) - xs.begin());
    return std::lerp(ys[i - 1], ys[i], (x - xs[i - 1]) / (xs[i] - xs[i - 1]));
}

/// The same, but the end values hold beyond the table.
inline double interpolated(std::span<const double> xs, std::span<const double> ys, double x) noexcept {
    return extrapolated(xs, ys, std::clamp(x, xs.front(), xs.back()));
}

} // namespace poise
