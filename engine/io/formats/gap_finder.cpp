#include "engine/io/formats/gap_finder.h"

#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise {

std::size_t GapFinder::silenceBefore(double lag, std::size_t packetFrames) noexcept {
    constexpr double longestGapSeconds = 6 * 3600.0;
    longestPacketFrames_ = std::max(longestPacketFrames_, packetFrames);
    lag -= clockJumps_;
    const double jump = lag - lastLag_;
    // A clock that goes back, or leaps by days, has been set anew.
    if (jump < -sampleRateHz_ || jump > longestGapSeconds * sampleRateHz_) {
        clockJumps_ += jump;
        return 0;
    }
    if (std::min(lag, jump) <= toleranceFrames()) {
        lastLag_ = lag;
        return 0;
    }
    const auto frames = static_cast<std::size_t>(std::llround(lag));
    lastLag_ = 0.0;
    ++gaps_;
    gapFrames_ += frames;
    return frames;
}

double GapFinder::toleranceFrames() const noexcept {
    return std::clamp(0.75 * static_cast<double>(longestPacketFrames_), 0.015 * sampleRateHz_, 0.045 * sampleRateHz_);
}

void GapFinder::addWarningsTo(std::vector<std::string>& warnings) const {
    if (gaps_ > 0)
        warnings.push_back(fmt::format("it has no audio for {:.2f} s, in {}; that time is kept as silence",
                                       static_cast<double>(gapFrames_) / sampleRateHz_, countText(gaps_, "place")));
    if (clockJumps_ != 0.0)
        warnings.emplace_back("its clock starts anew part of the way through, and the audio is read on without a gap");
}

} // namespace poise
