#pragma once

#include <string>
#include <vector>

namespace poise {

/// The rows of a QR code, in which a dark module is true. It has no quiet zone.
std::vector<std::vector<bool>> qrCodeOf(const std::string& text);

} // namespace poise
