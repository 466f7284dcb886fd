#include "engine/listening/running/subset_balance.h"

#include "engine/support/random.h"

namespace poise::listening {

std::set<std::string> SubsetBalance::allot(const std::string& key, std::size_t listenerNumber) {
    const std::scoped_lock lock(mutex_);
    const Time now = Time::clock::now();
    std::erase_if(unfinished_,
                  [now](const auto& entry) { return now - entry.second.lastAnswer > std::chrono::hours(1); });
    unfinished_.erase(key);
    std::map<std::string, std::size_t> uses = timesFinished_;
    for (const auto& entry : unfinished_)
        for (const std::string& trial : entry.second.trials) ++uses[trial];

    std::vector<std::string> trials;
    for (const Trial& trial : test_.trials)
        if (!test_.protocol.practiceTrials.contains(trial.name)) trials.push_back(trial.name);
    Random(Random(test_.seed).next() ^ listenerNumber).shuffle(trials);
    std::ranges::stable_sort(trials, {}, [&uses](const std::string& trial) { return uses[trial]; });
    trials.resize(test_.protocol.trialsPerListener);
    return (unfinished_[key] = {{trials.begin(), trials.end()}, now}).trials;
}

void SubsetBalance::note(const std::string& key, const std::set<std::string>& trials, std::optional<Time> lastAnswer) {
    if (trials.empty()) return;
    const std::scoped_lock lock(mutex_);
    if (lastAnswer) {
        unfinished_[key] = {trials, *lastAnswer};
        return;
    }
    unfinished_.erase(key);
    for (const std::string& trial : trials) ++timesFinished_[trial];
}

} // namespace poise::listening
