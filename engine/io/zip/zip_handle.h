#pragma once

#include <zip.h>

#include <memory>

namespace poise {

using ZipHandle = std::unique_ptr<zip_t, decltype(&zip_discard)>;

/// Where libzip leaves the cause of a failure.
struct ZipError : zip_error_t {
    ZipError() noexcept : zip_error_t{} { zip_error_init(this); }
    ZipError(const ZipError&) = delete;
    ZipError& operator=(const ZipError&) = delete;
    ~ZipError() { zip_error_fini(this); }
};

} // namespace poise
