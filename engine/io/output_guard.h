#pragma once

#include "engine/io/file.h"
#include "engine/support/errors.h"

#include <map>
#include <set>
#include <vector>

namespace poise {

enum class Overwrite { whatIsSafe, forced };

enum class OutputKind {
    document,      ///< Anything but audio or a session, such as a table, a page or a project.
    projectCopy,   ///< A user's project with new faders. It has no stamp, so it also replaces a file that is the same.
    session,       ///< It may update the session that was opened.
    mix,           ///< A mix whose name the user chose.
    audio,         ///< Other audio whose name the user chose.
    namedByPoise,  ///< Audio such as a stem. The user has not seen its name, so it replaces only Poise's own audio.
    liveRecording, ///< It replaces no file that has anything in it, as an earlier show cannot be played again.
};

/// The refusal to replace a file that somebody may need. `Overwrite::forced` overrides it.
class ProtectedFile : public InputError {
public:
    ProtectedFile(const std::filesystem::path& file, const std::string& cause)
        : ProtectedFile(file.string() + ": " + cause) {}
    explicit ProtectedFile(const std::string& why)
        : InputError(why + "; choose another name, move or delete it, or add --force to replace it"), reason(why) {}

    std::string reason; ///< The message without the advice.
};

/// The guard that decides which files the outputs of one command may replace. docs/commands.md states the rules.
///
/// A command names its inputs, and then adds its outputs before it starts work, so that it fails early. It gives the
/// finished files their names through `commit`.
class OutputGuard {
public:
    explicit OutputGuard(Overwrite overwrite) : overwrite_(overwrite) {}

    /// Audio files, ZIP files and folders. No output may be one of them, even by force, and recordings beside them are
    /// kept.
    void addInputs(std::span<const std::filesystem::path> paths);
    /// The same for a session, except that an output of the kind `session` may update it.
    void addSessionInput(const std::filesystem::path& path);
    /// For an input that is no part of the song, such as a template. It says nothing about the files beside it.
    void protect(const std::filesystem::path& path);

    /// Throws an `InputError` if the path is an input or another output, or cannot be written, and a `ProtectedFile`
    /// if what is there must be kept. It passes over an empty path, and creates nothing.
    void add(const std::filesystem::path& path, OutputKind kind);

    /// The same for several. Its refusal names every protected file, since one --force would replace them all.
    void addAll(std::span<const std::pair<std::filesystem::path, OutputKind>> outputs);

    /// Checks each file's name again, as the user may have saved something there meanwhile, and then commits them all
    /// as `commitTogether` does. Each must have been added.
    void commit(std::span<PendingFile> files, std::span<const std::filesystem::path> obsolete = {}) const;
    void commit(PendingFile file) const { commit({&file, 1}); }

private:
    void requireNoInput(const std::filesystem::path& path, OutputKind kind) const;
    void requireWritable(const std::filesystem::path& path);
    /// `replacement` is null while the output is not made yet.
    void requireReplaceable(const std::filesystem::path& path, OutputKind kind, const File* replacement) const;
    void requireReplaceableByAudio(const std::filesystem::path& path, OutputKind kind) const;
    bool isBesideInputs(const std::filesystem::path& path) const;
    bool isBesideInputStems(const std::filesystem::path& path) const;

    Overwrite overwrite_;
    std::vector<std::filesystem::path> inputs_, otherInputs_;
    std::filesystem::path sessionInput_;
    std::map<std::filesystem::path, OutputKind> outputs_; ///< By where each really lies.
    std::set<std::filesystem::path> writableFolders_;
};

} // namespace poise
