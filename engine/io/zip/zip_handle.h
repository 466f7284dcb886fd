#pragma once

#include "engine/support/errors.h"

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

/// libzip's own words for this cause would give no advice.
inline void throwIfOutOfOpenFiles(const zip_error_t* error, const std::filesystem::path& path) {
    if (zip_error_system_type(error) == ZIP_ET_SYS && zip_error_code_system(error) == EMFILE)
        throwSystemError(path, "cannot open it", EMFILE);
}

} // namespace poise
