#pragma once

#include "engine/io/file.h"
#include "engine/io/memory_audio.h"
#include "engine/support/errors.h"

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <typeindex>
#include <vector>

namespace poise {

class AudioShelf;

/// An archive is a file that holds other files, as it was when it was opened. Any thread may use it.
class Archive {
public:
    virtual ~Archive() = default;

    virtual std::vector<std::filesystem::path> names() const = 0;
    /// For a warning. It is empty unless the names may have been read in the wrong encoding.
    virtual std::string doubtAboutNames() const = 0;
    virtual bool holds(const std::filesystem::path& name) const = 0;
    /// A member is unpacked once, to a nameless file in scratch space. `archive` is the path that errors give.
    virtual File open(const std::filesystem::path& archive, const std::filesystem::path& name) = 0;
    /// Each unpacked member stays open. This is how many more files will be open when so many have been unpacked.
    virtual std::size_t openFilesToUnpack(std::size_t members) const = 0;
};

/// The refusal to go on with a file that is no longer what the work so far was done on.
class ChangedFile : public InputError {
public:
    explicit ChangedFile(const std::filesystem::path& file)
        : InputError(file, "it has changed since Poise first read it; wait until it is saved, and start again") {}
};

/// The job layer passes `openZipArchive`, so that the mixing core links no ZIP library.
using ArchiveOpener = std::unique_ptr<Archive> (*)(const std::filesystem::path& path);

struct CacheSettings {
    bool keepsDecodedAudio = true; ///< It is worth the scratch space only if files are read more than once.
    std::size_t processes = 1;     ///< How many share the scratch space.
};

/// For work that reads each file once, or only parts of files.
inline constexpr CacheSettings readsOnce{.keepsDecodedAudio = false};

/// The caches keep what is slow to make again: unpacked ZIP members, decoded audio and de-limiter gains. They change
/// the time taken and no sample, and their scratch space is given back when they are destroyed. Any thread may use
/// them.
class Caches {
public:
    explicit Caches(ArchiveOpener openArchive, const CacheSettings& settings = {});

    /// Opens a file on disk. Throws a `ChangedFile` if it is not as it was when these caches first opened it, since
    /// its new audio would get the gain that was solved for the old.
    File openUnchanged(const std::filesystem::path& path);

    Archive& archiveAt(const std::filesystem::path& path);

    /// From now on, audio that is opened by this path is read from memory. No other thread may be using the caches.
    void lend(const std::filesystem::path& path, const MemoryAudio& audio) { lent_.insert_or_assign(path, audio); }

    /// Null unless the path has been lent audio.
    const MemoryAudio* inMemory(const std::filesystem::path& path) const;

    /// New caches that hold no file open, but know what these have been lent and how each file was when it was opened.
    std::shared_ptr<Caches> emptyCopy(const CacheSettings& settings);

    /// Null if decoded audio is not kept.
    const std::shared_ptr<AudioShelf>& decodedAudio() const noexcept { return decodedAudio_; }

    /// The one cache of this type, which a later layer defines and must make safe for threads.
    template <class Cache>
    Cache& get() {
        const std::scoped_lock lock(mutex_);
        std::shared_ptr<void>& cache = byType_[typeid(Cache)];
        if (!cache) cache = std::make_shared<Cache>();
        return *static_cast<Cache*>(cache.get());
    }

    /// Readers that are opened through the caches call this now and then, from any thread. By throwing, it can cancel
    /// even a step that reports no progress. It may be empty.
    std::function<void()> checkpoint{};

private:
    ArchiveOpener openArchive_;
    std::shared_ptr<AudioShelf> decodedAudio_;
    std::map<std::filesystem::path, MemoryAudio> lent_;
    std::mutex mutex_;
    std::map<std::filesystem::path, std::uint64_t> fingerprints_;
    std::map<std::uint64_t, std::unique_ptr<Archive>> archives_; ///< By fingerprint.
    std::map<std::type_index, std::shared_ptr<void>> byType_;
};

} // namespace poise
