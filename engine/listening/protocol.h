#pragma once

#include "engine/listening/screening_rules.h"

#include <map>
#include <optional>

namespace poise::listening {

enum class QuestionType { text, number, choice };
inline constexpr Choices<QuestionType, 3> questionTypes{"type", {"text", "number", "choice"}};

enum class QuestionTime { before, after };
inline constexpr Choices<QuestionTime, 2> questionTimes{"time", {"before", "after"}};

struct Question {
    std::string name, label;
    QuestionType type = QuestionType::text;
    QuestionTime time = QuestionTime::before;
    std::vector<std::string> options{};
    std::optional<double> lowest{}, highest{};
    bool isOptional = false;
};

/// What a listener gets on the last page. Either may be empty.
struct Completion {
    std::string code, url;
};

// The headphone check.
inline constexpr std::size_t headphoneRounds = 6, headphonePassMark = 5, headphoneIntervals = 3;

/// An attention check plays from one to this many beeps.
inline constexpr std::size_t mostBeeps = 6;

/// How a test is conducted, apart from its stimuli. docs/test-plans.md describes each setting.
struct Protocol {
    std::string language = "en";
    std::vector<std::string> consent, instructions; ///< Paragraphs.
    std::map<std::string, std::string> texts;       ///< Those that replace the pages' own.
    std::vector<Question> questionnaire;
    Scale scale;
    bool allowsTies = false;

    std::size_t repeats = 1; ///< Of each page. In matching, of each pair with each of its sounds fixed.
    std::size_t practicePages = 0;
    std::set<std::string> practiceTrials; ///< They are for practice alone.
    std::size_t trialsPerListener = 0;    ///< 0 for all.

    std::string idParameter; ///< If it is not empty, every listener must have an id.
    bool checksHeadphones = false;
    std::size_t attentionChecks = 0;
    Completion completion, screenedOut;
    Rules screening;
};

} // namespace poise::listening
