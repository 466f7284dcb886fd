#pragma once

#include "engine/listening/analysis/matching_analysis.h"
#include "engine/listening/analysis/pair_analysis.h"
#include "engine/listening/analysis/rating_analysis.h"

/// A paragraph for a paper, which states what was done, with its numbers. It says only what the answers show.
namespace poise::listening {

std::string methodText(const Answers& answers, const RatingAnalysis& analysis);
std::string methodText(const Answers& answers, const PairAnalysis& analysis);
std::string methodText(const Answers& answers, const MatchingAnalysis& analysis);

} // namespace poise::listening
