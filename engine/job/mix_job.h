#pragma once

#include "engine/job/delivery.h"
#include "engine/job/mix_options.h"

namespace poise {

struct FinishedMix {
    Delivery delivery; ///< With the title, and any name that Poise chose.
    SolvedMix mix;
};

/// All that `poise mix` does but print: it opens the delivery's inputs, applies the options, and delivers. A mix with
/// no name is named after the song.
FinishedMix runMixJob(const MixOptions& options, Delivery delivery, JobContext& job);

} // namespace poise
