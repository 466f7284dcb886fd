#include "engine/listening/reporting/method_text.h"

#include "engine/listening/analysis/analysis_setup.h"
#include "engine/listening/reporting/findings.h"
#include "engine/listening/statistics/bootstrap.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

class Paragraph {
public:
    template <class... Values>
    void say(fmt::format_string<Values...> sentence, Values&&... values) {
        text_ += fmt::format(sentence, std::forward<Values>(values)...) + ' ';
    }

    std::string finish() && { return std::move(text_) + "The analysis was made with Poise " POISE_VERSION "."; }

private:
    std::string text_;
};

/// Such as "18 conditions in 5 trials", of the answers that are counted.
std::string extentOf(const Answers& answers) {
    std::set<std::string_view> conditions;
    std::set<std::string_view> trials;
    for (const Rating& rating : answers.ratings)
        if (rating.isCounted) conditions.insert(rating.condition);
    for (const PairAnswer& pair : answers.pairs)
        if (pair.isCounted) conditions.insert({pair.a, pair.b});
    forEachAnswer(answers, [&trials](const Answer& answer) {
        if (answer.isCounted) trials.insert(answer.trial);
    });
    return countText(conditions.size(), "condition") + " in " + countText(trials.size(), "trial");
}

void describeTest(const Answers& answers, Paragraph& text) {
    if (!answers.excludedTrials.empty()) text.say("The analysis leaves out {}.", quotedList(answers.excludedTrials));
    bool hasPractice = false;
    forEachAnswer(answers, [&](const Answer& answer) {
        hasPractice =
            hasPractice || (!answer.isCounted && std::ranges::count(answers.excludedTrials, answer.trial) == 0);
    });
    if (hasPractice) text.say("Practice was not counted.");
    if (!answers.test) return;
    const Test& test = *answers.test;
    const Protocol& protocol = test.protocol;
    const auto [shortest, longest] = std::ranges::minmax_element(test.trials, {}, &Trial::seconds);
    const std::string from = figureText(shortest->seconds, 1);
    const std::string to = figureText(longest->seconds, 1);
    text.say("The stimuli were {} s long and were {}matched in loudness, and their order was random for each listener.",
             isSwitching(test.method) ? (from == to ? to : from + " to " + to) : "up to " + to,
             test.matchesLoudness ? "" : "not ");
    if (protocol.trialsPerListener > 0)
        text.say("Each listener had a balanced subset of {}.", countText(protocol.trialsPerListener, "trial"));
    if (protocol.repeats > 1 && !isMatching(test.method))
        text.say("Each page was presented {} times.", protocol.repeats);
    if (protocol.checksHeadphones)
        text.say("Listeners first had to find a Huggins pitch in {} of {} rounds, as a check of their headphones; {} "
                 "failed it, and went no further.",
                 headphonePassMark, headphoneRounds, answers.screenedOut);
}

std::string ruleText(Rule rule, const Scale& scale) {
    switch (rule) {
    case Rule::reference:
        return fmt::format("rated the hidden reference below {:g} in more than 15% of their trials", scale.nearTop());
    case Rule::midAnchor:
        return fmt::format("rated the mid-range anchor above {:g} in more than 15% of their trials", scale.nearTop());
    case Rule::anchor: return "rated the anchor above their own median in more than 15% of their trials";
    case Rule::correlation: return "had less than half the panel's median correlation with the other listeners";
    case Rule::discrimination:
        return "did not tell the hidden reference better than by chance, by a one-sided t test at the 5% level";
    case Rule::attention: return "failed more than a third of the attention checks";
    }
    return {};
}

