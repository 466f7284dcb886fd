#pragma once

namespace poise {

/// What the stream's levellers have learnt. Another core can go on from it.
struct StreamGains {
    double bandDb = 0.0, speechDb = 0.0;
};

struct StreamReading {
    StreamGains gains{};
    double shortTermLufs = -120.0; ///< Of its output.
    double limiterDb = 0.0;
    double peakDbfs = -120.0;
    double duckDb = 0.0;       ///< Below zero while the band is turned down under a talker.
    double secondsShort = 0.0; ///< For how long, in all, it has been over 2 LU too soft with no more gain to give.
};

} // namespace poise
