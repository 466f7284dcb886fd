#pragma once

#include <nanobind/nanobind.h>
#include <poise/audio.h>

#include <atomic>
#include <future>
#include <shared_mutex>

/// How the library is called: without the GIL, open to Ctrl-C, and never in the middle of a fork.
namespace poise::python {

/// A forked child has only the thread that forked, so a lock that another thread held would stay locked for ever. Each
/// call holds one of these, and a fork waits until none does. Take it without the GIL.
std::shared_lock<std::shared_mutex> beginCall();
void pauseCallsForFork();
void resumeCallsAfterFork();

/// Cancels the calls of daemon threads and waits for them, so that none is at work when the process frees its statics.
void endCallsForExit();
bool isExiting() noexcept;

/// Releases the GIL for as long as it lives. Python ends a daemon thread that asks for the GIL during its exit, in a
/// way that would abort the process from within C++. Such a thread waits here instead, as it would in Python 3.14.
class ReleasedGil {
public:
    ReleasedGil() noexcept : state_(PyEval_SaveThread()) {}
    ReleasedGil(const ReleasedGil&) = delete;
    ReleasedGil& operator=(const ReleasedGil&) = delete;
    ~ReleasedGil() noexcept(false);

private:
    PyThreadState* state_;
};

/// For work that is over in a moment.
template <class Work>
auto callBriefly(const Work& work) {
    const ReleasedGil released;
    const auto call = beginCall();
    return work();
}

/// Calls `work(onProgress)` on a thread of its own, as only Python's main thread can handle a signal, and that must not
/// be busy with the work. If a handler raises an exception, the work is cancelled at its next report of progress.
template <class Work>
auto callInterruptibly(const Work& work) {
    struct Cancelled {};
    std::atomic<bool> cancelled = false;
    auto result = std::async(std::launch::async, [&] {
        const auto call = beginCall();
        return work([&cancelled](std::string_view, double) {
            if (cancelled || isExiting()) throw Cancelled{}; // No handler of errors catches this.
        });
    });
    const auto isDoneSoon = [&result] {
        const ReleasedGil released;
        return result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
    };
    while (!isDoneSoon()) {
        if (PyErr_CheckSignals() == 0) continue;
        cancelled = true;
        while (!isDoneSoon()) continue;
        throw nanobind::python_error();
    }
    return result.get();
}

/// Spares short audio the start of a thread, which may take longer than the work.
template <class Work>
auto callOn(const AudioView& audio, const Work& work) {
    constexpr std::size_t fewSamples = 1U << 19U;
    if (audio.frames * audio.channels > fewSamples) return callInterruptibly(work);
    return callBriefly([&work] { return work(OnProgress()); });
}

} // namespace poise::python
