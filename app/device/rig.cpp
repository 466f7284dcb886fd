#include "app/device/rig.h"

#include "engine/live/take_names.h"

#include <fmt/format.h>

namespace poise {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

Rig::Rig(Show& show, RigRequest request, Notify notify)
    : show_(show), request_(std::move(request)), notify_(std::move(notify)), mainSides_(show.mix(0).outputs.size()) {
    if (!request_.takesFolder.empty()) requireTakesFolder(request_.takesFolder);
    status_.device.name = request_.device.name.empty() ? "the audio device" : request_.device.name;
    status_.sampleRateHz = request_.device.sampleRateHz;
    status_.blockFrames = request_.device.blockFrames;
    status_.connected = false;
    setRecording(request_.recordsTake);

    std::unique_ptr<AudioDevice> device;
    try {
        device = AudioDevice::open(request_.device);
    } catch (const UnsuitableDevice&) {
        throw;
    } catch (const InputError& error) {
        if (!request_.waitsForDevice) throw;
        tellOfWait(error);
        lastAudio_ = Time::clock::now();
        return;
    }
    startRecorder(device->sampleRateHz());
    connect(std::move(device), Time::clock::now());
}

void Rig::tellOfWait(const InputError& cause) {
    notify_(fmt::format("waiting for {}: {}", status_.device.fullName(), cause.what()));
}

void Rig::startRecorder(int rateHz) {
    if (request_.recording.empty()) return;
    recorder_.emplace(request_.recording, rateHz, mainSides_);
    constexpr double aYear = 3.2e7;
    samplesToRecord_ = static_cast<std::size_t>(std::llround(request_.seconds.value_or(aYear) * rateHz));
}

void Rig::connect(std::unique_ptr<AudioDevice> device, Time now) {
    const int rateHz = device->sampleRateHz();
    if (rateHz != status_.sampleRateHz && takes_ != nullptr) takes_.exchange(nullptr)->close();
    show_.prepare(rateHz);
    if (recorder_ && recorder_->sampleRateHz() != rateHz && !std::exchange(recorderFailed_, true)) {
        samplesToRecord_ = 0;
        status_.recordingFailed = true;
        notify_(request_.recording.string() + ": the sample rate has changed, so the recording ends here");
    }

    status_.device = device->info();
    status_.sampleRateHz = rateHz;
    status_.blockFrames = device->blockFrames();
    status_.connected = hasConnected_ = true;
    samples_ = samplesSeen_ = 0;
    lastAudio_ = now;
    if (status_.recordsTake) startTake();
    device_ = std::move(device);
    device_->start(*this);
    for (const std::string& warning : device_->warnings())
        if (warningsGiven_.insert(warning).second) notify_(warning);
}

void Rig::followRate(Time now) {
    if (!device_->stopIfRateChanged()) return;
    notify_(fmt::format("{} has changed from {} Hz to {} Hz; Poise follows it, and keeps what it has learnt",
                        status_.device.fullName(), status_.sampleRateHz, device_->sampleRateHz()));
    connect(std::move(device_), now);
    if (status_.recordsTake) notify_("the recording goes on in a new take");
}

void Rig::process(const AudioBlock& inputs, std::span<float* const> outputs) noexcept {
    const Time start = Time::clock::now();
    if (TakeRecorder* takes = takes_.load(std::memory_order_acquire))
        takes->process(inputs, outputs);
    else
        show_.core().process(inputs, {outputs});
    if (const std::size_t count = std::min(inputs.frames, samplesToRecord_); count > 0) {
        recorder_->add({outputs.first(mainSides_), count});
        samplesToRecord_ -= count;
    }

    // A moving average over about a second.
    const double load = load_.load(std::memory_order_relaxed);
    const double blockSeconds = static_cast<double>(inputs.frames) / status_.sampleRateHz;
    load_.store(load + Seconds(Time::clock::now() - start).count() - load * blockSeconds, std::memory_order_relaxed);
    samples_.fetch_add(inputs.frames, std::memory_order_relaxed);
}

void Rig::awaitDevice(Time now) {
    secondsLost_ += Seconds(now - std::exchange(lastAudio_, now)).count();
    if (now < nextAttempt_) return;
    nextAttempt_ = now + (hasConnected_ ? 1000ms : 500ms);
    std::unique_ptr<AudioDevice> device;
    try {
        device =
            hasConnected_ ? AudioDevice::reopen(status_.device, request_.device) : AudioDevice::open(request_.device);
    } catch (const UnsuitableDevice& error) {
        // A device that is just starting may not have all its sockets yet.
        if (warningsGiven_.insert(error.what()).second) tellOfWait(error);
        return;
    } catch (const InputError&) {
        return;
    }

    const bool isBack = hasConnected_;
    try {
        if (!isBack) startRecorder(device->sampleRateHz());
    } catch (const InputError& error) {
        status_.recordingFailed = true;
        notify_(error.what());
    }
    connect(std::move(device), now);
    notify_(isBack ? fmt::format("{} is back", status_.device.fullName())
                   : fmt::format("{} is here, and runs at {} Hz", status_.device.fullName(), status_.sampleRateHz));
    if (isBack && status_.recordsTake) notify_("the recording goes on in a new take");
}

void Rig::service(Time now) {
    if (stopped_) return;
    watchRecorder();
    watchTakes();
    if (!device_) awaitDevice(now);
    if (!device_) return;

    const std::size_t samples = samples_.load(std::memory_order_relaxed);
    if (samples != samplesSeen_) lastAudio_ = now;
    status_.seconds += static_cast<double>(samples - std::exchange(samplesSeen_, samples)) / status_.sampleRateHz;
    status_.load = load_.load(std::memory_order_relaxed);
    status_.dropouts = earlierDropouts_ + device_->dropouts();
    status_.blockFrames = device_->blockFrames();
    followRate(now);
    // A card that is unplugged says nothing. It just stops calling.
    if (now - lastAudio_ > 2s) disconnect();
}

void Rig::disconnect() {
    notify_(fmt::format("lost {}; the faders hold, and Poise will try again every second", status_.device.fullName()));
    device_.reset();
    if (takes_ != nullptr) takes_.load()->stop();
    earlierDropouts_ = status_.dropouts;
    status_.connected = false;
    status_.load = 0.0;
}

void Rig::watchRecorder() {
    if (!recorder_ || recorderFailed_) return;
    std::string failure = recorder_->failure();
    if (failure.empty() && recorder_->droppedSamples() > 0)
        failure = request_.recording.string() + ": the disk is too slow, so the recording has a gap";
    if (failure.empty()) return;
    status_.recordingFailed = recorderFailed_ = true;
    notify_(failure);
}

void Rig::setRecording(bool on) {
    if (on && request_.takesFolder.empty())
        throw UsageError("there is no folder for takes; start with --record FOLDER");
    if (on && stopped_) throw UsageError("no audio is running");
    watchTakes(); // The last take may just have failed.
    if (std::exchange(status_.recordsTake, on) == on || !status_.connected) return;
    on ? startTake() : takes_.load()->stop();
}

void Rig::startTake() {
    if (takes_ == nullptr) takes_ = &takeRecorders_.emplace_back(show_, status_.sampleRateHz);
    const auto secondsLeft = request_.seconds ? std::optional(*request_.seconds - status_.seconds) : std::nullopt;
    takes_.load()->start(request_.takesFolder, secondsLeft);
    status_.takeSeconds = 0.0;
}

void Rig::watchTakes() {
    if (status_.connected && takes_ != nullptr && !takes_.load()->isRecording()) status_.recordsTake = false;
    std::vector<std::string> news;
    takeRecorders_.remove_if([&](TakeRecorder& recorder) {
        const bool isClosed = recorder.isClosed();
        TakeStatus take = recorder.poll();
        std::ranges::move(take.news, std::back_inserter(news));
        status_.recordingFailed = status_.recordingFailed || take.failed;
        if (!take.folder.empty()) std::tie(status_.take, status_.takeSeconds) = std::tie(take.folder, take.seconds);
        return isClosed;
    });
    for (const std::string& message : news) notify_(message);
}

bool Rig::finished() const noexcept {
    return request_.seconds && status_.seconds + (status_.connected ? 0.0 : secondsLost_) >= *request_.seconds;
}

void Rig::stop() {
    if (std::exchange(stopped_, true)) return;
    device_.reset();
    takes_ = nullptr;
    if (recorder_) recorder_->finish();
    for (TakeRecorder& recorder : takeRecorders_) recorder.finish();
    watchRecorder();
    watchTakes();
    status_.recordsTake = false;
}

} // namespace poise
