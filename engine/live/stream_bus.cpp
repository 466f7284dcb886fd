#include "engine/live/stream_bus.h"

namespace poise {

StreamBus::StreamBus(const CoreSetup& setup, const Controls&) : sides_(setup.streamSides) {}
void StreamBus::control(const Controls&) noexcept {}
void StreamBus::startStep(std::span<const double>, std::size_t) noexcept {}
void StreamBus::mix(const AudioBlock& lines, std::size_t, std::span<float* const> out) noexcept {
    for (float* side : out) std::fill_n(side, lines.frames, 0.0F);
}
void StreamBus::onFrame(std::span<const Sound>, const Controls&, Readings&) noexcept {}

} // namespace poise
