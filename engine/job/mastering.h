#pragma once

#include "engine/io/job_context.h"
#include "engine/render/mix_result.h"
#include "engine/render/spool.h"
#include "engine/support/warning.h"

namespace poise {

/// Where a mix will be written.
struct Destination {
    static constexpr double usualCodecHeadroomDb = 0.6;

    std::filesystem::path path{}; ///< Empty if it is only metered.

    // A mix with a limiter allows for what a codec will do to it.
    double codecHeadroomDb = 0.0, codecLossLu = 0.0;
};

/// Sums the tracks through their faders and automation, and gives the result its master gain and its limiter. Returns
/// the sum, before those, unless the destination has no path. Given that sum back, it does not sum the tracks again.
std::unique_ptr<Spool> masterMix(const Session& session, MixResult& result, const Destination& destination,
                                 JobContext& job, std::unique_ptr<Spool> earlierSum = nullptr);

/// The same with the faders and the master of a thesis preset, which it also notes in the result.
std::unique_ptr<Spool> mixAsInThesis(const Session& session, MixResult& result, const Destination& destination,
                                     JobContext& job);

/// For talkers whom the limiter has left unequal, as one has higher peaks than another.
std::optional<Warning> unevenLimitingOf(const Session& session, const MixResult& result);

/// For a mix that its peaks keep short of its loudness.
std::optional<Warning> shortfallOf(const Session& session, const Master& master);

} // namespace poise
