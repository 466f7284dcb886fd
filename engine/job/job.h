#pragma once

#include "engine/io/job_context.h"
#include "engine/io/open_files.h"

namespace poise {

/// Caches that can read ZIP files.
std::shared_ptr<Caches> makeCaches(const CacheSettings& settings = {});

/// What a `Job` owns. It is a base class so that it is made before the context that refers to it.
struct JobResources {
    JobResources(std::size_t threads, std::shared_ptr<Caches> caches)
        : ownWorkers(threads), ownCaches(std::move(caches)) {}

    Workers ownWorkers;
    std::shared_ptr<Caches> ownCaches;
};

/// A job is a context with workers and caches of its own, for work that starts afresh and keeps nothing.
class Job : private JobResources, public JobContext {
public:
    /// Zero threads means one for each core.
    explicit Job(std::size_t threads = 0, ProgressListener onProgress = {}, const CacheSettings& settings = {})
        : Job(threads, std::move(onProgress), makeCaches(settings)) {}

    Job(std::size_t threads, ProgressListener onProgress, std::shared_ptr<Caches> cachesToOwn)
        : JobResources(threads, std::move(cachesToOwn)), JobContext{ownWorkers, *ownCaches, std::move(onProgress)} {
        reserveOpenFiles(openFilesPerWorker, *this);
    }
};

} // namespace poise
