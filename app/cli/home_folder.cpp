#include "app/cli/home_folder.h"

#include "engine/support/errors.h"

#include <pwd.h>
#include <unistd.h>

#include <cstdlib>

namespace poise::cli {

std::string withHomeFolder(const std::string& path) {
    if (!path.starts_with('~')) return path;
    const std::string first = path.substr(0, path.find('/'));
    const std::string rest = path.substr(first.size());
    if (first != "~") {
        std::error_code ignored;
        const passwd* const user = std::filesystem::exists(first, ignored) ? nullptr : ::getpwnam(&first[1]);
        return user != nullptr ? user->pw_dir + rest : path;
    }
    if (const char* const home = std::getenv("HOME"); home != nullptr && *home != '\0') return home + rest;
    if (const passwd* const user = ::getpwuid(::getuid())) return user->pw_dir + rest;
    throw UsageError(path + ": there is no home folder for ~ to stand for, so give the whole path");
}

} // namespace poise::cli
