#pragma once

namespace poise {

/// What the stream's leveller has learnt. Another core can go on from it.
struct StreamGains {
    double bandDb = 0.0, speechDb = 0.0;
};

struct StreamReading {
    StreamGains gains{};
    double shortTermLufs = -120.0; ///< Of its output.
    double limiterDb = 0.0;
    double peakDbfs = -120.0;
};

} // namespace poise
