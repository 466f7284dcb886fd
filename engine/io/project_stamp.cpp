#include "engine/io/project_stamp.h"

#include "engine/io/formats/decoder.h"
#include "engine/io/origin.h"
#include "engine/support/checksum.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

namespace poise {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t stampDigits = 16;

/// A project is a body and an ending. The stamp is another ending, which holds the checksum of the body.
struct StampFormat {
    std::string_view extension;
    std::size_t signatureOffset;
    std::string_view signature; ///< What Poise writes near the start, and a DAW does not.
    std::string_view plainEnding;
    std::string_view beforeDigits, afterDigits;
    std::size_t mostBytesSummed; ///< From the end of the body.

    std::size_t stampBytes() const noexcept { return beforeDigits.size() + stampDigits + afterDigits.size(); }

    std::string stampFor(const File& file, std::size_t bodyBytes) const {
        const std::size_t summed = std::min(bodyBytes, mostBytesSummed);
        return fmt::format("{}{:016x}{}", beforeDigits, checksum(file.textAt(bodyBytes - summed, summed)), afterDigits);
    }
};

constexpr std::array stampFormats{
    // EXTSTATE is where REAPER keeps what other programs have to say about a project.
    StampFormat{".rpp", 0, "<REAPER_PROJECT 0.1 \"6.0\" 0\n", ">\n", "  <EXTSTATE\n    <POISE\n      CHECKSUM ",
                "\n    >\n  >\n>\n", SIZE_MAX},
    // Ardour drops both comments when it saves a session.
    StampFormat{".ardour", 0, ardourExportHeading, "</Session>\n", "</Session>\n<!-- Poise checksum ", " -->\n",
                SIZE_MAX},
    // A ZIP file ends with the length of its comment, here 31, and the comment. The directory before that holds a CRC
    // of every member, so gigabytes of audio need not be read. The signature is the first member's fixed date.
    StampFormat{".dawproject", 10, "\x00\x60\x21\x28"sv, "\0\0"sv, "\x1F\0Poise checksum "sv, "", 1U << 22U}};

std::string endingOfName(const std::filesystem::path& path) {
    return asciiLower(path.extension().string());
}

const StampFormat* stampFormatOf(const std::filesystem::path& path) {
    const auto* found = std::ranges::find(stampFormats, endingOfName(path), &StampFormat::extension);
    return found == stampFormats.end() ? nullptr : found;
}

std::string lastBytesOf(const File& file, std::size_t count) {
    return file.textAt(file.size() - std::min(count, file.size()), count);
}

/// An Audacity list has no stamp, as Audacity never saves to one. Poise's names only its own stems, all in one folder.
ProjectState stateOfAudacityList(const File& list) {
    constexpr std::string_view start = "file \"";
    std::set<std::filesystem::path> folders;
    ProjectState state = ProjectState::asExported;
    for (const std::string& line : splitAt("\n", list.textAt(0, list.size()))) {
        if (line.empty()) continue;
        if (!line.starts_with(start) || line.find('"', start.size()) != line.size() - 1) return ProjectState::edited;
        const auto stem = folderOf(list.path()) / line.substr(start.size(), line.size() - start.size() - 1);
        folders.insert(stem.parent_path());
        try {
            if (originOfWav(findChunks(FileSection(File(stem)), Container::wav)) != Origin::poiseStem)
                return ProjectState::edited;
        } catch (const InputError&) {
            state = ProjectState::uncertain;
        }
    }
    return folders.size() > 1 ? ProjectState::edited : state;
}

} // namespace

bool isProjectName(const std::filesystem::path& path) {
    return stampFormatOf(path) != nullptr || endingOfName(path) == ".lof";
}

PendingFile stamped(PendingFile project) {
    const File& file = project.file();
    const StampFormat& format = *stampFormatOf(file.path());
    const std::size_t bodyBytes = file.size() - format.plainEnding.size();
    const std::string stamp = format.stampFor(file, bodyBytes);
    file.writeAt(bodyBytes, std::as_bytes(std::span(stamp)));
    return project;
}

ProjectState projectStateOf(const File& project) {
    const StampFormat* format = stampFormatOf(project.path());
    if (format == nullptr) return stateOfAudacityList(project);
    if (project.textAt(format->signatureOffset, format->signature.size()) != format->signature)
        return ProjectState::edited;

    const std::string ending = lastBytesOf(project, format->stampBytes());
    if (!ending.starts_with(format->beforeDigits))
        return ending.ends_with(format->plainEnding) ? ProjectState::uncertain : ProjectState::edited;
    return ending == format->stampFor(project, project.size() - ending.size()) ? ProjectState::asExported
                                                                               : ProjectState::edited;
}

bool isSameProject(const File& uncertain, const File& fresh) {
    const StampFormat* format = stampFormatOf(uncertain.path());
    if (format == nullptr) return haveSameBytes(uncertain, fresh);
    return lastBytesOf(fresh, format->stampBytes()) ==
           format->stampFor(uncertain, uncertain.size() - format->plainEnding.size());
}

} // namespace poise
