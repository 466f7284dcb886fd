#include "engine/listening/running/journal.h"

#include "engine/io/text/text_file.h"
#include "engine/listening/manifest.h"

#include <fmt/chrono.h>
#include <fmt/format.h>

namespace poise::listening {
namespace {

constexpr std::string_view journalFormat = "poise-listening-results";

Listener listenerIn(const Field& heading, const Test& test) {
    heading.expectFormat(journalFormat, 1);
    if (heading["test"].text() != identityOf(test))
        heading.fail("these answers are to other stimuli than the manifest's");
    Listener listener{heading["listener"].wholeNumber(1, 1'000'000), heading["code"].text(), heading["key"].text()};
    if (const auto details = heading.find("details"))
        for (const auto& [name, value] : details->members()) listener.details[name] = value.text();
    if (const auto time = heading.find("time")) listener.details["started"] = time->text();
    return listener;
}

} // namespace

Journal::Journal(const Test& test, Listener listener) : listener_(std::move(listener)) {
    // A file may have been put here by hand.
    for (std::size_t n = listener_.number; path_.empty() || exists(path_); ++n)
        path_ = test.resultsFolder() / fmt::format("listener-{:03}.jsonl", n);
    create_directories(test.resultsFolder());
    append({{"format", journalFormat},
            {"version", 1},
            {"test", identityOf(test)},
            {"listener", listener_.number},
            {"code", listener_.code},
            {"key", listener_.key},
            {"details", listener_.details}});
}

std::optional<Journal> Journal::read(const Test& test, const std::filesystem::path& path, const Replay& replay) {
    const std::string text = readTextFile(path);
    Journal journal;
    journal.path_ = path;
    journal.bytes_ = File(path).size();
    journal.lacksLineEnd_ = !text.ends_with('\n');
    for (std::size_t at = 0, number = 1; at < text.size(); ++number) {
        const std::string line = text.substr(at, text.find('\n', at) - at);
        at += line.size() + 1;
        if (at > text.size() && !Json::accept(line)) {
            journal.bytes_ -= std::min(line.size(), journal.bytes_);
            journal.lacksLineEnd_ = false;
        } else if (!trimmed(line).empty()) {
            const JsonDocument document(line, path, number);
            if (journal.listener_.number == 0)
                journal.listener_ = listenerIn(document.root(), test);
            else
                replay(journal.listener_, document.root());
        }
    }
    return journal.listener_.number == 0 ? std::nullopt : std::optional(journal);
}

void Journal::append(Json record) {
    record["time"] = fmt::format("{:%Y-%m-%dT%H:%M:%S}Z", fmt::gmtime(std::time(nullptr)));
    const std::string line = (lacksLineEnd_ ? "\n" : "") + record.dump() + "\n";
    writeDurably(path_, bytes_, line);
    bytes_ += line.size();
    lacksLineEnd_ = false;
}

std::vector<std::filesystem::path> journalFilesOf(const Test& test) {
    std::vector<std::filesystem::path> files;
    if (!exists(test.resultsFolder())) return files;
    for (const auto& entry : std::filesystem::directory_iterator(test.resultsFolder()))
        if (entry.path().extension() == ".jsonl" && !entry.path().filename().string().starts_with('.'))
            files.push_back(entry.path());
    std::ranges::sort(files, naturalLess, [](const std::filesystem::path& path) { return path.filename().string(); });
    return files;
}

} // namespace poise::listening
