#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>

namespace poise {

/// It fills the start of a buffer and returns how many bytes that took, which is zero at the end.
using ByteSource = std::function<std::size_t(std::span<std::byte>)>;
using ByteSink = std::function<void(std::span<const std::byte>)>;

/// Unpacks a Deflate64 stream as far as it is sound, and returns the CRC-32 of what came out. `path` is for errors.
///
/// libzip lacks this method, and libunarr, which has it, is not in Debian 13. So Info-ZIP's filter `funzip` does the
/// work, in a process of its own.
std::uint32_t unpackDeflate64(const std::filesystem::path& path, const ByteSource& packed, const ByteSink& unpacked);

} // namespace poise
