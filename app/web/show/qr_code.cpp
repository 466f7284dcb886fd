#include "app/web/show/qr_code.h"

#include "engine/support/errors.h"

#include <qrencode.h>

#include <memory>
#include <span>

namespace poise {

std::vector<std::vector<bool>> qrCodeOf(const std::string& text) {
    constexpr int smallestVersion = 0;
    const std::unique_ptr<QRcode, decltype(&QRcode_free)> code(
        QRcode_encodeString8bit(text.c_str(), smallestVersion, QR_ECLEVEL_L), QRcode_free);
    if (!code) throw InputError("this link does not fit in a QR code: " + text);
    const auto width = static_cast<std::size_t>(code->width);
    std::vector<std::vector<bool>> rows(width);
    for (std::size_t row = 0; row < width; ++row)
        for (const unsigned char module : std::span(code->data + row * width, width))
            rows[row].push_back((module & 1U) != 0);
    return rows;
}

} // namespace poise
