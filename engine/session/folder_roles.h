#pragma once

#include "engine/session/session.h"

namespace poise {

/// What the tracks' names say, helped by those of the sub-folders that they lie in. The folders that all of them share
/// are not evidence. A track of a DAW's project has that project's folders and buses instead.
std::vector<NameReading> readNamesAndFolders(std::span<const Track> tracks);

} // namespace poise
