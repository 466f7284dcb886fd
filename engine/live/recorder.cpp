#include "engine/live/recorder.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"

namespace poise {

void Recorder::checkName(const std::filesystem::path& path) {
    if (!path.empty() && asciiLower(path.extension().string()) != ".wav")
        throw UsageError(path.string() + ": a recording is a WAV file, so end the name in .wav");
}

Recorder::Recorder(const std::filesystem::path& path, int sampleRateHz, std::size_t channels)
    : sampleRateHz_(sampleRateHz),
      writer_(path, {sampleRateHz, channels, PcmFormat::int24, Origin::poiseMix, OutputFormat::unknownLength}),
      ring_(channels, 8 * static_cast<std::size_t>(sampleRateHz)) {
    writer_.publish();
    thread_.start([this](const auto& stopping) { writeUntil(stopping); });
}

void Recorder::add(const AudioBlock& block) noexcept {
    if (!ring_.add(block)) dropped_.fetch_add(block.frames, std::memory_order_relaxed);
}

void Recorder::writeUntil(const StoppableThread::StopFlag& stopping) noexcept {
    try {
        do {
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
            writeWhatIsReady();
        } while (!stopping);
        writeWhatIsReady();
    } catch (const std::exception& error) {
        failure_ = error.what();
        failed_.store(true, std::memory_order_release);
    }
}

void Recorder::writeWhatIsReady() {
    ring_.drain([this](const AudioBlock& block) { writer_.write(block); });
    writer_.publish();
}

} // namespace poise
