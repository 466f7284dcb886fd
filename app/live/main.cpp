// The program poise-live: poise with audio devices. `poise live` starts it.

#include "app/cli/console.h"
#include "app/cli/live_session.h"
#include "app/cli/options.h"
#include "app/control/running_show.h"
#include "app/live/report.h"
#include "app/live/terminal.h"
#include "app/live/view.h"
#include "engine/io/container.h"
#include "engine/job/show_options.h"
#include "engine/session/session_file.h"

#include <fmt/format.h>

#include <csignal>

namespace poise::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

std::atomic<bool> interrupted = false;

void stopOnSignals() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) std::signal(signal, [](int) { interrupted = true; });
    std::signal(SIGPIPE, SIG_IGN);
}

/// The name of an audio file asks for the mix alone, and any other for a folder of takes.
bool recordsTakes(const LiveFlags& options) {
    return !options.record.empty() && !hasAudioExtension(options.record) && !hasOtherMediaExtension(options.record);
}

/// One run of `poise live`. All but the audio happens on this thread.
class LiveRun {
public:
    explicit LiveRun(const LiveFlags& options) : options_(options), running_(openShow()), guard_(checkedFiles()) {
        running_.onSave([this] { save(); });
        openOsc();
        if (!options.web.empty()) openWeb();
        for (const Warning& warning : warningsAboutShow(show_.session())) running_.warn(warning.withAdvice());
        running_.startAudio(rigRequest());
        const RigStatus& status = *running_.status();
        printNote(fmt::format("mixing from {} at {} Hz, in blocks of {}{}", status.device.fullName(),
                              status.sampleRateHz, status.blockFrames,
                              running_.osc() ? "; OSC on " + running_.osc()->endpoint().text() : ""));
    }

    void run(Output output) {
        if (output == Output::table && Terminal::available()) terminal_.emplace();
        while (!interrupted && !running_.finished()) {
            const bool wasChecking = show_.isChecking();
            service(Clock::now());
            if (wasChecking && !show_.isChecking() && !options_.save.empty()) tryOrSay(&LiveRun::save);
            std::this_thread::sleep_for(10ms);
        }
        running_.stopAudio();
        if (terminal_) {
            terminal_.reset();
            printWarnings(std::span(warnings_).subspan(warningsPrinted_));
        }
        if (!options_.save.empty()) save();
        printShow(show_, *running_.status(), deskFaderDb(), withAdvice(warnings_), output);
        if (!running_.status()->connected)
            throw InputError(running_.status()->device.fullName() + " did not come back");
        if (running_.status()->recordingFailed) throw InputError(options_.record, "the recording is not whole");
    }

private:
    RunningShow openShow() {
        std::unique_ptr<DeskLink> desk;
        const auto askDesk = [&](const Sockets& inputs) {
            desk = std::make_unique<DeskLink>(deskKinds.parse(options_.console.front()), options_.console.back(),
                                              inputs, notify_);
            std::vector<std::string> names;
            for (const std::size_t input : inputs) names.push_back(desk->nameOf(input));
            return names;
        };
        Warnings warnings;
        Session session = openLiveSession(options_, options_.console.empty() ? NameSource() : askDesk, warnings);
        for (const Warning& warning : warnings) notify_(warning.withAdvice());
        if (options_.streamLufs && session.streamMix.outputs.empty())
            throw UsageError("--stream-loudness needs a stream mix, so give its outputs with --stream-outputs");
        if (desk) desk->adoptInto(session);
        const Opening opening = options_.soundCheck ? Opening::soundCheck : Opening::show;
        return {std::make_unique<Show>(std::move(session), Pace::realTime, opening), notify_, std::move(desk)};
    }

    /// Before the show, as afterwards it would be too late to learn that it cannot be saved.
    OutputGuard checkedFiles() const {
        if (!recordsTakes(options_)) Recorder::checkName(options_.record);
        std::vector<std::filesystem::path> inputs;
        if (!options_.session.empty()) inputs.emplace_back(options_.session);
        OutputGuard guard = guardFor(show_.session(), inputs, options_.overwrite);
        guard.add(options_.save, OutputKind::session);
        if (!recordsTakes(options_)) guard.add(options_.record, OutputKind::liveRecording);
        if (!options_.save.empty()) requireSavable(show_.session(), options_.save);
        return guard;
    }

