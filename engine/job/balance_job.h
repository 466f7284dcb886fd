#pragma once

#include "engine/balance/describe.h"
#include "engine/job/mix_options.h"

namespace poise {

struct BalanceRequest {
    std::vector<std::filesystem::path> inputs;
    MixOptions options{};
    std::filesystem::path templateFile{}; ///< Empty for none.
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct DescribedMix {
    Session session;
    Description description;
};

/// All that `poise balance` does but print.
DescribedMix runBalanceJob(const BalanceRequest& request, JobContext& job);

} // namespace poise
