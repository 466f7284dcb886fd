#pragma once

#include "engine/io/file.h"

#include <functional>

namespace poise {

/// Gives the files their names, in order. All take them or none does, whatever fails, whatever signal comes and
/// whichever other run writes to the same names. Only SIGKILL or a power cut can come between two of them.
///
/// `check` is called once no other run can change those names, and may throw. The `obsolete` files are deleted just
/// before the last file takes its name, so that file may be the list by which they are known.
void commitTogether(std::span<PendingFile> files, const std::function<void()>& check = {},
                    std::span<const std::filesystem::path> obsolete = {});

} // namespace poise