void describeScreening(const Answers& answers, const Screening& screening, Paragraph& text) {
    if (screening.rules.empty()) return text.say("No screening rule was applied.");
    Lines rules;
    for (const Rule rule : screening.rules) rules.push_back(ruleText(rule, scaleOf(answers)));
    text.say("Listeners were excluded if they {}.", fmt::join(rules, ", or "));
    if (screening.rules.contains(Rule::anchor) || screening.rules.contains(Rule::midAnchor))
        text.say("A trial in which over a quarter of the listeners misjudged an anchor counted against none of them.");
    const std::size_t excluded = screening.excludedNames().size();
    text.say("This excluded {}, and left {}.", excluded, screening.listeners.size() - excluded);
}

void describeBootstrap(Paragraph& text) {
    text.say("The 95% intervals are expanded percentile intervals from {} bootstrap resamples of the listeners.",
             statistics::bootstrapResamples);
}

void describePairedTests(const OverallSummary& overall, Paragraph& text) {
    const auto countOf = [](const std::vector<PairedTest>& tests) {
        return std::ranges::count_if(tests, &PairedTest::isSignificant);
    };
    if (overall.wilcoxon.empty() && overall.againstReference.empty())
        return text.say("No test was made, as {}.", overall.listeners < 2
                                                        ? "there was only one listener"
                                                        : "no two listeners rated the same pair of conditions");
    const bool isLarge = overall.listeners > statistics::mostExactDifferences;
    text.say("Differences were tested by two-sided Wilcoxon signed-rank tests ({}, with zero differences left out) and "
             "Holm's correction, "
             "with the rank-biserial correlation r as the effect size.",
             isLarge ? fmt::format("by the normal approximation above {} differences", statistics::mostExactDifferences)
                     : "exact");
    if (!overall.againstReference.empty())
        text.say("At the 5% level, {} of {} differed from the hidden reference.", countOf(overall.againstReference),
                 countText(overall.againstReference.size(), "condition"));
    if (!overall.wilcoxon.empty())
        text.say("At the 5% level, {} of {} of conditions differed.", countOf(overall.wilcoxon),
                 countText(overall.wilcoxon.size(), "pair"));
    if (overall.listeners <
        statistics::fewestDifferencesFor(std::max(overall.wilcoxon.size(), overall.againstReference.size())))
        text.say("The listeners were too few for any of these tests to reach that level.");
    if (overall.listeners >= statistics::fewestToBootstrap) return describeBootstrap(text);
    text.say("The 95% intervals are Student's.");
}

void describeAnova(const OverallSummary& overall, Paragraph& text) {
    if (!overall.anova) return;
    const statistics::Anova& anova = *overall.anova;
    Lines effects;
    for (const auto& [name, effect] :
         {std::pair("condition", anova.condition), {"item", anova.item}, {"their interaction", anova.interaction}})
        if (effect) effects.push_back(fmt::format("for {}, {}", name, effectText(*effect)));
    const bool isOnMeans = !anova.item && overall.basis.trials.size() > 1;
    text.say("A repeated-measures ANOVA on {}{} listeners, with the Greenhouse-Geisser correction, gave: {}.",
             isOnMeans ? "the means of " : "the scores of ", anova.listeners, fmt::join(effects, "; "));
}

void describeOverall(const OverallSummary& overall, Paragraph& text) {
    const OverallBasis& basis = overall.basis;
    if (!basis.leftOutTrials.empty())
        text.say("The overall result leaves out {}, which lacked some conditions.",
                 shortQuotedList(basis.leftOutTrials));
    if (!basis.leftOutConditions.empty())
        text.say("The overall result leaves out {}, which some trials lacked.",
                 shortQuotedList(basis.leftOutConditions));
    if (basis.incompleteRows > 0)
        text.say("A listener's trial was left out of the overall result if it lacked a score, which happened {}; {} "
                 "remained.",
                 countText(basis.incompleteRows, "time"), countText(overall.listeners, "listener"));
    if (basis.isScattered)
        text.say("Listeners rated different stimuli, so each one's scores for a condition were averaged over those "
                 "that they rated.");
    else if (basis.trials.size() > 1)
        text.say("Each listener's scores were averaged over the trials.");
    describePairedTests(overall, text);
    describeAnova(overall, text);
}

} // namespace

