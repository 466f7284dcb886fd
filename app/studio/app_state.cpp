#include "app/studio/app_state.h"

#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/session/session_file.h"

#include <fmt/format.h>
#include <sys/file.h>

#include <random>

namespace poise {
namespace {

namespace fs = std::filesystem;

/// What a copy is of. It is also the file that its window locks.
fs::path labelOf(fs::path copy) {
    return copy.replace_extension(".json");
}

void writeState(const fs::path& path, std::string_view format, const Json& members) {
    Json json{{"format", format}, {"version", 1}};
    json.update(members);
    textFile(path, json.dump(2, ' ', false, Json::error_handler_t::replace)).commit();
}

} // namespace

fs::path AppState::usualFolder() {
    const char* state = std::getenv("XDG_STATE_HOME");
    const char* home = std::getenv("HOME");
    if (state != nullptr && *state == '/') return fs::path(state) / "poise";
    return (home ? fs::path(home) : fs::temp_directory_path()) / ".local/state/poise";
}

AppState::AppState(fs::path folder)
    : folder_(std::move(folder)), copy_(folder_ / "unsaved" / fmt::format("{:08x}.poise", std::random_device()())) {}

std::vector<fs::path> AppState::recent() const {
    std::vector<fs::path> paths;
    try {
        const JsonDocument list(readTextFile(folder_ / "recent.json"), "recent.json");
        list.root().expectFormat("poise-recent", 1);
        for (const Field& item : list.root()["paths"].items())
            if (std::error_code ignored; fs::exists(item.text(), ignored)) paths.emplace_back(item.text());
    } catch (const InputError&) {
        paths.clear(); // There is no list yet, or a damaged one, which the next replaces.
    }
    return paths;
}

void AppState::noteRecent(const fs::path& path) const {
    constexpr std::size_t most = 6;
    std::vector<std::string> paths{fs::weakly_canonical(fs::absolute(path)).string()};
    for (const fs::path& earlier : recent())
        if (earlier != paths.front() && paths.size() < most) paths.push_back(earlier.string());
    writeState(folder_ / "recent.json", "poise-recent", {{"paths", paths}});
}

void AppState::keep(const Session& session, const std::string& title, const fs::path& file) {
    if (!lock_) {
        writeState(labelOf(copy_), "poise-unsaved", {{"title", title}, {"file", file.string()}});
        ::flock(lock_.emplace(labelOf(copy_)).descriptor(), LOCK_EX);
    }
    saveSession(session, copy_).commit();
}

void AppState::dropKept() {
    discard({copy_, {}, {}});
    lock_.reset();
}

std::optional<UnsavedWork> AppState::findRecovery() const {
    std::error_code error;
    for (fs::directory_iterator entry(copy_.parent_path(), error), end; !error && entry != end;
         entry.increment(error)) {
        if (entry->path().extension() != ".poise") continue;
        try {
            const File label(labelOf(entry->path()));
            if (::flock(label.descriptor(), LOCK_EX | LOCK_NB) != 0) continue;
            const JsonDocument about(readTextFile(label.path()), label.path());
            about.root().expectFormat("poise-unsaved", 1);
            return UnsavedWork{entry->path(), about.root()["title"].text(), about.root()["file"].text()};
        } catch (const InputError&) {
            return UnsavedWork{entry->path(), "Untitled", {}};
        }
    }
    return std::nullopt;
}

void AppState::discard(const UnsavedWork& recovery) {
    std::error_code ignored;
    fs::remove(recovery.copy, ignored);
    fs::remove(labelOf(recovery.copy), ignored);
}

} // namespace poise
