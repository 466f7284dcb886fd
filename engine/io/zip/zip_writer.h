#pragma once

#include "engine/io/file.h"

namespace poise {

/// One member of a ZIP file: text, which is compressed, or a file, which is stored as it is.
struct ZipMember {
    std::string name;
    std::string text{};
    const File* file = nullptr;
};

/// The same members always give the same bytes.
[[nodiscard]] PendingFile zipFile(const std::filesystem::path& path, std::span<const ZipMember> members);

/// A copy of a ZIP file in which one member has another text. The others keep their order, names and packed bytes.
/// The copy has no comment, as the original's may be a checksum.
[[nodiscard]] PendingFile zipFileWith(const std::filesystem::path& path, const File& original,
                                      const ZipMember& changed);

} // namespace poise
