#include "engine/live/growing_wav.h"

namespace poise {
namespace {

constexpr std::size_t wavHeaderBytes = 80;

/// A chunk of odd length is followed by one byte more.
constexpr std::size_t wavFileBytes(std::size_t audioBytes) noexcept {
    return wavHeaderBytes + audioBytes + audioBytes % 2;
}

std::string littleEndianField(std::size_t value, std::size_t width) {
    std::string bytes;
    for (std::size_t i = 0; i < width; ++i) bytes += static_cast<char>(value >> (8 * i));
    return bytes;
}

} // namespace

GrowingWav::GrowingWav(const std::filesystem::path& path, int sampleRateHz, std::size_t channels)
    : file_(path), sampleRateHz_(static_cast<std::size_t>(sampleRateHz)), channels_(channels) {
    writeHeader(0);
}

void GrowingWav::write(std::size_t firstFrame, std::span<const std::byte> packed) const {
    if (packed.empty()) return;
    const std::size_t start = firstFrame * bytesPerFrame();
    const std::size_t end = start + packed.size();
    file_.writeAt(wavHeaderBytes + start, packed);
    if (end % 2 != 0) file_.resize(wavFileBytes(end));
    writeHeader(end / bytesPerFrame());
}

void GrowingWav::resize(std::size_t frames) const {
    // Cutting comes before the header too, as a full disk may need the room to write that.
    file_.resize(wavFileBytes(frames * bytesPerFrame()));
    writeHeader(frames);
}

/// One write within one sector, so that neither a kill nor a power cut leaves half of it.
void GrowingWav::writeHeader(std::size_t frames) const {
    const auto field = littleEndianField;
    constexpr std::size_t pcmEncoding = 1;
    const std::size_t audioBytes = frames * bytesPerFrame();
    const std::size_t riffBytes = wavFileBytes(audioBytes) - 8;
    const bool isRf64 = riffBytes >= UINT32_MAX;

    std::string sizes = field(riffBytes, 8) + field(audioBytes, 8) + field(frames, 8) + field(0, 4);
    if (!isRf64) sizes.assign(sizes.size(), '\0');
    const std::string format = field(pcmEncoding, 2) + field(channels_, 2) + field(sampleRateHz_, 4) +
                               field(sampleRateHz_ * bytesPerFrame(), 4) + field(bytesPerFrame(), 2) +
                               field(8 * bytesPerSample(samples), 2);

    std::string header;
    const auto addChunk = [&](const char* name, std::size_t size, const std::string& body) {
        header.append(name).append(field(size, 4)).append(body);
    };
    addChunk(isRf64 ? "RF64" : "RIFF", isRf64 ? UINT32_MAX : riffBytes, "WAVE");
    addChunk(isRf64 ? "ds64" : "JUNK", sizes.size(), sizes);
    addChunk("fmt ", format.size(), format);
    addChunk("data", isRf64 ? UINT32_MAX : audioBytes, "");
    file_.writeAt(0, std::as_bytes(std::span(header)));
}

} // namespace poise
