#include "engine/project/ardour/session_name.h"

#include "engine/support/errors.h"

#include <fmt/format.h>

namespace poise::ardour {

void checkSessionName(const std::filesystem::path& path, Warnings& warnings) {
    if (path.extension() != ".ardour" || path.filename().string().find('\\') != std::string::npos)
        throw InputError(path, R"(Ardour opens a session only if its name ends in ".ardour" and has no backslash)");
    // Ardour tries the name without its extension first, and gives up if that is not a session.
    if (std::error_code ignored; std::filesystem::exists(std::filesystem::path(path).replace_extension(), ignored))
        warnings.emplace_back(fmt::format(R"(Ardour will not open "{}" while "{}" is beside it. Rename the session)",
                                          path.filename().string(), path.stem().string()));
}

} // namespace poise::ardour
