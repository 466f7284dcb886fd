#include "app/live/live_run.h"

#include "app/cli/live_session.h"
#include "app/live/report.h"
#include "app/live/signals.h"
#include "engine/io/container.h"
#include "engine/job/show_options.h"
#include "engine/session/session_file.h"

#include <fmt/format.h>

#include <thread>

namespace poise::cli {
namespace {

using namespace std::chrono_literals;

/// The name of an audio file asks for the mix alone, and any other for a folder of takes.
bool recordsTakes(const LiveFlags& options) {
    return !options.record.empty() && !hasAudioExtension(options.record) && !hasOtherMediaExtension(options.record);
}

/// The first of show.wav, show-2.wav and so on that holds nothing.
std::filesystem::path firstFreeRecording(const std::filesystem::path& first) {
    std::filesystem::path path = first;
    std::error_code ignored;
    for (int number = 2; exists(path, ignored) && !is_empty(path, ignored); ++number)
        path.replace_filename(fmt::format("{}-{}{}", first.stem().string(), number, first.extension().string()));
    return path;
}

bool isAboutPortInUse(const InputError& error) {
    return std::string_view(error.what()).find(std::make_error_code(std::errc::address_in_use).message()) !=
           std::string_view::npos;
}

} // namespace

LiveRun::LiveRun(const LiveFlags& options, Output output)
    : options_(options), output_(output), hasView_(output == Output::table && Terminal::available()) {
    claimSession();
    openShow();
    checkFiles();
    openOsc();
    openWeb(Time::clock::now());
    printNewLinks();
    for (const Warning& warning : warningsAboutShow(running_->show().session())) warn(warning.withAdvice());
    startAudio();
    startSaving();
}

LiveRun::~LiveRun() {
    autosave_.reset();
    running_.reset(); // A desk may warn as it is left, and that must not go to a show that is half destroyed.
}

void LiveRun::claimSession() {
    const std::filesystem::path file = sessionFileOf(options_);
    if (file.empty()) return;
    if (std::error_code ignored; options_.save.empty() && !exists(file, ignored)) return; // Opening it will fail.
    lock_ = std::make_unique<SessionLock>(file);
    if (lock_->isHeld())
        earlier_ = findEarlierShow(options_, warn_);
    else if (options_.save.empty())
        warn(file.string() + " is in use by another show, so this one saves nothing; give --save with another name");
    else
        throw InputError(file, "another show is running on this session; stop it, or save under another name");
}

void LiveRun::openShow() {
    std::unique_ptr<DeskLink> desk;
    const auto namesOnDesk = [&](const Sockets& inputs) {
        desk = askDesk(inputs);
        std::vector<std::string> names;
        for (const std::size_t input : inputs) names.push_back(desk->nameOf(input));
        return names;
    };
    const bool hasDesk = !options_.console.empty();
    Warnings warnings;
    Session session = earlier_.session ? *earlier_.session
                                       : openLiveSession(options_, hasDesk ? namesOnDesk : NameSource(), warnings);
    for (const Warning& warning : warnings) warn(warning.withAdvice());
    if (options_.streamLufs && session.streamMix.outputs.empty())
        throw UsageError("--stream-loudness needs a stream mix, so give its outputs with --stream-outputs");
    if (hasDesk && !desk) desk = askDesk(inputsOf(session));
    std::unique_ptr<Show> show = startShow(std::move(session), desk.get());
    const auto toScreen = [this](const std::string& message) { screen_.warn(message); };
    running_ = std::make_unique<RunningShow>(std::move(show), toScreen, std::move(desk));
    for (const Warning& warning : screen_.warnings()) running_->tellPages(warning.text);
}

std::unique_ptr<Show> LiveRun::startShow(Session session, DeskLink* desk) {
    if (!earlier_.progress) {
        if (desk) desk->adoptInto(session);
        const Opening opening = options_.soundCheck && !earlier_.session ? Opening::soundCheck : Opening::show;
        return std::make_unique<Show>(std::move(session), Pace::realTime, opening);
    }
    ShowProgress progress = *earlier_.progress;
    if (desk) desk->resumeInto(session, progress);
    const bool passesOver = options_.soundCheck || !options_.scene.empty();
    warn(fmt::format("resumed the show that was interrupted, from {}{}",
                     recoveryFileOf(sessionFileOf(options_)).string(),
                     passesOver ? "; its sound check and its scene are as they were then" : ""));
    if (!progress.channels.empty()) return std::make_unique<Show>(std::move(session), std::move(progress));

    // The desk has joined channels since, so only what is true of the whole show is kept.
    auto show = std::make_unique<Show>(std::move(session), Pace::realTime,
                                       progress.soundCheck ? Opening::soundCheck : Opening::show);
    show->setFrozen(progress.frozen);
    show->setBypassed(progress.bypassed);
    return show;
}

/// The sound of a desk does not pass through Poise, so nothing is lost while it starts.
std::unique_ptr<DeskLink> LiveRun::askDesk(const Sockets& inputs) {
    const Time start = Time::clock::now();
    for (bool isFirst = true;; isFirst = false) {
        try {
            return std::make_unique<DeskLink>(deskKinds.parse(options_.console.front()), options_.console.back(),
                                              inputs, warn_);
        } catch (const InputError& error) {
            const double seconds = std::chrono::duration<double>(Time::clock::now() - start).count();
            if (!waits() || stopRequest() != StopRequest::none || seconds >= options_.seconds.value_or(HUGE_VAL)) throw;
            if (isFirst) warn(fmt::format("{}; Poise waits for the desk", error.what()));
            std::this_thread::sleep_for(200ms);
        }
    }
}

/// Before the show, as afterwards it would be too late to learn that it cannot be saved.
void LiveRun::checkFiles() {
    if (!recordsTakes(options_)) recording_ = options_.record;
    Recorder::checkName(recording_);
    if (!recording_.empty() && earlier_.wasInterrupted) recording_ = firstFreeRecording(recording_);
    if (!recording_.empty() && recording_ != options_.record)
        warn(fmt::format("{} is kept as it is, and the recording goes on in {}", options_.record, recording_.string()));

    const Session& session = running_->show().session();
    std::vector<std::filesystem::path> inputs;
    if (!options_.session.empty()) inputs.emplace_back(options_.session);
    guard_ = guardFor(session, inputs, options_.overwrite);
    addOutput(options_.save, OutputKind::session);
    if (!addOutput(recording_, OutputKind::liveRecording)) recording_.clear();
    if (!earlier_.session) requireNoShowToBeLost(session, options_, isUnattended());
    if (!options_.save.empty()) requireSavable(session, options_.save);
}

/// A power cut may leave a disk missing or read-only, and the sound matters more.
bool LiveRun::addOutput(const std::filesystem::path& path, OutputKind kind) {
    try {
        guard_.add(path, kind);
        return true;
    } catch (const InputError& error) {
        if (!earlier_.wasInterrupted) throw;
        warn(fmt::format("{}; the show goes on without it", error.what()));
        return false;
    }
}

void LiveRun::openOsc() {
    if (asciiLower(options_.osc) == "off") return;
    try {
        running_->serveOsc(Endpoint(options_.osc.empty() ? "127.0.0.1" : options_.osc, OscServer::defaultPort));
    } catch (const InputError& error) {
        if (!options_.osc.empty() && !earlier_.wasInterrupted) throw;
        warn(fmt::format("{}, so OSC is off; choose a port with --osc", error.what()));
    }
}

/// At boot the network may come up after Poise, and the sound does not wait for it.
void LiveRun::openWeb(Time now) {
    if (options_.web.empty() || running_->web() || now < nextWebAttempt_) return;
    const bool isFirst = std::exchange(nextWebAttempt_, now + 1s) == Time();
    try {
        running_->serveWeb({options_.web, hasSessionFile() ? secretFileOf(sessionFileOf(options_)) : ""});
    } catch (const InputError& error) {
        if (isFirst && isAboutPortInUse(error) && !earlier_.wasInterrupted) throw;
        if (isFirst) warn(fmt::format("{}; Poise mixes without the page, and tries again every second", error.what()));
    }
}

/// They change when the computer gets another address.
void LiveRun::printNewLinks() {
    if (!running_->web()) return;
    const std::vector<WebLink>& links = running_->web()->links();
    if (links.front().url == printedUrl_) return;
    printedUrl_ = links.front().url;
    screen_.printLinks(links);
    if (!hasView_) screen_.printQrCode(links.front());
}

RigRequest LiveRun::rigRequest() {
    const Show& show = running_->show();
    RigRequest request{{options_.device, options_.sampleRateHz, options_.blockFrames, show.inputs(), show.outputs()},
                       recording_};
    request.seconds = options_.seconds;
    request.waitsForDevice = waits();
    if (recordsTakes(options_)) {
        request.takesFolder = options_.record;
        request.recordsTake = earlier_.recordsTake.value_or(true);
        if (!request.recordsTake) warn("the recording had been stopped, so no take is being recorded");
    } else if (earlier_.recordsTake.value_or(false)) {
        warn("the show was recording every input, and is not now; give --record DIR again");
    }
    // A desk makes the mix itself, and might feed ours back into its channels.
    if (running_->desk() && options_.outputs.empty())
        std::fill_n(request.device.outputs.begin(), show.mix(0).outputs.size(), 0);
    return request;
}

void LiveRun::startAudio() {
    RigRequest request = rigRequest();
    try {
        running_->startAudio(request);
    } catch (const InputError& error) {
        if (!earlier_.wasInterrupted || options_.record.empty()) throw;
        // If the fault is the device's, it comes again.
        request.recording = request.takesFolder = "";
        request.recordsTake = false;
        running_->startAudio(request);
        warn(fmt::format("{}; the show goes on, and records nothing", error.what()));
    }

    hasTakesFolder_ = !request.takesFolder.empty();

    const RigStatus& status = *running_->status();
    const std::string osc = running_->osc() ? "OSC on " + running_->osc()->endpoint().text() : "";
    if (status.connected)
        screen_.note(fmt::format("mixing from {} at {} Hz, in blocks of {}{}", status.device.fullName(),
                                 status.sampleRateHz, status.blockFrames, osc.empty() ? "" : "; " + osc));
    else if (!osc.empty())
        screen_.note(osc);
}

void LiveRun::startSaving() {
    running_->onSave([this] {
        if (!autosave_) throw UsageError("there is nowhere to save; start with --save SESSION");
        autosave_->save(Time::clock::now());
    });
    if (isUnattended() && sessionFileOf(options_).empty())
        warn("nothing will be saved, and the show cannot come back after a crash; give --save SESSION");
    if (!hasSessionFile()) return;
    AutosaveRequest request{.session = sessionFileOf(options_),
                            .updatesSession = !options_.save.empty(),
                            .hasTakesFolder = hasTakesFolder_,
                            .origin = earlier_.origin};
    if (request.updatesSession) request.commit = [this](PendingFile file) { guard_.commit(std::move(file)); };
    autosave_ = std::make_unique<Autosave>(*running_, std::move(request),
                                           [this](const std::string& message) { screen_.note(message); });
}

void LiveRun::run() {
    if (hasView_) screen_.openView({running_->show(), running_->parameters(), deskFaderDb()});
    while (stopRequest() == StopRequest::none && !running_->finished()) {
        service(Time::clock::now());
        std::this_thread::sleep_for(10ms);
    }
    running_->stopAudio();
    screen_.closeView();
    // A show that nobody attends is not over because its computer or its service restarts.
    if (autosave_) stopRequest() == StopRequest::bySystem&& isUnattended() ? autosave_->pause() : autosave_->end();
    report();
}

void LiveRun::service(Time now) {
    AudioSystem::dispatch();
    openWeb(now);
    running_->service(now);
    printNewLinks();
    if (screen_.service(*running_->status(), running_->web(), now) == LiveView::Wish::quit) requestStop();
    if (autosave_) autosave_->service(now);
}

void LiveRun::report() {
    screen_.finish();
    obeyStopRequests();
    const RigStatus& status = *running_->status();
    printShow(running_->show(), status, deskFaderDb(), withAdvice(screen_.warnings()), output_);
    if (!status.connected)
        throw InputError(status.device.fullName() + (status.seconds > 0.0 ? " did not come back" : " did not come"));
    if (status.recordingFailed)
        throw InputError(recording_.empty() ? options_.record : recording_.string(), "the recording is not whole");
}

void LiveRun::warn(const std::string& message) {
    running_ ? running_->warn(message) : screen_.warn(message);
}

DeskFaderDb LiveRun::deskFaderDb() const {
    if (!running_->desk()) return {};
    return [this](const Track& track) { return running_->desk()->faderDb(track.channel.inputs.front()); };
}

} // namespace poise::cli
