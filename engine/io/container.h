#pragma once

#include "engine/io/file.h"

namespace poise {

/// The kinds of file that Poise can tell by their first bytes.
enum class Container { unknown, wav, w64, aiff, caf, flac, mp3, vorbis, opus, wavPack, mp4, matroska, aac, zip };

Container containerOf(const File& file);

/// The usual one, with its dot.
std::string_view extensionOf(Container container) noexcept;

/// Whether the name ends as such a file's may.
bool isNamedAs(Container container, const std::filesystem::path& path);

/// Whether a file is meant as audio, going by its name.
bool hasAudioExtension(const std::filesystem::path& path);

/// Whether it is named as a film, or as audio in a rarer format. Only opening it tells whether it has sound.
bool hasOtherMediaExtension(const std::filesystem::path& path);

} // namespace poise
