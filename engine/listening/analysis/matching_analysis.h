#pragma once

#include "engine/listening/answers/answers.h"
#include "engine/support/statistics.h"

namespace poise::listening {

struct SoundLevel {
    std::string name;
    std::filesystem::path file; ///< Empty if it is not known.
    double gainDb = 0.0;        ///< Which makes it as loud as the others. The mean over the sounds is 0.
    std::optional<statistics::Interval> interval{};
};

struct MatchingListener {
    std::string name;
    std::size_t matches = 0;
    std::optional<double> meanDifferenceDb{}; ///< Gini's, among their matches of one pair, as a mean over pairs.
    double rmsErrorDb = 0.0;                  ///< From the fit to everyone.
    std::vector<double> gainsDb{};            ///< From their matches alone. Empty unless those link every sound.
};

struct MatchingAnalysis {
    std::vector<SoundLevel> sounds;
    std::vector<MatchingListener> listeners;
    std::optional<double> biasDb; ///< How much too high the variable sound is set, if the pairs can show it.
    double rmsErrorDb = 0.0;
    bool intervalsSpanListeners = false; ///< Or else they tell only of the scatter of these listeners' matches.
};

/// Least squares, as in Ward 2017, equations 6.2 to 6.5.
MatchingAnalysis analyseMatches(const Answers& answers);

} // namespace poise::listening
