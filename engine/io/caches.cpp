#include "engine/io/caches.h"

#include "engine/io/audio_shelf.h"

namespace poise {

Caches::Caches(ArchiveOpener openArchive, const CacheSettings& settings) : openArchive_(openArchive) {
    if (settings.keepsDecodedAudio) decodedAudio_ = std::make_shared<AudioShelf>(settings.processes);
}

Archive& Caches::archiveAt(const std::filesystem::path& path) {
    const std::uint64_t fingerprint = File(path).fingerprint();
    const std::scoped_lock lock(mutex_);
    std::unique_ptr<Archive>& archive = archives_[fingerprint];
    if (!archive) archive = openArchive_(path);
    return *archive;
}

} // namespace poise
