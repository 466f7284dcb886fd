#pragma once

#include "engine/io/text/json_document.h"
#include "engine/listening/test.h"

namespace poise::listening {

/// Who took a test.
struct Listener {
    std::size_t number = 0; ///< From 1, in order of arrival. Their orders of presentation follow from it.
    std::string code;       ///< What they typed, if anything, or the id in their address.
    std::string key;        ///< The SHA-256 of the secret by which their browser is known.
    std::map<std::string, std::string> details{}; ///< Such as their consent, and the study in their address.
};

/// One listener's file of results: a line of JSON that says who they are, and then a line for each answer.
/// A last line that a crash cut short was never acknowledged, and does not count.
class Journal {
public:
    using Replay = std::function<void(const Listener& listener, const Field& record)>;

    /// Starts a new file. It is on disk when this returns.
    Journal(const Test& test, Listener listener);

    /// Calls `replay` with each answer. Empty for a file whose first line is incomplete.
    static std::optional<Journal> read(const Test& test, const std::filesystem::path& path, const Replay& replay);

    const Listener& listener() const noexcept { return listener_; }

    /// Adds the "time" to it. It is on disk when this returns.
    void append(Json record);

private:
    Journal() = default;

    std::filesystem::path path_;
    Listener listener_;
    std::size_t bytes_ = 0; ///< Of whole lines.
    bool lacksLineEnd_ = false;
};

/// In the order in which the listeners came.
std::vector<std::filesystem::path> journalFilesOf(const Test& test);

} // namespace poise::listening
