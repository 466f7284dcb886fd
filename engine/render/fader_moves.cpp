#include "engine/render/fader_moves.h"

#include "engine/io/text/csv_file.h"

#include <fmt/compile.h>

namespace poise {
namespace {

class MovesWriter {
public:
    MovesWriter(const std::filesystem::path& path, std::span<const Track> tracks)
        : csv_(path), columns_(tracks.size() + 1) {
        std::string row = "time_s";
        for (const Track& track : tracks) row += ',' + csvText(track.name);
        csv_.addRow(row + ",master_db");
    }

    /// `gainDbIn` gives the gain in each column: those of the tracks, and then that of the master.
    template <class GainIn>
    void addRow(double seconds, GainIn gainDbIn) {
        std::string row = fmt::format("{:.2f}", seconds);
        for (std::size_t column = 0; column < columns_; ++column)
            fmt::format_to(std::back_inserter(row), FMT_COMPILE(",{}"), roundToFaderStep(gainDbIn(column)));
        csv_.addRow(row);
    }

    PendingFile finish() && { return std::move(csv_).finish(); }

private:
    CsvFile csv_;
    std::size_t columns_;
};

} // namespace

PendingFile movesFile(const std::filesystem::path& path, std::span<const Track> tracks, const MixResult& result) {
    MovesWriter writer(path, tracks);
    const GainCurve master = result.masterCurve();
    const FrameClock clock{result.song.sampleRateHz};
    for (std::size_t frame = 0; clock.startOf(frame) <= result.song.samples; ++frame) {
        const double seconds = static_cast<double>(frame) * frameSeconds;
        writer.addRow(seconds, [&](std::size_t column) {
            const GainCurve* curve = column < tracks.size() ? result.automation.curveOf(column) : &master;
            return curve ? 2.0 * powerToDb(gainAt(*curve, seconds)) : tracks[column].gainDb;
        });
    }
    return std::move(writer).finish();
}

void FaderMoves::add(double seconds, const Readings& readings) {
    const auto keep = [this](double db) { gainsDb_.push_back(static_cast<float>(roundToFaderStep(db))); };
    seconds_.push_back(seconds);
    for (const ChannelReading& reading : readings.channels) keep(reading.appliedDb());
    keep(readings.buses.front().masterDb);
}

PendingFile FaderMoves::write(const std::filesystem::path& path, std::span<const Track> tracks) const {
    MovesWriter writer(path, tracks);
    auto gainDb = gainsDb_.begin();
    for (const double seconds : seconds_) writer.addRow(seconds, [&gainDb](std::size_t) { return *gainDb++; });
    return std::move(writer).finish();
}

} // namespace poise
