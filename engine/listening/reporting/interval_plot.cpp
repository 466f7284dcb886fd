#include "engine/listening/reporting/interval_plot.h"

#include "engine/export/report/chart.h"
#include "engine/export/report/html.h"
#include "engine/support/text.h"

#include <fmt/format.h>
#include <utf8proc.h>

#include <algorithm>
#include <cmath>

namespace poise::listening {
namespace {

// In the figure's own units, of which four make a millimetre.
constexpr double figureWidth = 560.0, fontSize = 12.0, rowHeight = 28.0, rightMargin = 18.0, widestLabel = 220.0;

/// Text by its characters, with a generous guess at how wide each is in a sans-serif font.
class MeasuredText {
public:
    explicit MeasuredText(std::string_view text) : text_(plainText(text)) {
        for (std::size_t at = 0; at < text_.size(); starts_.push_back(at)) {
            utf8proc_int32_t code = 0;
            at += static_cast<std::size_t>(
                utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(&text_[at]), -1, &code));
            const bool isWide = utf8proc_category(code) == UTF8PROC_CATEGORY_LU || code == 'm' || code == 'w';
            edges_.push_back(edges_.back() + fontSize * (isWide ? 0.78 : 0.56) * utf8proc_charwidth(code));
        }
    }

    double width() const noexcept { return edges_.back(); }

    /// One line, or two. If those are too few, it drops the middle, as names tend to differ at their ends.
    std::vector<std::string> linesWithin(double room) const {
        if (width() <= room) return {text_};
        const std::size_t mostOfFirst = byteAt(std::ranges::upper_bound(edges_, room) - 1);
        const std::size_t leastOfFirst = byteAt(std::ranges::lower_bound(edges_, width() - room));
        if (leastOfFirst > mostOfFirst)
            return {text_.substr(0, byteAt(std::ranges::lower_bound(edges_, room - 2.0 * fontSize))) + "…",
                    text_.substr(leastOfFirst)};
        const std::size_t afterGap = text_.find_last_of(" _-", mostOfFirst - 1) + 1;
        const std::size_t end = afterGap >= leastOfFirst ? afterGap : mostOfFirst;
        return {text_.substr(0, end), text_.substr(end)};
    }

private:
    std::size_t byteAt(std::vector<double>::const_iterator edge) const {
        return starts_[static_cast<std::size_t>(edge - edges_.begin())];
    }

    std::string text_;
    std::vector<std::size_t> starts_{0}; ///< Of each character, and then the end, in bytes.
    std::vector<double> edges_{0.0};     ///< The same, in the figure's units.
};

class PlotDrawing {
public:
    explicit PlotDrawing(const IntervalPlot& plot) : plot_(plot), axis_{plot.axisTitle, plot.lowest, plot.highest} {
        for (const IntervalPlot::Row& row : plot.rows) {
            left_ = std::max(left_, std::min(MeasuredText(row.label).width(), widestLabel) + 16.0);
            const auto [least, most] = std::ranges::minmax_element(row.points);
            axis_.lowest = std::min({axis_.lowest, row.estimate, row.points.empty() ? row.estimate : *least});
            axis_.highest = std::max({axis_.highest, row.estimate, row.points.empty() ? row.estimate : *most});
        }
        top_ = plot.labels.empty() ? 6.0 : 30.0;
        bottom_ = top_ + rowHeight * static_cast<double>(plot.rows.size());
    }

    std::string svg() && {
        drawAxis();
        for (std::size_t i = 0; i < plot_.rows.size(); ++i)
            drawRow(plot_.rows[i], top_ + rowHeight * (static_cast<double>(i) + 0.5));
        drawKey(bottom_ + 56.0);
        const double height = bottom_ + 68.0;
        return fmt::format(
            R"(<svg xmlns="http://www.w3.org/2000/svg" class="plot" width="{:g}mm" height="{:g}mm" viewBox="0 0 {:g} {:g}" role="img" )"
            R"(aria-label="{}" font-family="Helvetica, Arial, sans-serif" font-size="{:g}">)"
            "\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            figureWidth / 4.0, height / 4.0, figureWidth, height, html::escaped(plot_.axisTitle), fontSize, shapes_);
    }

private:
    /// Student's interval can reach past the end of a scale, and is then drawn up to that.
    double across(double value) const noexcept {
        return std::lerp(left_, figureWidth - rightMargin,
                         std::clamp((value - axis_.lowest) / (axis_.highest - axis_.lowest), 0.0, 1.0));
    }

    void text(double x, double y, std::string_view anchor, std::string_view words) {
        shapes_ += fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>\n", x, y + 0.35 * fontSize,
                               anchor, html::escaped(words));
    }

