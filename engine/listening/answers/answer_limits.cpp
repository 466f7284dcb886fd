#include "engine/listening/answers/answer_limits.h"

#include <fmt/format.h>

#include <map>
#include <set>

namespace poise::listening {

void requireWithinLimits(const Answers& answers, const std::filesystem::path& file) {
    using Names = std::set<std::string_view>;
    struct TrialNames {
        Names conditions;
        std::map<std::string_view, std::size_t> ratingsByListener;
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
        ++trials[rating.trial].ratingsByListener[rating.listener];
        trials[rating.trial].conditions.insert(rating.condition);
    }
    for (const PairAnswer& pair : answers.pairs) {
        listeners.insert(pair.listener);
        trials[pair.trial].conditions.insert({pair.a, pair.b});
    }
    for (const Match& match : answers.matches) {
        listeners.insert(match.listener);
        sounds.insert({match.fixed, match.variable});
    }
    std::size_t pairs = 0;
    std::size_t pairBytes = 0;
    std::size_t scores = 0;
    std::size_t pairedScores = 0;
    for (const auto& [name, trial] : trials) {
        pairs += trial.conditions.size() * (trial.conditions.size() - 1) / 2;
        for (const std::string_view condition : trial.conditions)
            pairBytes += condition.size() * (trial.conditions.size() - 1);
        scores += trial.conditions.size() * trial.ratingsByListener.size();
        for (const auto& [listener, ratings] : trial.ratingsByListener) {
            const std::size_t rated = std::min(ratings, trial.conditions.size());
            pairedScores += rated * (rated - 1) / 2;
        }
    }

    require(listeners.size(), 10'000, "listeners");
    require(trials.size(), 10'000, "trials");
    require(pairs, mostPairs, "pairs of conditions within trials");
    require(pairBytes, 16'000'000, "bytes of names in its pairs of conditions");
    require(scores, 4'000'000, "scores, counting those that a trial's listeners did not give");
    require(pairedScores, mostPairedScores, "pairs of scores that one listener gave in one trial");
    require(sounds.size(), mostMatchedSounds, "sounds");
    // The levels are fitted again for each listener.
    if (!sounds.empty())
        require(listeners.size(), 20'000'000 / (sounds.size() * sounds.size()),
                fmt::format("listeners for {} sounds", sounds.size()));
}

} // namespace poise::listening
