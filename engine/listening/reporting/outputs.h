#pragma once

#include "engine/io/file.h"
#include "engine/listening/reporting/findings.h"

/// The files of an analysis. Each appears when it is committed.
namespace poise::listening {

/// A row for each answer, with all that was recorded of it. `readAnswers` can read it again.
[[nodiscard]] PendingFile answerTable(const std::filesystem::path& path, const Answers& answers,
                                      const std::set<std::string>& excludedListeners);

/// A row for each sound.
[[nodiscard]] PendingFile levelTable(const std::filesystem::path& path, const MatchingAnalysis& analysis);

// In SVG. It is empty if there is no overall result.
std::string overallPlot(const Answers& answers, const RatingAnalysis& analysis);
std::string overallPlot(const Answers& answers, const PairAnalysis& analysis);
std::string overallPlot(const Answers& answers, const MatchingAnalysis& analysis);

std::string analysisPage(const Answers& answers, const RatingAnalysis& analysis);
std::string analysisPage(const Answers& answers, const PairAnalysis& analysis);
std::string analysisPage(const Answers& answers, const MatchingAnalysis& analysis);

} // namespace poise::listening
