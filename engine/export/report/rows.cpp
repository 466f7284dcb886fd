#include "engine/export/report/rows.h"

#include "engine/export/report/html.h"
#include "engine/roles/group_looks.h"

#include <fmt/format.h>

namespace poise::html {

Scale::Scale(std::span<const double> values) {
    constexpr double step = 6.0;
    for (const double value : values) {
        lowest_ = std::min(lowest_, step * std::floor(value / step));
        highest_ = std::max(highest_, step * std::ceil(value / step));
    }
    highest_ = std::max(highest_, lowest_ + step);
}

double Scale::operator()(double value) const noexcept {
    return 100.0 * std::clamp((value - lowest_) / (highest_ - lowest_), 0.0, 1.0);
}

std::string Scale::stretch(std::string_view kind, double from, double to) const {
    return fmt::format(R"(<i class="{}" style="left:{:.1f}%;width:{:.1f}%"></i>)", kind, (*this)(std::min(from, to)),
                       std::abs((*this)(to) - (*this)(from)));
}

std::string Scale::mark(std::string_view kind, double value) const {
    return fmt::format(R"(<i class="{}" style="left:{:.1f}%"></i>)", kind, (*this)(value));
}

std::string trackTable(const MixedSong& song, std::span<const std::string_view> headings, std::span<const Row> rows) {
    std::string table = "<table>\n<thead><tr><th class=\"name\">Track</th><td></td>";
    for (const std::string_view heading : headings) table += fmt::format("<th class=\"figure\">{}</th>", heading);
    table += "</tr></thead>\n";
    const std::size_t columns = 2 + headings.size();
    for (const auto& [group, members] : song.mixer.groups()) {
        table += fmt::format("<tbody style=\"--group:#{:06x}\">\n<tr><th class=\"group\" scope=\"rowgroup\" "
                             "colspan=\"{}\">{}</th></tr>\n",
                             lookOf(group).colour, columns, lookOf(group).title);
        for (const std::size_t i : members) {
            table += fmt::format(
                R"(<tr><th scope="row"><bdi>{}</bdi><small>{}</small></th><td><div class="bar">{}</div></td>)",
                escaped(song.session.tracks[i].name), rows[i].remark, rows[i].bar);
            for (const std::string& figure : rows[i].figures)
                table += fmt::format("<td class=\"figure\">{}</td>", figure);
            table += "</tr>\n";
            if (!rows[i].detail.empty())
                table += fmt::format("<tr><td class=\"detail\" colspan=\"{}\">{}</td></tr>\n", columns, rows[i].detail);
        }
        table += "</tbody>\n";
    }
    return table + "</table>\n";
}

} // namespace poise::html
