#include "engine/export/report/chart.h"

#include "engine/export/report/html.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise::html {
namespace {

constexpr double plotLeft = 64.0, plotTop = 12.0, plotBottom = 300.0, plotRightMargin = 16.0;

std::string chartText(double x, double y, std::string_view anchor, std::string_view text, int degrees = 0) {
    return fmt::format("<text transform=\"translate({:.1f} {:.1f}) rotate({})\" text-anchor=\"{}\">{}</text>\n", x, y,
                       degrees, anchor, escaped(text));
}

std::string shortLabel(std::string_view name) {
    constexpr std::size_t longest = 22;
    std::string label = plainText(name);
    std::size_t characters = 0;
    for (std::size_t at = 0; at < label.size(); ++at)
        if ((static_cast<unsigned char>(label[at]) & 0xC0U) != 0x80U && ++characters > longest)
            return label.substr(0, at) + "…";
    return label;
}

} // namespace

std::vector<double> Chart::Axis::widenToTicks() {
    if (highest - lowest < 1e-6) *this = {title, lowest - 1.0, highest + 1.0};
    const double rough = (highest - lowest) / 6.0;
    const double decade = std::pow(10.0, std::floor(std::log10(rough)));
    constexpr std::array multiples{1.0, 2.0, 5.0, 10.0, 20.0};
    const double step = decade * *std::ranges::lower_bound(multiples, rough / decade);
    std::vector<double> ticks;
    for (auto n = std::lround(std::floor(lowest / step)); n <= std::lround(std::ceil(highest / step)); ++n)
        ticks.push_back(static_cast<double>(n) * step);
    *this = {title, ticks.front(), ticks.back()};
    return ticks;
}

Chart::Chart(Axis x, Axis y) : x_(std::move(x)), y_(std::move(y)) {
    drawLeftAxis();
    for (const double tick : x_.widenToTicks())
        shapes_ += chartText(across(tick), plotBottom + 20.0, "middle", fmt::format("{:g}", tick));
    shapes_ += chartText((plotLeft + width_) / 2.0, plotBottom + 42.0, "middle", x_.title);
}

Chart::Chart(const std::vector<std::string>& categories, Axis y)
    : x_{"", -0.5, static_cast<double>(categories.size()) - 0.5}, y_(std::move(y)) {
    constexpr double letterWidth = 7.5;
    width_ = std::max(width_, plotLeft + 18.0 * static_cast<double>(categories.size()));
    double widest = 0.0;
    for (const std::string& name : categories)
        widest = std::max(widest, letterWidth * static_cast<double>(std::min<std::size_t>(name.size(), 24)));
    const bool slanted = widest > across(1.0) - across(0.0);
    height_ = plotBottom + 30.0 + (slanted ? 0.9 * widest : 0.0);
    drawLeftAxis();
    for (std::size_t i = 0; i < categories.size(); ++i)
        shapes_ += chartText(across(static_cast<double>(i)), plotBottom + 20.0, slanted ? "end" : "middle",
                             shortLabel(categories[i]), slanted ? -60 : 0);
}

void Chart::drawLeftAxis() {
    for (const double tick : y_.widenToTicks()) {
        line(x_.lowest, tick, x_.highest, tick, "grid");
        shapes_ += chartText(plotLeft - 8.0, down(tick) + 5.0, "end", fmt::format("{:g}", tick));
    }
    shapes_ += chartText(16.0, (plotTop + plotBottom) / 2.0, "middle", y_.title, -90);
}

double Chart::across(double x) const noexcept {
    return std::lerp(plotLeft, width_ - plotRightMargin, (x - x_.lowest) / (x_.highest - x_.lowest));
}

double Chart::down(double y) const noexcept {
    return std::lerp(plotBottom, plotTop, (y - y_.lowest) / (y_.highest - y_.lowest));
}

void Chart::line(double x0, double y0, double x1, double y1, std::string_view style) {
    shapes_ += fmt::format("<path class=\"{}\" d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\"/>\n", style, across(x0), down(y0),
                           across(x1), down(y1));
}

void Chart::box(double x, double halfWidth, double low, double high) {
    shapes_ += fmt::format("<path class=\"box\" d=\"M{:.1f} {:.1f}H{:.1f}V{:.1f}H{:.1f}Z\"/>\n", across(x - halfWidth),
                           down(low), across(x + halfWidth), down(high), across(x - halfWidth));
}

void Chart::dot(double x, double y, std::string_view style, std::string_view tip) {
    shapes_ += fmt::format("<circle class=\"{}\" cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"4\">{}</circle>\n", style, across(x),
                           down(y), tip.empty() ? "" : "<title>" + escaped(tip) + "</title>");
}

void Chart::estimate(double x, double y, double low, double high) {
    line(x, low, x, high, "stem");
    dot(x, y, "point");
}

std::string Chart::svg(std::string_view description) const {
    return fmt::format("<svg class=\"chart\" viewBox=\"0 0 {:.0f} {:.0f}\" role=\"img\" aria-label=\"{}\">\n{}</svg>\n",
                       width_, height_, escaped(description), shapes_);
}

} // namespace poise::html
