#pragma once

#include "engine/io/file.h"
#include "engine/listening/running/journal.h"
#include "engine/listening/running/listener_progress.h"
#include "engine/listening/running/subset_balance.h"

#include <mutex>

namespace poise::listening {

/// A request that is the asker's fault, where an `InputError` would be the disk's.
struct Refusal : std::runtime_error {
    enum class Cause { malformed, unknown, full };

    Refusal(Cause why, const std::string& message) : std::runtime_error(message), cause(why) {}
    Cause cause;
};

/// A listening test that is being served, with everyone who has begun it. Any number of threads may use it.
///
/// A browser is known by a secret of its own choosing. Each request can be repeated without harm, and returns the step
/// that the listener is now at.
class RunningTest {
public:
    static constexpr std::size_t mostListeners = 10'000;

    /// Checks the stimuli against the manifest, and brings back those who have answered before. `tell` hears of each
    /// listener who starts or finishes, from any thread.
    RunningTest(const std::filesystem::path& folder, std::function<void(const std::string&)> tell);

    /// What every browser is told before it joins. It names no condition and no completion code.
    Json briefing() const;

    /// The secret of a listener whose address holds an id. They are then the same listener in any browser.
    Json secretFor(const std::string& request) const;

    Json join(const std::string& secret, const std::string& request);
    Json view(const std::string& secret);

    /// The answer is on disk when this returns. One to an earlier step is passed over.
    Json answer(const std::string& secret, const std::string& request);

    std::filesystem::path stimulusFile(const std::string& secret, std::size_t place);

private:
    struct Seat {
        Seat(Journal kept, std::unique_ptr<ListenerProgress> reached)
            : journal(std::move(kept)), progress(std::move(reached)) {}

        std::mutex mutex;
        Journal journal;
        std::unique_ptr<ListenerProgress> progress;
    };

    void resume(const std::filesystem::path& file);
    Seat& seatOf(const std::string& secret);

    // The seat must be locked.
    void record(Seat& seat, const Json& record);
    Json viewFrom(Seat& seat);

    Test test_;
    FolderLock lock_;
    SubsetBalance subsets_{test_};
    std::function<void(const std::string&)> tell_;
    std::mutex mutex_;
    std::map<std::string, Seat> seats_; ///< By the listener's key.
    std::size_t lastNumber_ = 0;
};

} // namespace poise::listening