    void lines(double x, double y, std::string_view anchor, const std::vector<std::string>& all) {
        for (std::size_t i = 0; i < all.size(); ++i)
            text(x, y + fontSize * (static_cast<double>(i) - static_cast<double>(all.size() - 1) / 2.0), anchor,
                 all[i]);
    }

    void path(const std::string& course, std::string_view style) {
        shapes_ += fmt::format("<path d=\"{}\" {}/>\n", course, style);
    }

    void upright(double x, double y0, double y1, std::string_view style) {
        path(fmt::format("M{:.1f} {:.1f}V{:.1f}", x, y0, y1), style);
    }

    void dot(double x, double y, double radius, std::string_view style) {
        shapes_ += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:g}\" {}/>\n", x, y, radius, style);
    }

    void box(double low, double middle, double high, double y, std::string_view extra) {
        path(fmt::format("M{:.1f} {:.1f}H{:.1f}v18H{:.1f}Z", low, y - 9.0, high, low),
             fmt::format(R"(fill="#e6e6e6" stroke="#999"{})", extra));
        upright(middle, y - 9.0, y + 9.0, R"(stroke="#555" stroke-width="1.5")");
    }

    void listenerDot(double x, double y) { dot(x, y, 1.6, R"(fill="#666" fill-opacity="0.55")"); }

    void bar(double low, double high, double y) {
        path(fmt::format("M{0:.1f} {2:.1f}H{1:.1f}M{0:.1f} {3:.1f}v7M{1:.1f} {3:.1f}v7", low, high, y, y - 3.5),
             R"(stroke="#000" stroke-width="1.4")");
    }

    void meanDot(double x, double y) { dot(x, y, 3.2, R"(fill="#000" stroke="#fff" stroke-width="0.6")"); }

    void drawAxis() {
        for (const double tick : axis_.widenToTicks()) {
            upright(across(tick), top_, bottom_, R"(stroke="#ddd" stroke-width="0.7")");
            upright(across(tick), bottom_, bottom_ + 4.0, R"(stroke="#000")");
            text(across(tick), bottom_ + 14.0, "middle", (tick < 0.0 ? "−" : "") + fmt::format("{:g}", std::abs(tick)));
        }
        path(fmt::format("M{:.1f} {:.1f}H{:.1f}", left_, bottom_, figureWidth - rightMargin), R"(stroke="#000")");
        text((left_ + figureWidth - rightMargin) / 2.0, bottom_ + 32.0, "middle", axis_.title);
        if (plot_.baseline) upright(across(*plot_.baseline), top_, bottom_, R"(stroke="#000" stroke-dasharray="4 3")");
        for (const IntervalPlot::Label& label : plot_.labels) {
            const MeasuredText words(label.text);
            const double room =
                std::max((figureWidth - left_) / static_cast<double>(plot_.labels.size()), 3.0 * fontSize);
            lines(std::min(across(label.value), figureWidth - std::min(words.width(), room) / 2.0), 16.0, "middle",
                  words.linesWithin(room));
        }
    }

    void drawRow(const IntervalPlot::Row& row, double y) {
        lines(left_ - 10.0, y, "end", MeasuredText(row.label).linesWithin(widestLabel));
        if (row.box)
            box(across(row.box->lowerQuartile), across(row.box->median), across(row.box->upperQuartile), y,
                R"( class="box")");
        // Steps of the golden ratio spread equal values apart.
        for (std::size_t i = 0; i < row.points.size(); ++i)
            listenerDot(across(row.points[i]),
                        y + 16.0 * (std::fmod(0.3 + 0.618034 * static_cast<double>(i), 1.0) - 0.5));
        if (row.interval) bar(across(row.interval->low), across(row.interval->high), y);
        meanDot(across(row.estimate), y);
    }

    void drawKey(double y) {
        double x = 12.0;
        const auto explain = [&](const std::string& words) {
            text(x + 28.0, y, "start", words);
            x += 44.0 + MeasuredText(words).width();
        };
        const auto anyRow = [this](const auto& has) { return std::ranges::any_of(plot_.rows, has); };
        const bool hasIntervals = anyRow([](const auto& row) { return row.interval.has_value(); });
        if (hasIntervals) bar(x, x + 22.0, y);
        meanDot(x + 11.0, y);
        explain(plot_.estimateName + (hasIntervals ? " and 95% interval" : ""));
        if (anyRow([](const auto& row) { return row.box.has_value(); })) {
            box(x, x + 11.0, x + 22.0, y, "");
            explain("Median and quartiles");
        }
        if (anyRow([](const auto& row) { return !row.points.empty(); })) {
            listenerDot(x + 20.0, y);
            explain("One listener");
        }
    }

    const IntervalPlot& plot_;
    html::Chart::Axis axis_;
    double left_ = 50.0, top_, bottom_;
    std::string shapes_;
};

} // namespace

std::string IntervalPlot::svg() const {
    return PlotDrawing(*this).svg();
}

} // namespace poise::listening
