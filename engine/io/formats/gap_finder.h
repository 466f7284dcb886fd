#pragma once

#include <string>
#include <vector>

namespace poise {

/// A gap finder compares the time stamps of a stream's packets with the audio that they have given. A call sends no
/// packets while nobody speaks, and a recorder that falls behind drops some; silence then keeps the rest in time.
///
/// Stamps that wander by less than a packet, or that drift slowly, make no gap. Audio is never dropped to follow them.
class GapFinder {
public:
    explicit GapFinder(int sampleRateHz = 0) noexcept : sampleRateHz_(sampleRateHz) {}

    /// The frames of silence that belong before a packet. `lag` is how many frames its stamp is ahead of all the audio
    /// and silence so far.
    std::size_t silenceBefore(double lag, std::size_t packetFrames) noexcept;

    /// How many frames a lag is short of the one before.
    double shortfall(double lag) const noexcept { return lastLag_ - (lag - clockJumps_); }

    /// A stamp that is no further than this from where it belongs is on time.
    double toleranceFrames() const noexcept;

    void addWarningsTo(std::vector<std::string>& warnings) const;

private:
    int sampleRateHz_;
    std::size_t longestPacketFrames_ = 0, gaps_ = 0, gapFrames_ = 0;
    double lastLag_ = 0.0, clockJumps_ = 0.0;
};

} // namespace poise
