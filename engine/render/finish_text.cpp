#include "engine/render/finish_text.h"

#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

std::string alignmentText(const Alignment& alignment) {
    const std::string delay = alignment.delayMs == 0.0 ? "" : fmt::format("{:+.2f} ms", alignment.delayMs);
    return alignment.inverted ? "inverted" + (delay.empty() ? "" : ", " + delay) : delay;
}

std::string limiterText(const Limiting& limiting) {
    if (limiting.times == 0) return "The limiter had nothing to take off.";
    return fmt::format(
        "The limiter acted {}, for {:.1f}% of the mix. It took {:.1f} dB on average, and at most {:.1f} dB.",
        countText(limiting.times, "time"), 100.0 * limiting.share, limiting.meanDb, limiting.mostDb);
}

} // namespace poise
