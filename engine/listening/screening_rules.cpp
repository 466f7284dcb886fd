#include "engine/listening/screening_rules.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

/// Empty if the rule can be applied.
std::string_view whatIsLacking(Rule rule, const TestTraits& test) {
    const bool rates = test.method == Method::rating || test.method == Method::mos;
    const auto ratingsOf = [&](Purpose purpose, std::string_view what) {
        return rates && test.purposes.contains(purpose) ? "" : what;
    };
    switch (rule) {
    case Rule::reference: return ratingsOf(Purpose::reference, "ratings of a hidden reference");
    case Rule::midAnchor: return ratingsOf(Purpose::midAnchor, "ratings of a mid-range anchor");
    case Rule::anchor: return ratingsOf(Purpose::anchor, "ratings of an anchor");
    case Rule::correlation: return isScoring(test.method) ? "" : "scores";
    case Rule::discrimination: return test.method == Method::bs1116 ? "" : "the method bs1116";
    case Rule::attention: return test.hasAttentionChecks ? "" : "attention checks";
    }
    return {};
}

} // namespace

Rules usualRules(const TestTraits& test) {
    Rules rules{Rule::discrimination, Rule::attention};
    if (test.method != Method::bs1116) rules.insert(Rule::correlation);
    if (test.method == Method::rating) rules.insert(Rule::anchor);
    if (test.method == Method::rating && test.scale.isPercent()) rules.insert({Rule::reference, Rule::midAnchor});
    std::erase_if(rules, [&test](Rule rule) { return !whatIsLacking(rule, test).empty(); });
    return rules;
}

Rule ruleCalled(const std::string& name, const TestTraits& test) {
    const Rule rule = ruleNames.parse(name);
    if (const std::string_view lack = whatIsLacking(rule, test); !lack.empty())
        throw UsageError(fmt::format("the screening rule \"{}\" needs {}, which this test does not have", name, lack));
    return rule;
}

} // namespace poise::listening
