#include "engine/job/job.h"

#include "engine/io/zip/zip_archive.h"

namespace poise {

std::shared_ptr<Caches> makeCaches(const CacheSettings& settings) {
    return std::make_shared<Caches>(openZipArchive, settings);
}

} // namespace poise
