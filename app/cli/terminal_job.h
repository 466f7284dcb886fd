#pragma once

#include "app/cli/console.h"
#include "engine/job/job.h"

namespace poise::cli {

/// A terminal job is a job whose progress shows as a bar on standard error.
class TerminalJob : public Job {
public:
    explicit TerminalJob(std::size_t threads, const CacheSettings& settings = {}) : Job(threads, {}, settings) {
        listener = bar_.listener();
    }

    /// Wipes the bar off and prints the warnings. Call it before printing results.
    void finish() {
        bar_.clear();
        printWarnings(warnings);
    }

private:
    ProgressBar bar_;
};

} // namespace poise::cli
