#include "engine/analysis/spectra.h"

#include <algorithm>
#include <bit>

namespace poise {
namespace {

// The upper half of a float keeps its range, and 8 bits of its precision.
std::uint16_t shortened(float power) {
    return static_cast<std::uint16_t>((std::bit_cast<std::uint32_t>(power) + 0x8000U) >> 16U);
}

float restored(std::uint16_t stored) {
    return std::bit_cast<float>(std::uint32_t{stored} << 16U);
}

} // namespace

void Spectra::append(std::span<const float> frame) {
    width_ = frame.size();
    const std::size_t row = frames_++ % pageFrames;
    if (row == 0) pages_.emplace_back();
    auto& page = pages_.back();
    if (page.empty() && std::ranges::all_of(frame, [](float power) { return power == 0.0F; })) return;

    page.resize(pageFrames * width_);
    std::ranges::transform(frame, &page[row * width_], [](float power) { return shortened(power); });
}

void Spectra::read(std::size_t first, std::size_t step, std::size_t count, float* out) const noexcept {
    for (std::size_t frame = first; frame < first + count * step; frame += step, out += width_) {
        if (frame >= frames_ || pages_[frame / pageFrames].empty()) {
            std::fill_n(out, width_, 0.0F);
        } else {
            const std::uint16_t* row = &pages_[frame / pageFrames][frame % pageFrames * width_];
            std::transform(row, row + width_, out, [](std::uint16_t stored) { return restored(stored); });
        }
    }
}

} // namespace poise
