#pragma once

#include "engine/live/take_files.h"

#include <future>

namespace poise {

struct TakeRequest {
    std::filesystem::path takesFolder;
    TakeList list;
    std::optional<double> seconds{}; ///< It records no more than this.
};

/// One take on its way to a disk. It watches the room that is left, and has the disk store what has been written every
/// few seconds, without waiting for that. Failures throw an `InputError`.
class TakeWriter {
public:
    /// Makes the take's folder, or leaves nothing behind.
    TakeWriter(TakeRequest request, const TakeFormat& format, std::size_t firstFrame);

    const std::filesystem::path& folder() const noexcept { return folder_; }
    double seconds() const noexcept;

    /// The frames must follow one another. It fails a little before the disk is full, to leave room for the session.
    void write(std::span<TakeFrame> frames);
    void setList(const TakeList& list);

    /// What the user should be told of since the last call.
    std::vector<std::string> takeNews() { return std::exchange(news_, {}); }

    /// The result is ready when the disk has the whole take. Nothing more may be written.
    [[nodiscard]] std::future<void> finish();

private:
    void watchRoom(double secondsToWrite);
    void keepSyncing();

    TakeRequest request_;
    std::size_t firstFrame_, bytesPerSecond_;
    double warnsUnderSeconds_;
    std::vector<std::string> news_;
    std::filesystem::path folder_;
    std::shared_ptr<TakeFiles> files_;
    std::future<void> syncing_;
    std::size_t frames_ = 0, framesSynced_ = 0, framesLost_ = 0, gaps_ = 0;
    double firstGapSeconds_ = 0.0;
};

} // namespace poise
