#pragma once

#include "engine/export/mixed_song.h"

namespace poise::html {

/// A scale that places values along a bar, in percent. Its ends are whole multiples of 6.
class Scale {
public:
    /// It holds zero and all of these.
    explicit Scale(std::span<const double> values);

    double operator()(double value) const noexcept;

    /// A stretch of the bar, or a mark on it, with this CSS class.
    std::string stretch(std::string_view kind, double from, double to) const;
    std::string mark(std::string_view kind, double value) const;

private:
    double lowest_ = 0.0, highest_ = 0.0;
};

/// What a table shows of one track, as HTML.
struct Row {
    std::string remark; ///< Under its name.
    std::string bar;
    std::vector<std::string> figures;
    std::string detail{}; ///< A line of its own.
};

/// A row for each track, under the titles of the groups. `headings` are those of the figures.
std::string trackTable(const MixedSong& song, std::span<const std::string_view> headings, std::span<const Row> rows);

} // namespace poise::html
