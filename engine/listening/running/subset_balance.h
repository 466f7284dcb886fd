#pragma once

#include "engine/listening/test.h"

#include <mutex>

namespace poise::listening {

/// Gives each listener the trials that the fewest others have. A listener who has not finished, and has not answered
/// for an hour, is taken to have left, so their trials go to the next. Any number of threads may use it.
class SubsetBalance {
public:
    using Time = std::filesystem::file_time_type;

    /// The test must outlive it.
    explicit SubsetBalance(const Test& test) : test_(test) {}

    /// `key` is the listener's. Ties are broken at random, by the listener's number.
    std::set<std::string> allot(const std::string& key, std::size_t listenerNumber);

    /// `lastAnswer` is empty for a listener who has finished.
    void note(const std::string& key, const std::set<std::string>& trials, std::optional<Time> lastAnswer);

private:
    struct Allotment {
        std::set<std::string> trials;
        Time lastAnswer;
    };

    const Test& test_;
    std::mutex mutex_;
    std::map<std::string, std::size_t> timesFinished_; ///< By trial.
    std::map<std::string, Allotment> unfinished_;      ///< By the listener's key.
};

} // namespace poise::listening
