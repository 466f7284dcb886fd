#pragma once

#include "engine/listening/method.h"
#include "engine/listening/purpose.h"
#include "engine/listening/scale.h"

#include <set>

/// Which rules may exclude a listener. A test tells its listeners of them, and its analysis applies them.
namespace poise::listening {

enum class Rule { reference, midAnchor, anchor, correlation, discrimination, attention };
inline constexpr Choices<Rule, 6> ruleNames{
    "screening rule", {"reference", "mid_anchor", "anchor", "correlation", "discrimination", "attention"}};

using Rules = std::set<Rule>;

/// What decides whether a rule fits a test.
struct TestTraits {
    Method method = Method::rating;
    Scale scale{};
    std::set<Purpose> purposes{};
    bool hasAttentionChecks = false;
};

/// The rules that the test's method, scale and conditions call for.
Rules usualRules(const TestTraits& test);

/// Throws a `UsageError` if there is no such rule, or if the test lacks what it needs.
Rule ruleCalled(const std::string& name, const TestTraits& test);

/// A listener who fails this many of the attention checks is excluded.
constexpr std::size_t tooManyFailures(std::size_t attentionChecks) noexcept {
    return attentionChecks / 3 + 1;
}

} // namespace poise::listening
