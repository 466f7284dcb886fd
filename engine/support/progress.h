#pragma once

#include <algorithm>
#include <functional>
#include <mutex>
#include <string_view>
#include <utility>

namespace poise {

/// Told how far a stage of long work has come, from 0 to 1. It is called from any thread, but from one at a time,
/// and may throw to cancel the work. It may be empty.
using ProgressListener = std::function<void(std::string_view stage, double fraction)>;

/// A counter that adds up the work that several threads do on one stage.
class Progress {
public:
    /// `total` may be an estimate.
    Progress(ProgressListener listener, std::string_view stage, std::size_t total)
        : listener_(std::move(listener)), stage_(stage), total_(std::max<std::size_t>(total, 1)) {}

    void advance(std::size_t amount) {
        if (!listener_) return;
        const std::scoped_lock lock(mutex_);
        done_ = std::min(done_ + amount, total_);
        listener_(stage_, static_cast<double>(done_) / static_cast<double>(total_));
    }

private:
    ProgressListener listener_;
    std::string_view stage_;
    std::size_t total_;
    std::size_t done_ = 0;
    std::mutex mutex_;
};

} // namespace poise