std::string methodText(const Answers& answers, const RatingAnalysis& analysis) {
    Paragraph text;
    const Scale scale = scaleOf(answers);
    const bool isKnown = answers.scale || scale.isPercent() || answers.method == Method::bs1116;
    const std::string design = answers.method == Method::bs1116
                                   ? "a test with three stimuli and a hidden reference, after ITU-R BS.1116"
                                   : (answers.method == Method::mos ? "a single-stimulus test" : "a listening test");
    text.say("In {}, {} rated {}, {} from {:g} to {:g}.", design,
             countText(analysis.screening.listeners.size(), "listener"), extentOf(answers),
             isKnown ? "on a scale" : "with scores", scale.lowest, scale.highest);
    if (answers.method == Method::bs1116) text.say("Each score is the condition's grade less the hidden reference's.");
    describeTest(answers, text);
    describeScreening(answers, analysis.screening, text);
    if (std::ranges::any_of(analysis.screening.listeners,
                            [](const ScreenedListener& each) { return each.repeatDifference.has_value(); }))
        text.say("A listener's repeated ratings of a condition in a trial were averaged.");
    if (analysis.overall) describeOverall(*analysis.overall, text);
    return std::move(text).finish();
}

std::string methodText(const Answers& answers, const PairAnalysis& analysis) {
    Paragraph text;
    const bool isAbx = answers.method == Method::abx;
    text.say("In {} test, {} compared {}, in pairs.", isAbx ? "an ABX" : "an A/B preference",
             countText(analysis.screening.listeners.size(), "listener"), extentOf(answers));
    describeTest(answers, text);
    describeScreening(answers, analysis.screening, text);
    if (!analysis.overall) return std::move(text).finish();

    const auto& pairs = analysis.overall->pairs;
    const auto byListener = std::ranges::count_if(pairs, &PairSummary::isByListener);
    const bool isMixed = byListener > 0 && byListener < std::ssize(pairs);
    if (std::ranges::any_of(pairs, [](const PairSummary& pair) { return pair.ties > 0; }))
        text.say("Ties were left out.");
    if (isAbx || byListener == 0)
        text.say("The answers to each pair were pooled, and tested against chance by an exact {}-sided binomial test.",
                 isAbx ? "one" : "two");
    else
        text.say("For each pair, the listeners' shares of choices were tested against a half by a two-sided Wilcoxon "
                 "signed-rank test.");
    text.say("After Holm's correction, {} of {} reached the 5% level.",
             std::ranges::count_if(pairs, &PairSummary::isSignificant), countText(pairs.size(), "pair"));
    if (byListener > 0) text.say("Each share is the mean of the listeners' own.");
    byListener > 0 ? describeBootstrap(text) : text.say("The 95% intervals are Clopper and Pearson's.");
    if (!isAbx && analysis.overall->listeners < statistics::fewestToBootstrap)
        text.say("The result holds for these listeners alone.");
    if (isMixed) text.say("Pairs with few answers have binomial tests and intervals instead.");
    return std::move(text).finish();
}

std::string methodText(const Answers& answers, const MatchingAnalysis& analysis) {
    Paragraph text;
    text.say("In a loudness-matching test, {} made {} matches among {} sounds{}.",
             countText(analysis.listeners.size(), "listener"), answers.matches.size(), analysis.sounds.size(),
             answers.test ? (answers.method == Method::staircase ? ", by interleaved staircases"
                                                                 : ", by the method of adjustment")
                          : "");
    describeTest(answers, text);
    text.say(
        "Each sound's gain for equal loudness was fitted by least squares{}, which left an RMS error of {:.2f} dB.",
        analysis.biasDb ? ", with a term for the bias towards the variable sound" : "", analysis.rmsErrorDb);
    text.say("The 95% intervals come from {}.",
             analysis.intervalsSpanListeners ? "leaving out each listener in turn" : "the residuals");
    return std::move(text).finish();
}

} // namespace poise::listening
