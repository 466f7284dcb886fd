#include "engine/support/errors.h"

#include "engine/support/system.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

/// Empty unless the code says that the process has too many files open.
std::string adviceAbout(int code) {
    constexpr std::size_t enoughForAnySong = 16384; // Eight for each of 2,000 tracks.
    return code == EMFILE ? "; " + openFilesAdvice(std::max(enoughForAnySong, 2 * os::openFileLimit())) : "";
}

} // namespace

std::string messageOf(const std::exception& error) {
    if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr) return "there is not enough memory";
    const auto* ofSystem = dynamic_cast<const std::system_error*>(&error);
    return error.what() + adviceAbout(ofSystem != nullptr ? ofSystem->code().value() : 0);
}

std::string systemCause(std::string_view action, int code) {
    return fmt::format("{} ({}){}", action, std::generic_category().message(code), adviceAbout(code));
}

void throwSystemError(const std::filesystem::path& file, std::string_view action, int code) {
    if (code == EMFILE || code == ENFILE) throw TooManyOpenFiles(file, systemCause(action, code));
    throw InputError(file, systemCause(action, code));
}

std::string openFilesAdvice(std::size_t enough) {
    return fmt::format("raise the limit with ulimit -n {}, which may need an administrator", enough);
}

} // namespace poise
