#pragma once

#include "engine/support/statistics.h"

#include <string>

namespace poise::listening {

/// A figure for a paper: a row for each estimate, with its interval. It is black and grey on white, so it can be
/// printed.
struct IntervalPlot {
    struct Box {
        double lowerQuartile, median, upperQuartile;
    };

    struct Row {
        std::string label;
        double estimate = 0.0;
        std::optional<statistics::Interval> interval{};
        std::optional<Box> box{};
        std::vector<double> points{}; ///< The listeners' own values.
    };

    /// A word at a value of the axis.
    struct Label {
        double value;
        std::string text;
    };

    std::string axisTitle, estimateName;
    double lowest = 0.0, highest = 1.0; ///< The axis reaches at least this far.
    std::optional<double> baseline{};   ///< Such as chance.
    std::vector<Label> labels{};
    std::vector<Row> rows{};

    /// It needs no style sheet, so it serves as a file and within a page.
    std::string svg() const;
};

} // namespace poise::listening
