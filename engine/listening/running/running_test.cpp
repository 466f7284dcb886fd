#include "engine/listening/running/running_test.h"

#include "engine/io/sha256.h"
#include "engine/listening/manifest.h"
#include "engine/listening/page_texts.h"
#include "engine/listening/protocol_fields.h"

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

/// Empty if the request has none.
std::string shortTextIn(const Field& request, const std::string& key) {
    constexpr std::size_t longestBytes = 200;
    const auto text = request.find(key);
    if (text && text->text().size() > longestBytes) text->fail("it is too long");
    return text ? trimmed(plainText(text->text())) : "";
}

Listener newcomerIn(const Field& request, const Protocol& protocol) {
    Listener listener{0, shortTextIn(request, "code"), {}};
    if (listener.code.empty() && !protocol.idParameter.empty()) request.fail("this test needs the listener's id");
    if (!protocol.consent.empty()) {
        if (!request["consent"].flag()) request.fail("this test needs the listener's consent");
        listener.details["consent"] = "true";
    }
    for (const char* key : {"study_id", "session_id"})
        if (const std::string text = shortTextIn(request, key); !text.empty()) listener.details[key] = text;
    return listener;
}

std::string describe(const Listener& listener) {
    return fmt::format(fmt::runtime(listener.code.empty() ? "listener {}" : "listener {} ({})"), listener.number,
                       listener.code);
}

} // namespace

RunningTest::RunningTest(const std::filesystem::path& folder, std::function<void(const std::string&)> tell)
    : test_(loadTest(folder)), lock_(folder, "another server is running this test"), tell_(std::move(tell)) {
    for (const Stimulus& stimulus : test_.allStimuli())
        if (sha256OfFile(File(folder / stimulus.file)) != stimulus.sha256)
            throw InputError(folder / stimulus.file,
                             "it is not the stimulus that the manifest records; make the test again");
    const PendingFile canBeWritten(test_.resultsFolder() / "trial");
    for (const auto& file : journalFilesOf(test_)) resume(file);
}

void RunningTest::resume(const std::filesystem::path& file) {
    std::unique_ptr<ListenerProgress> progress;
    auto journal = Journal::read(test_, file, [&](const Listener& listener, const Field& record) {
        if (!progress) progress = std::make_unique<ListenerProgress>(test_, listener.number);
        progress->advance(record);
    });
    if (!journal) return;
    const Listener listener = journal->listener();
    if (!progress) progress = std::make_unique<ListenerProgress>(test_, listener.number);
    subsets_.note(listener.key, progress->subset(),
                  progress->done() ? std::nullopt : std::optional(last_write_time(file)));
    if (!seats_.try_emplace(listener.key, std::move(*journal), std::move(progress)).second)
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

Json RunningTest::briefing() const {
    const Protocol& protocol = test_.protocol;
    Json briefing{{"id", identityOf(test_)},
                  {"title", test_.title},
                  {"question", test_.question},
                  {"method", methods.nameOf(test_.method)},
                  {"language", protocol.language},
                  {"texts", pageTexts(protocol, test_.method)},
                  {"consent", protocol.consent},
                  {"instructions", protocol.instructions},
                  {"scale", scaleJson(protocol.scale)},
                  {"labels_points", protocol.scale.labelsPoints()},
                  {"allow_ties", protocol.allowsTies},
                  {"id_parameter", protocol.idParameter.empty() ? "PROLIFIC_PID" : protocol.idParameter},
                  {"needs_id", !protocol.idParameter.empty()},
                  {"headphones",
                   protocol.checksHeadphones ? Json{{"pass", headphonePassMark}, {"total", headphoneRounds}} : Json()},
                  {"screening", Json::array()},
                  {"screening_figures",
                   {{"limit", protocol.scale.nearTop()}, {"count", tooManyFailures(protocol.attentionChecks)}}}};
    for (const Rule rule : protocol.screening) briefing["screening"].push_back(ruleNames.nameOf(rule));
    return briefing;
}

Json RunningTest::secretFor(const std::string& request) const {
    const std::string id = readRequest(request, [](const Field& root) { return shortTextIn(root, "code"); });
    return {{"secret", sha256OfText(identityOf(test_) + foldedText(id)).substr(0, 32)}};
}

Json RunningTest::join(const std::string& secret, const std::string& request) {
    Listener listener = readRequest(request, [this](const Field& root) { return newcomerIn(root, test_.protocol); });
    listener.key = sha256OfText(secret);
    if (const std::scoped_lock lock(mutex_); !seats_.contains(listener.key)) {
        if (seats_.size() >= mostListeners)
            throw Refusal(Refusal::Cause::full, "the test has all the listeners that it can take");
        listener.number = lastNumber_ + 1;
        seats_.try_emplace(listener.key, Journal(test_, listener),
                           std::make_unique<ListenerProgress>(test_, listener.number));
        lastNumber_ = listener.number;
        tell_(describe(listener) + " has started");
    }
    return view(secret);
}

void RunningTest::record(Seat& seat, const Json& record) {
    seat.journal.append(record);
    const JsonDocument written(record.dump(), "the record");
    ListenerProgress& progress = *seat.progress;
    progress.advance(written.root());

    const Listener& listener = seat.journal.listener();
    subsets_.note(listener.key, progress.subset(),
                  progress.done() ? std::nullopt : std::optional(SubsetBalance::Time::clock::now()));
    if (progress.done())
        tell_(describe(listener) + (progress.isScreenedOut() ? " has failed the headphone check" : " has finished"));
}

Json RunningTest::viewFrom(Seat& seat) {
    if (const Listener& listener = seat.journal.listener(); seat.progress->awaitsSubset())
        record(seat, {{"trials", subsets_.allot(listener.key, listener.number)}});
    Json view = seat.progress->view();
    if (seat.progress->done()) view["id"] = seat.journal.listener().code; // The address to return to may need it.
    return view;
}

Json RunningTest::view(const std::string& secret) {
    Seat& seat = seatOf(secret);
    const std::scoped_lock lock(seat.mutex);
    return viewFrom(seat);
}

Json RunningTest::answer(const std::string& secret, const std::string& request) {
    Seat& seat = seatOf(secret);
    const std::scoped_lock lock(seat.mutex);
    const ListenerProgress& progress = *seat.progress;
    const Json given = readRequest(request, [&progress](const Field& answer) {
        const bool isPresentStep = answer["step"].wholeNumber(0, progress.step()) == progress.step();
        return isPresentStep && !progress.done() && !progress.awaitsSubset() ? progress.recordOf(answer) : Json();
    });
    if (!given.is_null()) record(seat, given);
    return viewFrom(seat);
}

std::filesystem::path RunningTest::stimulusFile(const std::string& secret, std::size_t place) {
    const Playlist& playlist = seatOf(secret).progress->playlist();
    if (place >= playlist.size()) throw Refusal(Refusal::Cause::unknown, "there is no such sound");
    return test_.folder / playlist[place].file;
}

} // namespace poise::listening
