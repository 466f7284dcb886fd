#include "engine/io/open_files.h"

#include "engine/io/audio_shelf.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {

std::size_t spareOpenFiles() {
    const std::size_t limit = os::openFileLimit();
    return limit - std::min(limit, os::openFileCount());
}

void reserveOpenFiles(std::size_t count, const JobContext& job, std::size_t countOfWholeJob) {
    const std::size_t spare = spareOpenFiles();
    if (count <= spare) {
        const std::size_t moreThreads = std::min((spare - count) / openFilesPerWorker, job.workers.size() - 1);
        job.workers.useAtMost(1 + moreThreads);
        if (const auto& shelf = job.caches.decodedAudio())
            shelf->addAtMost(spare - count - moreThreads * openFilesPerWorker);
        return;
    }
    const std::size_t limit = os::openFileLimit();
    const std::size_t open = limit - spare;
    constexpr std::size_t step = 1024;
    const std::size_t enough = ((open + std::max(count, countOfWholeJob)) * 9 / 8 / step + 1) * step;
    throw TooManyOpenFiles(fmt::format("this needs at least {} open files at once, and the system allows {}; {}",
                                       open + count, limit, openFilesAdvice(enough)));
}

} // namespace poise
