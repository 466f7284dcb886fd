#include "app/device/alsa_device.h"

#include "app/device/alsa_list.h"
#include "app/device/alsa_pcm.h"

#include <fmt/format.h>
#include <pthread.h>

#include <thread>
#include <utility>

namespace poise {
namespace {

std::size_t highestOf(const Sockets& sockets) {
    return sockets.empty() ? 0 : std::ranges::max(sockets);
}

/// Takes the highest priority that is allowed, up to a little under the 50 of the kernel's interrupt threads.
bool makeRealTime(std::thread& thread) {
    for (sched_param parameters{.sched_priority = 40}; parameters.sched_priority > 0; --parameters.sched_priority)
        if (::pthread_setschedparam(thread.native_handle(), SCHED_FIFO, &parameters) == 0) return true;
    return false;
}

/// Their plug-ins call themselves "ALSA <-> PipeWire PCM I/O Plugin" and the like.
const char* soundServerIn(const std::string& card) {
    for (const char* server : {"PipeWire", "PulseAudio"})
        if (card.find(server) != std::string::npos) return server;
    return nullptr;
}

/// Capture sets the pace, if there is any. Playback is not linked to it, as it may be on another card or a sound
/// server: it starts behind a little silence once the first block has come in, and so again after a dropout.
class AlsaDevice final : public AudioDevice {
public:
    AlsaDevice(DeviceInfo info, DeviceRequest request) : info_(std::move(info)), request_(std::move(request)) {
        explainingFailure(&AlsaDevice::openStreams);
        requireSockets(info_, request_);
        explainingFailure(&AlsaDevice::configureStreams);
        if (sampleRateHz() != request_.sampleRateHz)
            warnings_.push_back(fmt::format("{} cannot run at {} Hz, so it runs at {} Hz", info_.fullName(),
                                            request_.sampleRateHz, sampleRateHz()));
        if (const char* server = soundServerIn(info_.card); server && capture_)
            warnings_.push_back(fmt::format("{} goes through {}, which may move Poise to another microphone in "
                                            "mid-show; name the card itself with --device, or use JACK",
                                            info_.fullName(), server));
    }

    ~AlsaDevice() override {
        stopping_ = true;
        if (thread_.joinable()) thread_.join();
    }

    const DeviceInfo& info() const noexcept override { return info_; }
    int sampleRateHz() const noexcept override { return leader().sampleRateHz(); }
    std::size_t blockFrames() const noexcept override { return leader().periodFrames(); }
    std::size_t dropouts() const noexcept override { return dropouts_.load(std::memory_order_relaxed); }
    std::vector<std::string> warnings() const override { return warnings_; }

    void start(AudioClient& client) override {
        thread_ = std::thread([this, &client] { run(client); });
        if (!makeRealTime(thread_))
            warnings_.emplace_back("the audio thread may not have real-time priority, so other programs can cause "
                                   "dropouts; put \"@audio - rtprio 95\" in /etc/security/limits.d/audio.conf, join "
                                   "the group audio, and log in again");
    }

private:
    using Transfer = AlsaPcm::Transfer;

    const AlsaPcm& leader() const noexcept { return capture_ ? *capture_ : *playback_; }

    void explainingFailure(void (AlsaDevice::*step)()) {
        try {
            (this->*step)();
        } catch (const InputError& error) {
            throw InputError(fmt::format("cannot open {} ({})", info_.fullName(), error.what()));
        }
    }

    void openStreams() {
        reloadAlsa();
        if (!request_.inputs.empty()) info_.inputs = capture_.emplace(info_.id, Direction::capture).mostChannels();
        if (!capture_ || highestOf(request_.outputs) > 0) {
            if (info_.playbackId.empty()) info_.playbackId = capture_ ? alsaPlaybackIdFor(info_.id) : info_.id;
            info_.outputs = playback_.emplace(info_.playbackId, Direction::playback).mostChannels();
        }
        // "default" and "hw:1" lead to whichever card has that place now.
        const std::string earlier = std::exchange(info_.card, leader().card());
        if (!earlier.empty() && earlier != info_.card) throw InputError("it is now another card");
    }

