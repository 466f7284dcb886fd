#pragma once

#include <optional>
#include <span>

namespace poise {

/// How strongly a drum bleeds into another microphone: the typical ratio of the microphone's power to the drum's,
/// over the drum's hits. Both are powers of 10 ms frames. Empty unless the microphone jumps at those hits.
std::optional<double> drumBleedRatio(std::span<const float> drum, std::span<const float> microphone);

} // namespace poise
