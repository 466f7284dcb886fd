#pragma once

#include "engine/job/job.h"

namespace poise {

/// A job that a caller's listener can cancel at any time. In a step that reports no progress, the listener is told the
/// last report again and again.
class CancellableJob : public Job {
public:
    /// The listener may be empty, and must outlive the job.
    CancellableJob(std::size_t threads, const ProgressListener& onProgress,
                   std::shared_ptr<Caches> cachesToOwn = makeCaches())
        : Job(threads, {}, std::move(cachesToOwn)) {
        if (!onProgress) return;
        listener = [this, &onProgress](std::string_view stage, double fraction) {
            const std::scoped_lock lock(mutex_);
            onProgress(stage_ = stage, fraction_ = fraction);
        };
        caches.checkpoint = [this, &onProgress] {
            const std::scoped_lock lock(mutex_);
            onProgress(stage_, fraction_);
        };
    }

private:
    std::mutex mutex_;
    std::string stage_ = "Opening";
    double fraction_ = 0.0;
};

} // namespace poise
