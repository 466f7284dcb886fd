#pragma once

#include "engine/io/zip/code_pages.h"
#include "engine/io/zip/zip_handle.h"

#include <filesystem>
#include <map>

namespace poise {

/// The names of a ZIP file's members, folders aside, each with its index. They are in UTF-8, no two are alike, and none
/// leads out of the ZIP file.
struct MemberNames {
    using Indices = std::map<std::filesystem::path, zip_uint64_t>;

    Indices likeliest;
    /// What they would be in other code pages. A session may have been saved where the guess was another.
    Indices others;
    std::string doubt; ///< For a warning. It is empty unless the name of an audio file may be wrong.
};

MemberNames memberNamesOf(zip_t* zip, KnownWordCounter knownWordsIn);

} // namespace poise
