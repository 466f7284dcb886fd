#include "engine/io/output_guard.h"

#include "engine/io/audio_reader.h"
#include "engine/io/commit.h"
#include "engine/io/file_kinds.h"
#include "engine/io/project_stamp.h"
#include "engine/io/text/text_file.h"

#include <algorithm>
#include <fmt/ranges.h>

namespace poise {
namespace {

namespace fs = std::filesystem;

/// With every link followed.
fs::path realPlaceOf(const fs::path& path) {
    std::error_code error;
    const fs::path place = fs::weakly_canonical(fs::absolute(path), error);
    return error ? fs::absolute(path).lexically_normal() : place;
}

/// The folder in which the user sees a file, and that in which it lies. They differ for a link.
std::set<fs::path> foldersHolding(const fs::path& file) {
    return {realPlaceOf(fs::absolute(file).parent_path()), realPlaceOf(file).parent_path()};
}

bool liesWithin(const fs::path& path, const fs::path& folder) {
    return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first == folder.end();
}

/// What a file seems to hold, by its name and its first bytes.
enum class Content { text, session, audio, otherBinary };

/// A recording counts as audio even if it is damaged or cannot be opened, as its owner may yet recover it.
Content contentOf(const fs::path& path) {
    try {
        const File file(path);
        const Container container = containerOf(file);
        if (container != Container::unknown) return container == Container::zip ? Content::otherBinary : Content::audio;

        const std::string head = file.textAt(0, 256);
        const bool utf16 = head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF");
        const std::string text = utf16 ? decodeText(head) : head;
        const auto isText = [](unsigned char byte) { return byte >= ' ' || (byte >= '\t' && byte <= '\r'); };
        if (std::ranges::all_of(text, isText))
            return text.find("\"poise-session\"") == std::string::npos ? Content::text : Content::session;
        if (hasAudioExtension(path) || originOfFile(path)) return Content::audio;
        // A power cut can leave a text file as zeros.
        return head.find_first_not_of('\0') == std::string::npos ? Content::text : Content::otherBinary;
    } catch (const TooManyOpenFiles&) {
        throw;
    } catch (const InputError&) {
        return hasAudioExtension(path) ? Content::audio : Content::text;
    }
}

void requireReplaceableByText(const fs::path& path, OutputKind kind) {
    const Content content = contentOf(realPlaceOf(path));
    if (content == Content::audio) throw ProtectedFile(path, "it is an audio file, and this output is not audio");
    if (content == Content::otherBinary)
        throw ProtectedFile(path, "it is not text, so it may hold recordings, and this output is not audio");
    if (content == Content::session && kind != OutputKind::session)
        throw ProtectedFile(path, "it is a session, and this output is not");
}

void requireUneditedProject(const fs::path& path, const File* replacement) {
    switch (projectStateOf(File(path))) {
    case ProjectState::asExported: return;
    case ProjectState::edited:
        throw ProtectedFile(path, "this project has been edited since Poise exported it, or is not Poise's");
    case ProjectState::uncertain:
        if (replacement == nullptr || isSameProject(File(path), *replacement)) return;
        throw ProtectedFile(path, "this project has no checksum and differs from the new one, so it may have been "
                                  "edited since Poise exported it");
    }
}

void requireSameOrExported(const fs::path& path, const File* replacement) {
    if (replacement == nullptr || haveSameBytes(File(path), *replacement) ||
        projectStateOf(File(path)) == ProjectState::asExported)
        return;
    throw ProtectedFile(path, "this project differs from the new one, and may hold work of yours");
}

} // namespace

void OutputGuard::addInputs(std::span<const fs::path> paths) {
    inputs_.insert(inputs_.end(), paths.begin(), paths.end());
}

void OutputGuard::addSessionInput(const fs::path& path) {
    inputs_.push_back(sessionInput_ = path);
}

void OutputGuard::protect(const fs::path& path) {
    otherInputs_.push_back(path);
}

void OutputGuard::add(const fs::path& path, OutputKind kind) {
    if (path.empty()) return;
    requireNoInput(path, kind);
    const fs::path place = realPlaceOf(path);
    const auto [added, isNew] = outputs_.try_emplace(place, kind);
    if (!isNew) throw InputError(path, "two outputs would have this name");
    // Paths sort by their parts, so a folder comes directly before what is in it.
    const auto next = std::next(added);
    if ((next != outputs_.end() && liesWithin(next->first, place)) ||
        (added != outputs_.begin() && liesWithin(place, std::prev(added)->first)))
        throw InputError(path, "one output would be a file, and another would need a folder of that name");

    requireWritable(path);
    requireReplaceable(path, kind, nullptr);
}

void OutputGuard::addAll(std::span<const std::pair<fs::path, OutputKind>> outputs) {
    std::vector<std::string> reasons;
    for (const auto& [path, kind] : outputs) {
        try {
            add(path, kind);
        } catch (const ProtectedFile& refusal) {
            reasons.push_back(refusal.reason);
        }
    }
    if (reasons.empty()) return;
    constexpr std::size_t mostNamed = 4;
    const std::size_t unnamed = reasons.size() - std::min(reasons.size(), mostNamed);
    reasons.resize(reasons.size() - unnamed);
    if (unnamed > 0) reasons.push_back(fmt::format("and {} more", unnamed));
    throw ProtectedFile(fmt::format("{}", fmt::join(reasons, "; ")));
}

void OutputGuard::commit(std::span<PendingFile> files, std::span<const fs::path> obsolete) const {
    const auto checkAgain = [&] {
        for (const PendingFile& pending : files) {
            const fs::path& path = pending.file().path();
            const OutputKind kind = outputs_.at(realPlaceOf(path));
            requireNoInput(path, kind);
            requireReplaceable(path, kind, &pending.file());
        }
    };
    commitTogether(files, checkAgain, obsolete);
}

void OutputGuard::requireNoInput(const fs::path& path, OutputKind kind) const {
    std::error_code ignored;
    const fs::path place = realPlaceOf(path);
    const auto isThisFile = [&](const fs::path& input) { return fs::equivalent(input, place, ignored); };
    if (!fs::is_regular_file(place, ignored) || (kind == OutputKind::session && isThisFile(sessionInput_))) return;
    if (std::ranges::any_of(inputs_, isThisFile) || std::ranges::any_of(otherInputs_, isThisFile))
        throw InputError(path, "it is one of the inputs, and Poise never overwrites those; choose another name");
}

void OutputGuard::requireWritable(const fs::path& path) {
    requireFileName(path);
    const fs::path place = realPlaceOf(path);
    std::error_code error;
    fs::path folder = place.parent_path();
    while (!fs::exists(folder, error) && folder.has_relative_path()) folder = folder.parent_path();

    const auto fail = [&](int code) {
        throw InputError(path,
                         systemCause(folder == place.parent_path() && code != ENOTDIR ? "cannot write it"
                                                                                      : "cannot create its folder",
                                     code));
    };
    // Only the file system knows how long a name may be, so each missing part is looked up in the nearest folder.
    for (const fs::path& part : place.lexically_relative(folder))
        if (fs::status(folder / part, error).type() == fs::file_type::none) fail(error.value());
    if (!writableFolders_.insert(folder).second) return;
    if (const int code = errorOfCreatingIn(folder); code != 0) fail(code);
}

void OutputGuard::requireReplaceable(const fs::path& path, OutputKind kind, const File* replacement) const {
    const fs::path place = realPlaceOf(path);
    std::error_code ignored;
    if (overwrite_ == Overwrite::forced || !fs::exists(place, ignored) || fs::is_empty(place, ignored)) return;

    if (kind == OutputKind::projectCopy) return requireSameOrExported(path, replacement);
    if (isProjectName(path)) return requireUneditedProject(path, replacement);
    if (kind == OutputKind::document || kind == OutputKind::session) return requireReplaceableByText(path, kind);
    requireReplaceableByAudio(path, kind);
}

void OutputGuard::requireReplaceableByAudio(const fs::path& path, OutputKind kind) const {
    if (kind == OutputKind::liveRecording)
        throw ProtectedFile(path, "it exists, and without --force a recording never replaces a file");

    const Origin origin = originOfFile(realPlaceOf(path)).value_or(Origin::elsewhere);
    if (origin == Origin::elsewhere && kind == OutputKind::namedByPoise)
        throw ProtectedFile(path, "a file that Poise did not write has this name");
    if (origin == Origin::elsewhere && isBesideInputs(path) && contentOf(realPlaceOf(path)) != Content::text)
        throw ProtectedFile(path, "it is a recording that Poise did not write, and it lies beside the inputs");
    if (origin == Origin::poiseStem && kind == OutputKind::mix && isBesideInputStems(path))
        throw ProtectedFile(path, "it is a stem, like the inputs beside it, and this output is a mix");
}

bool OutputGuard::isBesideInputs(const fs::path& path) const {
    std::set<fs::path> neighbourhoods; // Whatever is directly in one of these is beside an input.
    std::set<fs::path> trees;          // So is whatever is anywhere within one of these.
    std::set<fs::path> audioFolders;
    for (const fs::path& input : inputs_) {
        if (std::error_code ignored; fs::is_directory(input, ignored)) {
            trees.insert(realPlaceOf(input));
            continue;
        }
        neighbourhoods.merge(foldersHolding(input));
        if (hasAudioExtension(input)) audioFolders.insert(realPlaceOf(fs::absolute(input).parent_path()));
    }
    if (audioFolders.size() > 1) { // The song has a folder for each instrument, and the output may be in one more.
        fs::path shared = *audioFolders.begin();
        while (shared.has_relative_path() && !liesWithin(*audioFolders.rbegin(), shared)) shared = shared.parent_path();
        if (shared.has_relative_path()) trees.insert(shared);
    }
    return std::ranges::any_of(foldersHolding(path), [&](const fs::path& place) {
        return neighbourhoods.contains(place) ||
               std::ranges::any_of(trees, [&](const fs::path& tree) { return liesWithin(place, tree); });
    });
}

bool OutputGuard::isBesideInputStems(const fs::path& path) const {
    const auto folders = foldersHolding(path);
    return std::ranges::any_of(inputs_, [&](const fs::path& input) {
        return foldersHolding(input) == folders && originOfFile(input) == Origin::poiseStem;
    });
}

} // namespace poise
