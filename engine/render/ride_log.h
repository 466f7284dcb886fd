#pragma once

#include "engine/balance/fader_travel.h"
#include "engine/io/text/csv_file.h"
#include "engine/live/core_types.h"
#include "engine/session/session.h"

namespace poise {

/// Keeps account of a ride, frame by frame.
class RideLog {
public:
    /// Unless `csv` is empty, every gain of every frame is written there.
    RideLog(std::span<const Track> tracks, const std::filesystem::path& csv);

    /// The gains in `readings` are those reached at this time.
    void add(double seconds, const Readings& readings);

    std::vector<FaderTravel> travels() const;

    /// The CSV file, if there is one.
    [[nodiscard]] std::optional<PendingFile> finish() &&;

private:
    struct Tally {
        double frames = 0.0, sumDb = 0.0, lowestDb = 0.0, highestDb = 0.0, lastDb = 0.0;
        double framesHeard = 0.0, sumLu = 0.0;
    };

    std::vector<Tally> tallies_;
    std::optional<CsvFile> csv_;
    std::string row_;
};

} // namespace poise
