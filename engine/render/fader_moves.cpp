#include "engine/render/fader_moves.h"

#include "engine/io/text/csv_file.h"

#include <fmt/compile.h>

namespace poise {

void FaderMoves::add(double seconds, const Readings& readings) {
    const auto keep = [this](double db) { gainsDb_.push_back(static_cast<float>(roundToFaderStep(db))); };
    seconds_.push_back(seconds);
    for (const ChannelReading& reading : readings.channels) keep(reading.appliedDb());
    keep(readings.buses.front().masterDb);
}

PendingFile FaderMoves::write(const std::filesystem::path& path, std::span<const Track> tracks) const {
    CsvFile csv(path);
    std::string row = "time_s";
    for (const Track& track : tracks) row += ',' + csvText(track.name);
    csv.addRow(row + ",master_db");

    auto gainDb = gainsDb_.begin();
    for (const double seconds : seconds_) {
        row = fmt::format("{:.2f}", seconds);
        for (std::size_t column = 0; column <= tracks.size(); ++column)
            fmt::format_to(std::back_inserter(row), FMT_COMPILE(",{}"), roundToFaderStep(*gainDb++));
        csv.addRow(row);
    }
    return std::move(csv).finish();
}

} // namespace poise
