#include "engine/render/ride_log.h"

#include <fmt/compile.h>

namespace poise {

RideLog::RideLog(std::span<const Track> tracks, const std::filesystem::path& csv) : tallies_(tracks.size()) {
    if (csv.empty()) return;
    std::string heading = "time_s";
    for (const Track& track : tracks) heading += ',' + csvText(track.name);
    csv_.emplace(csv).addRow(heading + ",master_db");
}

void RideLog::add(double seconds, const Readings& readings) {
    for (std::size_t i = 0; i < tallies_.size(); ++i) {
        const ChannelReading& reading = readings.channels[i];
        Tally& tally = tallies_[i];
        tally.lastDb = reading.gainDb();
        if (reading.gate != GateState::open) continue;
        if (++tally.frames == 1.0) tally.lowestDb = tally.highestDb = tally.lastDb;
        tally.sumDb += tally.lastDb;
        tally.lowestDb = std::min(tally.lowestDb, tally.lastDb);
        tally.highestDb = std::max(tally.highestDb, tally.lastDb);
        if (!reading.loudnessLu) continue;
        ++tally.framesHeard;
        tally.sumLu += *reading.loudnessLu;
    }
    if (!csv_) return;

    row_ = fmt::format("{:.2f}", seconds);
    const auto addCell = [this](double db) {
        fmt::format_to(std::back_inserter(row_), FMT_COMPILE(",{}"), roundToFaderStep(db));
    };
    for (const ChannelReading& reading : readings.channels) addCell(reading.appliedDb());
    addCell(readings.buses.front().masterDb);
    csv_->addRow(row_);
}

std::vector<FaderTravel> RideLog::travels() const {
    std::vector<FaderTravel> travels;
    for (const Tally& tally : tallies_) {
        FaderTravel travel{tally.lastDb, tally.lastDb, tally.lastDb};
        if (tally.frames > 0.0) travel = {tally.sumDb / tally.frames, tally.lowestDb, tally.highestDb};
        for (double* db : {&travel.meanDb, &travel.lowestDb, &travel.highestDb}) *db = roundToFaderStep(*db);
        if (tally.framesHeard > 0.0) travel.loudnessLu = tally.sumLu / tally.framesHeard;
        travels.push_back(travel);
    }
    return travels;
}

std::optional<PendingFile> RideLog::finish() && {
    if (!csv_) return std::nullopt;
    return std::move(*csv_).finish();
}

} // namespace poise
