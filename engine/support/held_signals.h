#pragma once

namespace poise {

/// While one of these lives, a signal that asks the process to end waits, whichever thread it reaches. When the last is
/// destroyed, each signal has its earlier handler again, and those that came are sent again.
class HeldSignals {
public:
    HeldSignals();
    HeldSignals(const HeldSignals&) = delete;
    HeldSignals& operator=(const HeldSignals&) = delete;
    ~HeldSignals();
};

} // namespace poise
