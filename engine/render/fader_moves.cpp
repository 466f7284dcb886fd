#include "engine/render/fader_moves.h"

#include "engine/live/moves_table.h"

namespace poise {
namespace {

class MovesWriter {
public:
    MovesWriter(const std::filesystem::path& path, std::span<const Track> tracks)
        : csv_(path), columns_(tracks.size() + 1) {
        csv_.addRow(movesHeading(tracks));
    }

    template <class GainIn>
    void addRow(double seconds, GainIn gainDbIn) {
        csv_.addRow(movesRow(seconds, columns_, gainDbIn));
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
