#include "engine/live/take_writer.h"

#include "engine/live/core_types.h"
#include "engine/live/take_names.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

constexpr double longShowSeconds = 2 * 3600.0;
constexpr double lastWarningSeconds = 10 * 60.0;
constexpr std::size_t framesBetweenSyncs = 5 * FrameClock::framesPerSecond;

/// What a take may still use. Empty if the file system does not say.
std::optional<std::uintmax_t> roomForTakeIn(const std::filesystem::path& folder) {
    constexpr std::uintmax_t mostSpareBytes = 32U << 20U;
    std::error_code error;
    const std::filesystem::space_info space = std::filesystem::space(folder, error);
    if (error || space.capacity == 0) return std::nullopt;
    return space.available - std::min({space.available, space.capacity / 16, mostSpareBytes});
}

std::string roughTimeText(double seconds) {
    const auto whole = static_cast<std::size_t>(seconds);
    return whole < 120 ? countText(whole, "second") : countText(whole / 60, "minute");
}

} // namespace

TakeWriter::TakeWriter(TakeRequest request, const TakeFormat& format, std::size_t firstFrame)
    : request_(std::move(request)), firstFrame_(firstFrame), bytesPerSecond_(format.bytesPerSecond()),
      warnsUnderSeconds_(longShowSeconds), folder_(createTakeFolder(request_.takesFolder)) {
    try {
        watchRoom(std::min(1.0, request_.seconds.value_or(1.0)));
        files_ = std::make_shared<TakeFiles>(folder_, format, request_.list, firstFrame);
    } catch (const InputError&) {
        std::error_code ignored;
        std::filesystem::remove_all(folder_, ignored); // It is new, and holds no audio yet.
        throw;
    }
}

double TakeWriter::seconds() const noexcept {
    return static_cast<double>(frames_) * frameSeconds;
}

void TakeWriter::write(std::span<TakeFrame> frames) {
    const auto secondsAtEndOf = [this](const TakeFrame& frame) {
        return static_cast<double>(frame.number + 1 - firstFrame_) * frameSeconds;
    };
    while (request_.seconds && !frames.empty() && secondsAtEndOf(frames.back()) > *request_.seconds + frameSeconds / 2)
        frames = frames.first(frames.size() - 1);
    if (frames.empty()) return;

    if (files_->isDeleted()) throw InputError(folder_, "it has been deleted");
    watchRoom(secondsAtEndOf(frames.back()) - seconds());
    if (const std::size_t lost = frames.front().number - firstFrame_ - frames_; lost > 0) {
        if (gaps_++ == 0) firstGapSeconds_ = seconds();
        framesLost_ += lost;
    }
    files_->write(frames);
    frames_ = files_->frames();
    keepSyncing();
}

void TakeWriter::setList(const TakeList& list) {
    if (list == request_.list) return;
    request_.list = list;
    try {
        files_->replaceList(list);
    } catch (const InputError& error) {
        news_.push_back(fmt::format("{}, so the take keeps its earlier roles", error.what()));
    }
}

void TakeWriter::watchRoom(double secondsToWrite) {
    const auto room = roomForTakeIn(request_.takesFolder);
    if (!room) return;
    const double roomSeconds = static_cast<double>(*room) / static_cast<double>(bytesPerSecond_);
    if (roomSeconds < secondsToWrite) throw InputError(request_.takesFolder, "the disk is full");

    const bool willDo = request_.seconds && seconds() + roomSeconds > *request_.seconds;
    if (willDo || roomSeconds >= warnsUnderSeconds_) return;
    warnsUnderSeconds_ = roomSeconds > lastWarningSeconds ? lastWarningSeconds : 0.0;
    news_.push_back(fmt::format("{}: the disk has room for only {} of recording", request_.takesFolder.string(),
                                roughTimeText(roomSeconds)));
}

void TakeWriter::keepSyncing() {
    if (syncing_.valid() && syncing_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) syncing_.get();
    if (syncing_.valid() || frames_ < framesSynced_ + framesBetweenSyncs) return;
    framesSynced_ = frames_;
    syncing_ = std::async(std::launch::async, [files = files_] { files->sync(); });
}

std::future<void> TakeWriter::finish() {
    if (gaps_ > 0)
        news_.push_back(fmt::format("{}: it has {} from {:.2f} s on, where {:.2f} s in all are silent in every file",
                                    folder().string(), countText(gaps_, "gap"), firstGapSeconds_,
                                    static_cast<double>(framesLost_) * frameSeconds));
    return std::async(std::launch::async, [files = std::move(files_), earlier = std::move(syncing_)]() mutable {
        // Here, so that they are closed as soon as this ends.
        const auto own = std::move(files);
        own->finish();
        if (earlier.valid()) earlier.get();
        own->sync();
    });
}

} // namespace poise
