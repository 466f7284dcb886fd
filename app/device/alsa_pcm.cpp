#include "app/device/alsa_pcm.h"

#include <fmt/format.h>

#include <utility>

namespace poise {
namespace {

void checkAlsa(int result, std::string_view what) {
    if (result < 0) throw InputError(fmt::format("{}: {}", what, snd_strerror(result)));
}

/// One of the structures that only ALSA knows the size of.
template <class Type>
std::unique_ptr<Type, void (*)(Type*)> alsaObject(int (*allocate)(Type**), void (*release)(Type*)) {
    Type* object = nullptr;
    if (allocate(&object) < 0) throw std::bad_alloc();
    return {object, release};
}

auto allSettingsOf(snd_pcm_t* pcm) {
    auto settings = alsaObject(snd_pcm_hw_params_malloc, snd_pcm_hw_params_free);
    checkAlsa(snd_pcm_hw_params_any(pcm, settings.get()), "it offers no settings");
    return settings;
}

SampleCoding chooseCoding(snd_pcm_t* pcm, snd_pcm_hw_params_t* settings) {
    for (const snd_pcm_format_t format :
         {SND_PCM_FORMAT_FLOAT_LE, SND_PCM_FORMAT_FLOAT_BE, SND_PCM_FORMAT_S32_LE, SND_PCM_FORMAT_S32_BE,
          SND_PCM_FORMAT_S24_3LE, SND_PCM_FORMAT_S24_3BE, SND_PCM_FORMAT_S24_LE, SND_PCM_FORMAT_S24_BE,
          SND_PCM_FORMAT_S16_LE, SND_PCM_FORMAT_S16_BE})
        if (snd_pcm_hw_params_set_format(pcm, settings, format) >= 0)
            return {static_cast<unsigned>(snd_pcm_format_physical_width(format)) / 8,
                    static_cast<unsigned>(snd_pcm_format_width(format)), snd_pcm_format_float(format) == 1,
                    snd_pcm_format_little_endian(format) == 1 ? std::endian::little : std::endian::big};
    throw InputError("it has no sample format of 16, 24 or 32 bits");
}

/// ALSA tells it only in the first line of its description of a stream.
std::string pluginNameOf(snd_pcm_t* pcm) {
    snd_output_t* output = nullptr;
    if (snd_output_buffer_open(&output) < 0) throw std::bad_alloc();
    const std::unique_ptr<snd_output_t, decltype(&snd_output_close)> closer(output, snd_output_close);
    snd_pcm_dump(pcm, output);
    char* text = nullptr;
    const std::size_t length = snd_output_buffer_string(output, &text);
    return {text, std::find(text, text + length, '\n')};
}

int openPcm(snd_pcm_t** pcm, const std::string& id, Direction direction) {
    return snd_pcm_open(pcm, id.c_str(),
                        direction == Direction::capture ? SND_PCM_STREAM_CAPTURE : SND_PCM_STREAM_PLAYBACK,
                        SND_PCM_NONBLOCK);
}

} // namespace

AlsaPcm::AlsaPcm(const std::string& id, Direction direction) : direction_(direction) {
    snd_pcm_t* pcm = nullptr;
    const int result = openPcm(&pcm, id, direction);
    if (result == -EBUSY) throw InputError("another program is using it, such as JACK, PipeWire or PulseAudio");
    checkAlsa(result,
              direction == Direction::capture ? "its inputs are not available" : "its outputs are not available");
    pcm_.reset(pcm);
}

bool AlsaPcm::exists(const std::string& id, Direction direction) {
    snd_pcm_t* pcm = nullptr;
    const int result = openPcm(&pcm, id, direction);
    if (result >= 0) snd_pcm_close(pcm);
    return result >= 0 || result == -EBUSY;
}

std::size_t AlsaPcm::mostChannels() const {
    unsigned count = 0;
    snd_pcm_hw_params_get_channels_max(allSettingsOf(pcm_.get()).get(), &count);
    return std::min(count, 256U); // A device that converts claims 10,000.
}

std::string AlsaPcm::card() const {
    const auto info = alsaObject(snd_pcm_info_malloc, snd_pcm_info_free);
    const int number = snd_pcm_info(pcm_.get(), info.get()) < 0 ? -1 : snd_pcm_info_get_card(info.get());
    snd_ctl_t* control = nullptr;
    if (number < 0 || snd_ctl_open(&control, fmt::format("hw:{}", number).c_str(), 0) < 0)
        return pluginNameOf(pcm_.get());
    const std::unique_ptr<snd_ctl_t, decltype(&snd_ctl_close)> closer(control, snd_ctl_close);
    const auto about = alsaObject(snd_ctl_card_info_malloc, snd_ctl_card_info_free);
    return snd_ctl_card_info(control, about.get()) < 0 ? "" : snd_ctl_card_info_get_id(about.get());
}

void AlsaPcm::configure(std::size_t highestSocket, int sampleRateHz, std::size_t periodFrames) {
    snd_pcm_t* pcm = pcm_.get();
    const auto owner = allSettingsOf(pcm);
    snd_pcm_hw_params_t* settings = owner.get();
    interleaved_ = snd_pcm_hw_params_set_access(pcm, settings, SND_PCM_ACCESS_RW_INTERLEAVED) >= 0;
    if (!interleaved_)
        checkAlsa(snd_pcm_hw_params_set_access(pcm, settings, SND_PCM_ACCESS_RW_NONINTERLEAVED),
                  "it cannot be read or written directly; try its plughw id");

    // Asked for one channel, a device that converts gives the mean of all inputs, and plays on all outputs.
    auto channels = static_cast<unsigned>(std::max(highestSocket, std::min<std::size_t>(2, mostChannels())));
    // Channels come before the rate, as many cards have fewer at their higher rates.
    checkAlsa(snd_pcm_hw_params_set_channels_min(pcm, settings, &channels), "it lacks the channels");
    auto rateHz = static_cast<unsigned>(sampleRateHz);
    checkAlsa(snd_pcm_hw_params_set_rate_near(pcm, settings, &rateHz, nullptr), "it has no sample rate");
    checkAlsa(snd_pcm_hw_params_set_channels_first(pcm, settings, &channels), "it lacks the channels");
    coding_ = chooseCoding(pcm, settings);

    snd_pcm_uframes_t period = periodFrames;
    checkAlsa(snd_pcm_hw_params_set_period_size_near(pcm, settings, &period, nullptr), "it has no block size");
    snd_pcm_uframes_t buffer = 4 * period;
    checkAlsa(snd_pcm_hw_params_set_buffer_size_near(pcm, settings, &buffer), "it has no buffer size");
    checkAlsa(snd_pcm_hw_params(pcm, settings), "it refuses its settings");
    channels_ = channels;
    sampleRateHz_ = static_cast<int>(rateHz);
    periodFrames_ = period;
    bufferFrames_ = buffer;
}

void AlsaPcm::prepare(std::size_t blockFrames, std::size_t startFrames) {
    blockFrames_ = blockFrames;
    block_.assign(channels_ * blockFrames * coding_.bytes, 0);
    planes_.resize(channels_);

    // ALSA's own stop threshold stays: a stream that never stopped would never report a dropout.
    snd_pcm_t* pcm = pcm_.get();
    const auto settings = alsaObject(snd_pcm_sw_params_malloc, snd_pcm_sw_params_free);
    checkAlsa(snd_pcm_sw_params_current(pcm, settings.get()), "it offers no settings");
    checkAlsa(snd_pcm_sw_params_set_start_threshold(pcm, settings.get(), startFrames), "it refuses its settings");
    checkAlsa(snd_pcm_sw_params(pcm, settings.get()), "it refuses its settings");
}

bool AlsaPcm::restart() noexcept {
    snd_pcm_drop(pcm_.get());
    return snd_pcm_prepare(pcm_.get()) >= 0;
}

std::size_t AlsaPcm::offsetOf(std::size_t channel, std::size_t frame) const noexcept {
    return coding_.bytes * (interleaved_ ? frame * channels_ + channel : channel * blockFrames_ + frame);
}

snd_pcm_sframes_t AlsaPcm::transferFrom(std::size_t frame) noexcept {
    const std::size_t count = blockFrames_ - frame;
    // ALSA wakes a thread only for a whole period, so to take a part of one now would make the next a period late.
    const snd_pcm_sframes_t ready = snd_pcm_avail_update(pcm_.get());
    if (ready < 0) return ready;
    if (std::cmp_less(ready, std::min(count, periodFrames_)) && snd_pcm_state(pcm_.get()) == SND_PCM_STATE_RUNNING)
        return -EAGAIN;

    for (std::size_t i = 0; i < channels_; ++i) planes_[i] = &block_[offsetOf(i, frame)];
    if (direction_ == Direction::capture)
        return interleaved_ ? snd_pcm_readi(pcm_.get(), planes_[0], count)
                            : snd_pcm_readn(pcm_.get(), planes_.data(), count);
    return interleaved_ ? snd_pcm_writei(pcm_.get(), planes_[0], count)
                        : snd_pcm_writen(pcm_.get(), planes_.data(), count);
}

AlsaPcm::Transfer AlsaPcm::transfer(const std::atomic<bool>& stopping) noexcept {
    constexpr int longestWaitMs = 100;
    for (std::size_t done = 0; !stopping.load(std::memory_order_relaxed);) {
        snd_pcm_sframes_t result = transferFrom(done);
        if (result > 0) done += static_cast<std::size_t>(result);
        if (done == blockFrames_) return Transfer::done;
        if (result >= 0 || result == -EAGAIN) result = snd_pcm_wait(pcm_.get(), longestWaitMs);
        if (result == -EPIPE || result == -ESTRPIPE) return Transfer::xrun; // The second follows a suspend.
        if (result < 0 && result != -EINTR) break;
    }
    return Transfer::ended;
}

std::optional<std::size_t> AlsaPcm::backlogFrames() noexcept {
    const snd_pcm_sframes_t frames = snd_pcm_avail(pcm_.get());
    return frames < 0 ? std::nullopt : std::optional(static_cast<std::size_t>(frames));
}

void AlsaPcm::get(std::size_t channel, float* samples) const noexcept {
    for (std::size_t i = 0; i < blockFrames_; ++i) samples[i] = coding_.read(&block_[offsetOf(channel, i)]);
}

void AlsaPcm::put(std::size_t channel, const float* samples) noexcept {
    for (std::size_t i = 0; i < blockFrames_; ++i) coding_.write(samples[i], &block_[offsetOf(channel, i)]);
}

} // namespace poise
