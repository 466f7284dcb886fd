#pragma once

#include <cmath>
#include <vector>

/// The widths of the ear's filters, and the scale on which each is 1 Cam wide (Glasberg and Moore 1990).
namespace poise {

inline double erbHz(double hz) noexcept {
    return 24.673 * (0.004368 * hz + 1.0);
}

inline double camOf(double hz) noexcept {
    return 21.366 * std::log10(0.004368 * hz + 1.0);
}

inline double hzOfCam(double cam) noexcept {
    return (std::pow(10.0, cam / 21.366) - 1.0) / 0.004368;
}

/// The centres of a bank of auditory filters.
struct CamGrid {
    std::vector<double> cams;
    double spacing;

    /// `count` centres that stand for the same stretch of the cochlea as those 0.1 Cam apart from `first` to `last`.
    static CamGrid covering(double first, double last, std::size_t count) {
        const double spacing = (last - first + 0.1) / static_cast<double>(count);
        return from(first - 0.05 + spacing / 2.0, spacing, count);
    }

    static CamGrid from(double first, double spacing, std::size_t count) {
        CamGrid grid{{}, spacing};
        for (std::size_t i = 0; i < count; ++i) grid.cams.push_back(first + spacing * static_cast<double>(i));
        return grid;
    }
};

/// The rounded-exponential filter shape, of the slope times the relative distance from the centre.
inline double roex(double x) noexcept {
    return (1.0 + x) * std::exp(-x);
}

} // namespace poise
