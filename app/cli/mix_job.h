#pragma once

#include "app/cli/commands.h"
#include "engine/job/delivery.h"

namespace poise::cli {

struct MixJob {
    Session session;
    Delivery delivery;
    MixResult result;
};

/// All that `poise mix` does but print. `checkMix` is that of the `Delivery`.
MixJob doMixJob(const MixOptions& options, JobContext& job, const std::function<void(const File&)>& checkMix = {});

} // namespace poise::cli
