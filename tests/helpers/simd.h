#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace poise::test {

/// Runs `check` once on each instruction set that both the build and the processor have, the portable one included.
template <class Check>
void onEverySimdTarget(Check check) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        SCOPED_TRACE(hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target);
        check();
    }
    hwy::SetSupportedTargetsForTest(0);
}

} // namespace poise::test
