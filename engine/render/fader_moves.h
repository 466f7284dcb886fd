#pragma once

#include "engine/io/file.h"
#include "engine/live/core_types.h"
#include "engine/render/mix_result.h"

#include <deque>

namespace poise {

/// A mix's gains every 10 ms, as CSV with a column for each track. The file appears when it is committed.
[[nodiscard]] PendingFile movesFile(const std::filesystem::path& path, std::span<const Track> tracks,
                                    const MixResult& result);

/// The fader moves are every gain of every frame of a rehearsal.
class FaderMoves {
public:
    /// The gains in `readings` are those reached at this time.
    void add(double seconds, const Readings& readings);

    /// As `movesFile` does.
    [[nodiscard]] PendingFile write(const std::filesystem::path& path, std::span<const Track> tracks) const;

private:
    std::deque<double> seconds_;
    std::deque<float> gainsDb_; ///< For each time, those of the tracks and then that of the master.
};

} // namespace poise
