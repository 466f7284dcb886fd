#pragma once

#include "engine/io/job_context.h"
#include "engine/measure/measure.h"

namespace poise {

/// A sound that can be heard again and again.
struct Playable {
    std::string name; ///< For errors.
    std::function<std::unique_ptr<AudioReader>()> open;
};

/// How loud sounds are to be made. With neither `like` nor `meanLufs`, it is as loud as the quietest of them.
struct LoudnessGoal {
    ModelChoice model{};
    std::optional<Playable> like{};
    std::optional<double> meanLufs{}; ///< Under any model but BS.1770, equally loud sounds differ in LUFS.
    double ceilingDbtp = -0.1;
};

struct MatchedSound {
    double gainDb = 0.0;
    Measurement after;
};

struct MatchedSounds {
    std::vector<MatchedSound> sounds;
    double loweredLu = 0.0;   ///< How far under the goal the ceiling keeps them all.
    std::size_t peakiest = 0; ///< The sound that is nearest the ceiling.
};

/// Finds the gains at which sounds are equally loud, to 0.01 LU where the model's reading has no jumps.
/// Throws an `InputError` for a sound that the model cannot measure.
MatchedSounds findMatchingGains(std::span<const Playable> sounds, const LoudnessGoal& goal, JobContext& job);

} // namespace poise
