#include "app/control/autosave_files.h"

#include "engine/io/text/text_file.h"
#include "engine/live/growing_file.h"
#include "engine/session/session_file.h"

#include <unistd.h>

namespace poise {
namespace {

/// It returns only when the disk has the new file under its name.
void replaceDurably(const std::filesystem::path& path, std::string_view text, const AutosaveFiles::Commit& commit) {
    PendingFile pending = textFile(path, text);
    if (::fsync(pending.file().descriptor()) != 0) throwSystemError(path, "cannot write it");
    commit ? commit(std::move(pending)) : pending.commit();
    syncFolder(folderOf(path));
}

} // namespace

AutosaveFiles::AutosaveFiles(std::filesystem::path session, Commit commit)
    : session_(std::move(session)), commit_(std::move(commit)), sessionChecksum_(checksumOfFile(session_)) {}

AutosaveFiles::Outcome AutosaveFiles::write(Recovery recovery, SessionWrite sessionWrite) {
    Outcome outcome;
    const std::string onDisk = sessionWrite == SessionWrite::never ? sessionChecksum_ : checksumOfFile(session_);
    outcome.sessionIsEdited = sessionWrite != SessionWrite::always && !onDisk.empty() && onDisk != sessionChecksum_;
    const bool writesSession = sessionWrite != SessionWrite::never && !outcome.sessionIsEdited;

    std::string text;
    try {
        // The recovery file goes first, and knows the session both as it is and as it is about to be.
        recovery.sessionChecksums = {outcome.sessionIsEdited ? sessionChecksum_ : onDisk};
        if (writesSession) {
            text = sessionText(recovery.session, session_);
            recovery.sessionChecksums.push_back(checksumOfText(text));
        }
        const std::filesystem::path path = recoveryFileOf(session_);
        replaceDurably(path, recoveryText(recovery, path), {});
    } catch (const std::exception& error) {
        outcome.failure = messageOf(error);
    }

    outcome.sessionFailed = writesSession && text.empty();
    if (text.empty()) return outcome;
    try {
        if (checksumOfText(text) != onDisk) replaceDurably(session_, text, commit_);
        sessionChecksum_ = checksumOfText(text);
    } catch (const std::exception& error) {
        outcome = {.failure = messageOf(error), .sessionFailed = true};
    }
    return outcome;
}

void AutosaveFiles::removeRecovery() const {
    std::error_code ignored;
    if (std::filesystem::remove(recoveryFileOf(session_), ignored)) syncFolder(folderOf(session_));
}

} // namespace poise
