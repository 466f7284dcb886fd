#pragma once

#include "engine/listening/test.h"

#include <numeric>
#include <optional>

namespace poise::listening {

/// One simple up-down track, as in Ward 2017, section 6.2.1.
class Staircase {
public:
    explicit Staircase(double startDb) noexcept : gainDb_(startDb) {}

    /// Of the variable sound, for the next judgement.
    double gainDb() const noexcept { return gainDb_; }

    void judge(bool variableIsLouder) {
        if (judgements_++ > 0 && variableIsLouder != lastWasLouder_) reversalsDb_.push_back(gainDb_);
        lastWasLouder_ = variableIsLouder;
        const double stepDb = reversalsDb_.size() < 2 ? 5.0 : 2.0;
        gainDb_ = std::clamp(gainDb_ + (variableIsLouder ? -stepDb : stepDb), -widestMatchDb, widestMatchDb);
    }

    bool done() const noexcept { return reversalsDb_.size() == allReversals || judgements_ == mostJudgements; }

    /// The mean of the last four reversals. Empty until there are eleven, which a match out of range never gives.
    std::optional<double> matchDb() const {
        if (reversalsDb_.size() < allReversals) return std::nullopt;
        return std::accumulate(reversalsDb_.end() - 4, reversalsDb_.end(), 0.0) / 4.0;
    }

private:
    static constexpr std::size_t allReversals = 11, mostJudgements = 60;

    double gainDb_;
    std::vector<double> reversalsDb_;
    std::size_t judgements_ = 0;
    bool lastWasLouder_ = false;
};

} // namespace poise::listening
