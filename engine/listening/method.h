#pragma once

#include "engine/support/choices.h"

namespace poise::listening {

enum class Method { rating, adjustment, staircase, abx, ab, bs1116, mos };
inline constexpr Choices<Method, 7> methods{"method",
                                            {"rating", "adjustment", "staircase", "abx", "ab", "bs1116", "mos"}};

/// Whether listeners match the loudness of sounds. Under the other methods they judge the versions of each trial.
constexpr bool isMatching(Method method) noexcept {
    return method == Method::adjustment || method == Method::staircase;
}

/// Whether listeners choose one of two versions.
constexpr bool isChoosing(Method method) noexcept {
    return method == Method::abx || method == Method::ab;
}

/// Whether listeners answer on a scale.
constexpr bool isScoring(Method method) noexcept {
    return !isMatching(method) && !isChoosing(method);
}

/// Whether listeners switch between versions as they play, which must therefore be in step.
constexpr bool isSwitching(Method method) noexcept {
    return !isMatching(method) && method != Method::mos;
}

/// How many pages a trial takes, if it is not repeated.
constexpr std::size_t pagesOfTrial(Method method, std::size_t stimuli, bool hasReference) noexcept {
    if (method == Method::rating || isMatching(method)) return 1;
    if (method == Method::mos) return stimuli;
    return hasReference && method != Method::ab ? stimuli - 1 : stimuli * (stimuli - 1) / 2;
}

} // namespace poise::listening
