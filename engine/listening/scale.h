#pragma once

#include <string>
#include <vector>

namespace poise::listening {

/// The scores that a listener may give.
struct Scale {
    double lowest = 0.0, highest = 100.0, step = 1.0;
    std::vector<std::string> labels{}; ///< From the lowest to the highest.

    double range() const noexcept { return highest - lowest; }
    bool isPercent() const noexcept { return lowest == 0.0 && highest == 100.0; }

    /// What 90 is on the scale of ITU-R BS.1534.
    double nearTop() const noexcept { return (lowest + 9.0 * highest) / 10.0; }

    /// Whether the labels name points from end to end, as "Bad" names 1 of 5. Otherwise they name equal bands.
    bool labelsPoints() const noexcept {
        const auto gaps = static_cast<double>(labels.size()) - 1.0;
        return gaps <= 2.0 || gaps == range() || gaps * step == range();
    }
};

} // namespace poise::listening
