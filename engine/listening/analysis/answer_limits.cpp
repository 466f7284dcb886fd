#include "engine/listening/analysis/answer_limits.h"

#include <fmt/format.h>

#include <map>
#include <set>

namespace poise::listening {

void requireWithinLimits(const Answers& answers, const std::filesystem::path& file) {
    using Names = std::set<std::string_view>;
    struct TrialNames {
        Names listeners, conditions;
    };
    const auto require = [&file](std::size_t count, std::size_t most, std::string_view what) {
        if (count > most)
            throw InputError(file, fmt::format("it has {} {}, and Poise analyses up to {}", count, what, most));
    };

    Names listeners;
    Names sounds;
    std::map<std::string_view, TrialNames> trials;
    for (const Rating& rating : answers.ratings) {
        listeners.insert(rating.listener);
        trials[rating.trial].listeners.insert(rating.listener);
        trials[rating.trial].conditions.insert(rating.condition);
    }
    for (const Match& match : answers.matches) {
        listeners.insert(match.listener);
        sounds.insert({match.fixed, match.variable});
    }
    std::size_t pairs = 0;
    std::size_t pairBytes = 0;
    std::size_t scores = 0;
    for (const auto& [name, trial] : trials) {
        pairs += trial.conditions.size() * (trial.conditions.size() - 1) / 2;
        for (const std::string_view condition : trial.conditions)
            pairBytes += condition.size() * (trial.conditions.size() - 1);
        scores += trial.conditions.size() * trial.listeners.size();
    }

    require(listeners.size(), 10'000, "listeners");
    require(trials.size(), 10'000, "trials");
    require(pairs, 150'000, "pairs of conditions within trials");
    require(pairBytes, 16'000'000, "bytes of names in its pairs of conditions");
    require(scores, 4'000'000, "scores, counting those that a trial's listeners did not give");
    require(sounds.size(), mostMatchedSounds, "sounds");
    // The levels are fitted again for each listener.
    if (!sounds.empty())
        require(listeners.size(), 20'000'000 / (sounds.size() * sounds.size()),
                fmt::format("listeners for {} sounds", sounds.size()));
}

} // namespace poise::listening
