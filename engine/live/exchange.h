#pragma once

#include <array>
#include <atomic>

namespace poise {

/// A triple buffer that passes the newest value from one thread to one other, so that neither ever waits. It allocates
/// only if assigning a value does.
template <class Value>
class Exchange {
public:
    explicit Exchange(const Value& first) : slots_{first, first, first} {}

    /// The sending thread only.
    void send(const Value& value) {
        slots_[back_] = value;
        back_ = middle_.exchange(back_ | fresh, std::memory_order_acq_rel) & ~fresh;
    }

    /// The receiving thread only. Returns whether `latest` has changed.
    bool receive() noexcept {
        if ((middle_.load(std::memory_order_relaxed) & fresh) == 0) return false;
        front_ = middle_.exchange(front_, std::memory_order_acq_rel) & ~fresh;
        return true;
    }

    /// The receiving thread only. It stays as it is until the next `receive`.
    const Value& latest() const noexcept { return slots_[front_]; }

private:
    static_assert(std::atomic<unsigned>::is_always_lock_free);
    static constexpr unsigned fresh = 4;

    std::array<Value, 3> slots_;
    unsigned back_ = 0, front_ = 1;
    std::atomic<unsigned> middle_ = 2;
};

} // namespace poise
