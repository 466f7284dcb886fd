#include "engine/listening/running/running_test.h"

#include "engine/io/sha256.h"
#include "engine/listening/manifest.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

template <class Read>
auto readRequest(const std::string& request, const Read& read) {
    try {
        const JsonDocument document(request, "the request");
        return read(document.root());
    } catch (const InputError& error) {
        throw Refusal(Refusal::Cause::malformed, error.what());
    }
}

std::string codeIn(const Field& request) {
    constexpr std::size_t longestBytes = 200;
    const auto code = request.find("code");
    if (code && code->text().size() > longestBytes) code->fail("it is too long");
    return code ? trimmed(plainText(code->text())) : "";
}

std::string describe(const Listener& listener) {
    return fmt::format(fmt::runtime(listener.code.empty() ? "listener {}" : "listener {} ({})"), listener.number,
                       listener.code);
}

} // namespace

RunningTest::RunningTest(const std::filesystem::path& folder, std::function<void(const std::string&)> tell)
    : test_(loadTest(folder)), lock_(folder, "another server is running this test"), tell_(std::move(tell)) {
    for (const Trial& trial : test_.trials)
        for (const Stimulus& stimulus : trial.stimuli)
            if (sha256OfFile(File(folder / stimulus.file)) != stimulus.sha256)
                throw InputError(folder / stimulus.file,
                                 "it is not the stimulus that the manifest records; make the test again");
    const PendingFile canBeWritten(test_.resultsFolder() / "trial");
    for (const auto& file : journalFilesOf(test_)) resume(file);
}

void RunningTest::resume(const std::filesystem::path& file) {
    std::optional<ListenerProgress> progress;
    auto journal = Journal::read(test_, file, [&](const Listener& listener, const Field& record) {
        if (!progress) progress.emplace(test_, listener.number);
        progress->advance(record);
    });
    if (!journal) return;
    const Listener listener = journal->listener();
    if (!progress) progress.emplace(test_, listener.number);
    if (!seats_.try_emplace(listener.key, std::move(*journal), std::move(*progress)).second)
        throw InputError(file, "it is a copy of another listener's file; remove one of them");
    lastNumber_ = std::max(lastNumber_, listener.number);
}

RunningTest::Seat& RunningTest::seatOf(const std::string& secret) {
    const std::string key = sha256OfText(secret);
    const std::scoped_lock lock(mutex_);
    const auto found = seats_.find(key);
    if (found == seats_.end()) throw Refusal(Refusal::Cause::unknown, "there is no such listener");
    return found->second;
}

Json RunningTest::join(const std::string& secret, const std::string& request) {
    Listener listener{0, readRequest(request, codeIn), sha256OfText(secret)};
    if (const std::scoped_lock lock(mutex_); !seats_.contains(listener.key)) {
        if (seats_.size() >= mostListeners)
            throw Refusal(Refusal::Cause::full, "the test has all the listeners that it can take");
        listener.number = lastNumber_ + 1;
        seats_.try_emplace(listener.key, Journal(test_, listener), ListenerProgress(test_, listener.number));
        lastNumber_ = listener.number;
        tell_(describe(listener) + " has started");
    }
    return view(secret);
}

Json RunningTest::view(const std::string& secret) {
    Seat& seat = seatOf(secret);
    const std::scoped_lock lock(seat.mutex);
    return seat.progress.view();
}

Json RunningTest::answer(const std::string& secret, const std::string& request) {
    Seat& seat = seatOf(secret);
    const std::scoped_lock lock(seat.mutex);
    ListenerProgress& progress = seat.progress;
    const Json record = readRequest(request, [&progress](const Field& answer) {
        const bool awaited = answer["step"].wholeNumber(0, progress.step()) == progress.step() && !progress.done();
        return awaited ? progress.recordOf(answer) : Json();
    });
    if (record.is_null()) return progress.view();

    seat.journal.append(record);
    const JsonDocument written(record.dump(), "the record");
    progress.advance(written.root());
    if (progress.done()) tell_(describe(seat.journal.listener()) + " has finished");
    return progress.view();
}

std::filesystem::path RunningTest::stimulusFile(const std::string& secret, std::size_t place) {
    const Playlist& playlist = seatOf(secret).progress.playlist(); // It never changes.
    if (place >= playlist.size()) throw Refusal(Refusal::Cause::unknown, "there is no such sound");
    return test_.folder / playlist[place]->file;
}

} // namespace poise::listening
