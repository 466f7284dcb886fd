#include "engine/render/ride_log.h"

namespace poise {

void RideLog::add(const Readings& readings) {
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

} // namespace poise