    void configureStreams() {
        if (capture_) {
            capture_->configure(highestOf(request_.inputs), request_.sampleRateHz, request_.blockFrames);
            capture_->prepare(blockFrames(), 1);
        }
        if (playback_) {
            playback_->configure(highestOf(request_.outputs), capture_ ? sampleRateHz() : request_.sampleRateHz,
                                 capture_ ? blockFrames() : request_.blockFrames);
            if (playback_->sampleRateHz() != sampleRateHz())
                throw InputError(fmt::format("its inputs run at {} Hz and its outputs at {} Hz; choose a --rate that "
                                             "both have",
                                             sampleRateHz(), playback_->sampleRateHz()));
            leadFrames_ = std::min(playback_->bufferFrames(), 3 * std::max(blockFrames(), playback_->periodFrames()));
            playback_->prepare(blockFrames(), leadFrames_);
        }
        inputs_ = AudioBuffer(request_.inputs.size(), blockFrames());
        outputs_ = AudioBuffer(request_.outputs.size(), blockFrames());
    }

    /// The audio thread. It ends if the card goes away.
    void run(AudioClient& client) noexcept {
        for (Transfer result = Transfer::done; result != Transfer::ended;) {
            result = listen();
            if (result == Transfer::done) {
                client.process(inputs_.block(blockFrames()), outputs_.channels());
                result = play();
            }
            if (result == Transfer::xrun && !recover()) return;
        }
    }

    Transfer listen() noexcept {
        if (!capture_) return Transfer::done;
        const Transfer result = capture_->transfer(stopping_);
        for (std::size_t i = 0; i < request_.inputs.size(); ++i) capture_->get(request_.inputs[i] - 1, inputs_[i]);
        return result;
    }

    Transfer play() noexcept {
        if (!playback_) return Transfer::done;
        if (capture_ && std::exchange(needsLeadIn_, false))
            if (const Transfer result = playLeadIn(); result != Transfer::done) return result;
        for (std::size_t i = 0; i < request_.outputs.size(); ++i)
            if (request_.outputs[i] > 0) playback_->put(request_.outputs[i] - 1, outputs_[i]);
        return playback_->transfer(stopping_);
    }

    /// Input that is already waiting takes the place of silence, so that a dropout does not add to the latency.
    Transfer playLeadIn() noexcept {
        playback_->clear();
        const std::size_t blocksReady = 1 + capture_->backlogFrames().value_or(0) / blockFrames();
        for (std::size_t blocks = blocksReady; blocks * blockFrames() < leadFrames_; ++blocks)
            if (const Transfer result = playback_->transfer(stopping_); result != Transfer::done) return result;
        return Transfer::done;
    }

    /// One stall often stops both directions, and counts once. Capture that is still running loses nothing.
    bool recover() noexcept {
        dropouts_.fetch_add(1, std::memory_order_relaxed);
        needsLeadIn_ = true;
        return (!playback_ || playback_->restart()) && (!capture_ || capture_->backlogFrames() || capture_->restart());
    }

    DeviceInfo info_;
    DeviceRequest request_;
    std::vector<std::string> warnings_;
    std::optional<AlsaPcm> capture_, playback_;
    std::size_t leadFrames_ = 0; ///< How far playback runs behind capture.
    bool needsLeadIn_ = true;
    AudioBuffer inputs_{0, 0}, outputs_{0, 0};
    std::atomic<std::size_t> dropouts_ = 0;
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

} // namespace

std::unique_ptr<AudioDevice> openAlsaDevice(const DeviceInfo& device, const DeviceRequest& request) {
    return std::make_unique<AlsaDevice>(device, request);
}

} // namespace poise
