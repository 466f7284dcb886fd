#pragma once

#include "engine/io/text/json_document.h"
#include "engine/listening/reporting/findings.h"

/// What `poise listen analyse` prints.
namespace poise::cli {

Json analysisJson(const listening::Answers& answers, const listening::RatingAnalysis& analysis);
Json analysisJson(const listening::Answers& answers, const listening::PairAnalysis& analysis);
Json analysisJson(const listening::Answers& answers, const listening::MatchingAnalysis& analysis);

void printAnalysis(const listening::Answers& answers, const listening::RatingAnalysis& analysis);
void printAnalysis(const listening::Answers& answers, const listening::PairAnalysis& analysis);
void printAnalysis(const listening::Answers& answers, const listening::MatchingAnalysis& analysis);

} // namespace poise::cli
