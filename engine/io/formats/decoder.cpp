#include "engine/io/formats/decoder.h"

#include <fmt/format.h>

namespace poise {

void Decoder::setLayout(std::size_t channels, std::optional<ChannelLayout> stated) {
    info.statesLayout = channels > 2 && stated.has_value();
    info.layout = info.statesLayout ? *std::move(stated) : defaultLayout(channels);
}

double Decoder::secondsOf(std::size_t frames) const noexcept {
    return static_cast<double>(frames) / std::max(info.sampleRateHz, 1);
}

void Decoder::warnOfCut(std::size_t framesRead, std::optional<double> statedSeconds) {
    if (statedSeconds)
        warnings.push_back(fmt::format("it is cut short: it ends after {:.2f} s, though its header gives {:.2f} s",
                                       secondsOf(framesRead), *statedSeconds));
    else
        warnings.push_back(
            fmt::format("it ends abruptly after {:.2f} s, so it may be cut short", secondsOf(framesRead)));
}

} // namespace poise
