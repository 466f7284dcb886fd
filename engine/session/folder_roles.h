#pragma once

#include "engine/session/session.h"

namespace poise {

/// What the tracks' names say, helped by those of the sub-folders that they lie in. The folders that all of them share
/// are not evidence.
std::vector<NameReading> readNamesAndFolders(std::span<const Track> tracks);

} // namespace poise