    DeskFaderDb deskFaderDb() const {
        if (!running_.desk()) return {};
        return [this](const Track& track) { return running_.desk()->faderDb(track.channel.inputs.front()); };
    }

    RigRequest rigRequest() const {
        RigRequest request{
            {options_.device, options_.sampleRateHz, options_.blockFrames, show_.inputs(), show_.outputs()}};
        request.recordsTake = recordsTakes(options_);
        (request.recordsTake ? request.takesFolder : request.recording) = options_.record;
        request.waitsForDevice = options_.waits || !options_.web.empty();
        if (options_.seconds) request.seconds = *options_.seconds;
        // A desk makes the mix itself, and might feed ours back into its channels.
        if (running_.desk() && options_.outputs.empty())
            std::fill_n(request.device.outputs.begin(), show_.mix(0).outputs.size(), 0);
        return request;
    }

    void openWeb() {
        running_.serveWeb({options_.web});
        for (const WebLink& link : running_.web()->links())
            printNote(fmt::format("the page {}is at {}",
                                  link.monitor.empty() ? "" : "of the monitor " + link.monitor + " ", link.url));
    }

    void openOsc() {
        if (asciiLower(options_.osc) == "off") return;
        try {
            running_.serveOsc(Endpoint(options_.osc.empty() ? "127.0.0.1" : options_.osc, OscServer::defaultPort));
        } catch (const InputError& error) {
            if (!options_.osc.empty()) throw;
            notify_(fmt::format("{}, so OSC is off; choose a port with --osc", error.what()));
        }
    }

    void service(Clock::time_point now) {
        AudioSystem::dispatch();
        running_.service(now);
        for (const std::string& message : std::exchange(untold_, {})) view_.tell(message);
        if (!terminal_) return;

        for (const char key : Terminal::keys()) {
            const LiveView::Wish wish = view_.press(key);
            if (wish == LiveView::Wish::hold) tryOrSay(&LiveRun::hold);
            if (wish == LiveView::Wish::save) tryOrSay(&LiveRun::save);
            if (wish == LiveView::Wish::quit) interrupted = true;
        }
        if (now < nextDraw_) return;
        nextDraw_ = now + 80ms;
        Terminal::draw(view_.lines(*running_.status(), Terminal::size()));
    }

    void save() {
        if (options_.save.empty()) throw UsageError("there is nowhere to save; start with --save SESSION");
        guard_.commit(saveSession(running_.snapshot(), options_.save));
        const std::string message = "saved the session as " + options_.save;
        terminal_ ? view_.tell(message) : printNote(message);
    }

    void hold() {
        show_.holdMix();
        view_.tell("the faders as they stand are now the mix that Poise holds");
    }

    /// The show goes on.
    void tryOrSay(void (LiveRun::*action)()) {
        try {
            (this->*action)();
        } catch (const std::runtime_error& error) {
            notify_(error.what());
        }
    }

    void warn(const std::string& message) {
        constexpr std::size_t mostKept = 1000;
        untold_.push_back(message);
        if (warnings_.size() < mostKept) warnings_.emplace_back(message);
        if (terminal_) return;
        printWarnings(Warnings{message});
        warningsPrinted_ = warnings_.size();
    }

    const LiveFlags& options_;
    std::optional<Terminal> terminal_;
    std::vector<std::string> untold_; ///< To the view, which is made after the first warnings.
    Warnings warnings_;
    std::size_t warningsPrinted_ = 0;
    Notify notify_ = [this](const std::string& message) { warn(message); };
    RunningShow running_;
    Show& show_ = running_.show();
    OutputGuard guard_;
    LiveView view_{show_, deskFaderDb()};
    Clock::time_point nextDraw_{};
};

void runLive(const LiveFlags& options, Output output) {
    const AudioSystem audio;
    if (options.listDevices) return printDevices(AudioSystem::devices(), output);
    stopOnSignals();
    LiveRun(options).run(output);
}

} // namespace
} // namespace poise::cli

int main(int argc, char** argv) {
    return poise::cli::runProgram(argc, argv, poise::cli::runLive);
}
