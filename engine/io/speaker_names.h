#pragma once

#include "models/channel_layout.h"

#include <filesystem>
#include <span>
#include <string>

/// The names that recorders, DAWs and people give to the channels of one sound.
namespace poise {

/// Such as "Ls", "left surround" or "W", in any letter case.
std::optional<Speaker> speakerNamed(std::string_view name);

/// Its usual name, by which `speakerNamed` finds it. A speaker that has none gives an empty one.
std::string_view nameOf(Speaker speaker) noexcept;

/// Empty unless the names are all of different speakers, or those of a sound field.
std::optional<ChannelLayout> layoutNamed(std::span<const std::string> channelNames);

/// Names that give this layout to `layoutNamed`.
std::vector<std::string> channelNamesOf(const ChannelLayout& layout);

/// "AmbiX" or "FuMa", for the layout of a sound field.
std::string_view ambisonicsName(const ChannelLayout& layout) noexcept;

/// The format that a file's name speaks of, as "Room_AmbiX.wav" and "room.amb" do.
std::optional<Ambisonics> ambisonicsInName(const std::filesystem::path& path);

} // namespace poise
