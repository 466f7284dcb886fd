#include "engine/io/caches.h"

#include "engine/io/audio_shelf.h"

namespace poise {

Caches::Caches(ArchiveOpener openArchive, const CacheSettings& settings) : openArchive_(openArchive) {
    if (settings.keepsDecodedAudio) decodedAudio_ = std::make_shared<AudioShelf>(settings.processes);
}

File Caches::openUnchanged(const std::filesystem::path& path) {
    File file(path);
    const std::uint64_t fingerprint = file.fingerprint();
    const std::scoped_lock lock(mutex_);
    if (fingerprints_.try_emplace(std::filesystem::absolute(path), fingerprint).first->second == fingerprint)
        return file;
    // The path of a nameless scratch file is used again for the next.
    if (std::error_code ignored; std::filesystem::hard_link_count(path, ignored) == 0) return file;
    throw ChangedFile(path);
}

const MemoryAudio* Caches::inMemory(const std::filesystem::path& path) const {
    const auto found = lent_.find(path);
    return found == lent_.end() ? nullptr : &found->second;
}

std::shared_ptr<Caches> Caches::emptyCopy(const CacheSettings& settings) {
    auto copy = std::make_shared<Caches>(openArchive_, settings);
    copy->lent_ = lent_;
    const std::scoped_lock lock(mutex_);
    copy->fingerprints_ = fingerprints_;
    return copy;
}

Archive& Caches::archiveAt(const std::filesystem::path& path) {
    const std::uint64_t fingerprint = openUnchanged(path).fingerprint();
    const std::scoped_lock lock(mutex_);
    std::unique_ptr<Archive>& archive = archives_[fingerprint];
    if (!archive) archive = openArchive_(path);
    return *archive;
}

} // namespace poise
