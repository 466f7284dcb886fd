#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace poise::html {

/// A plot in SVG, drawn in the units of its data. All its words are text, and a `style` is a class of style.css.
class Chart {
public:
    /// It is widened to round numbers.
    struct Axis {
        std::string title;
        double lowest = 0.0, highest = 1.0;

        /// Widens it to whole steps of 1, 2 or 5 times a power of ten, and returns those.
        std::vector<double> widenToTicks();
    };

    Chart(Axis x, Axis y);

    /// The categories stand at x = 0, 1, 2 and so on.
    Chart(const std::vector<std::string>& categories, Axis y);

    void line(double x0, double y0, double x1, double y1, std::string_view style);
    void box(double x, double halfWidth, double low, double high);
    void dot(double x, double y, std::string_view style, std::string_view tip = {});

    /// A dot, with a bar from `low` to `high`.
    void estimate(double x, double y, double low, double high);

    /// `description` is for those who cannot see it.
    std::string svg(std::string_view description) const;

private:
    void drawLeftAxis();
    double across(double x) const noexcept;
    double down(double y) const noexcept;

    Axis x_, y_;
    double width_ = 720.0, height_ = 350.0;
    std::string shapes_;
};

} // namespace poise::html
