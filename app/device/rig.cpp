#include "app/device/rig.h"

#include <fmt/format.h>

namespace poise {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

Rig::Rig(Show& show, RigRequest request, Notify notify)
    : show_(show), request_(std::move(request)), notify_(std::move(notify)), mainSides_(show.mix(0).outputs.size()) {
    auto device = AudioDevice::open(request_.device);
    connect(std::move(device), Time::clock::now());
}

void Rig::connect(std::unique_ptr<AudioDevice> device, Time now) {
    const int rateHz = device->sampleRateHz();
    show_.prepare(rateHz);
    if (!request_.recording.empty() && !recorder_) {
        recorder_.emplace(request_.recording, rateHz, mainSides_);
        constexpr double aYear = 3.2e7;
        samplesToRecord_ = static_cast<std::size_t>(std::llround(request_.seconds.value_or(aYear) * rateHz));
    }
    if (recorder_ && recorder_->sampleRateHz() != rateHz && !std::exchange(status_.recordingFailed, true)) {
        samplesToRecord_ = 0;
        notify_(request_.recording.string() + ": the sample rate has changed, so the recording ends here");
    }

    status_.device = device->info();
    status_.sampleRateHz = rateHz;
    status_.blockFrames = device->blockFrames();
    status_.connected = true;
    samples_ = samplesSeen_ = 0;
    lastAudio_ = now;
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
}

void Rig::process(const AudioBlock& inputs, std::span<float* const> outputs) noexcept {
    const Time start = Time::clock::now();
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

void Rig::service(Time now) {
    watchRecorder();
    if (!device_) {
        secondsLost_ += Seconds(now - std::exchange(lastAudio_, now)).count();
        if (now < nextAttempt_) return;
        nextAttempt_ = now + 1s;
        try {
            connect(AudioDevice::reopen(status_.device, request_.device), now);
            notify_(fmt::format("{} is back", status_.device.fullName()));
        } catch (const InputError&) {
            return;
        }
    }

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
    earlierDropouts_ = status_.dropouts;
    status_.connected = false;
    status_.load = 0.0;
}

void Rig::watchRecorder() {
    if (!recorder_ || status_.recordingFailed) return;
    std::string failure = recorder_->failure();
    if (failure.empty() && recorder_->droppedSamples() > 0)
        failure = request_.recording.string() + ": the disk is too slow, so the recording has a gap";
    status_.recordingFailed = !failure.empty();
    if (status_.recordingFailed) notify_(failure);
}

void Rig::setRecording(bool on) {
    status_.recordsTake = on;
}

bool Rig::finished() const noexcept {
    return request_.seconds && status_.seconds + (status_.connected ? 0.0 : secondsLost_) >= *request_.seconds;
}

void Rig::stop() {
    device_.reset();
    if (recorder_) recorder_->finish();
    watchRecorder();
}

} // namespace poise
