#include "engine/live/take_files.h"

#include "engine/live/core_types.h"
#include "engine/live/moves_table.h"
#include "engine/support/errors.h"

namespace poise {

std::size_t TakeFormat::lines() const noexcept {
    std::size_t count = 0;
    for (const Sound& sound : sounds) count += sound.lines;
    return count;
}

std::size_t TakeFormat::bytesPerSecond() const noexcept {
    constexpr std::size_t bytesPerGain = 7;
    return lines() * bytesPerSample(GrowingWav::samples) * static_cast<std::size_t>(clock.sampleRateHz) +
           sounds.size() * bytesPerGain * FrameClock::framesPerSecond;
}

TakeFiles::TakeFiles(std::filesystem::path folder, TakeFormat format, const TakeList& list, std::size_t firstFrame)
    : folder_(std::move(folder)), format_(std::move(format)), firstFrame_(firstFrame),
      moves_(folder_ / "fader-moves.csv"), interleaved_(2 * format_.clock.longest()) {
    replaceList(list);
    const auto create = [this](const std::string& name) {
        sounds_.emplace_back(folder_ / name, format_.clock.sampleRateHz, format_.sounds.at(sounds_.size()).lines);
    };
    for (const TakeChannel& channel : list.channels) create(channel.file);
    for (const std::string& mix : list.mixes) create(mix);

    const std::string heading = movesHeading(list.channels) + '\n';
    moves_.writeAt(0, std::as_bytes(std::span(heading)));
    movesBytes_ = heading.size();
}

void TakeFiles::replaceList(const TakeList& list) const {
    const std::filesystem::path path = folder_ / TakeList::fileName;
    const std::filesystem::path temporary = hiddenNameBeside(path, 0);
    writeDurably(temporary, 0, takeListText(list));
    std::error_code error;
    std::filesystem::rename(temporary, path, error);
    if (error) throw InputError(path, systemCause("cannot write it", error.value()));
}

std::size_t TakeFiles::samplesBefore(std::size_t frame) const noexcept {
    return format_.clock.startOf(frame) - format_.clock.startOf(firstFrame_);
}

void TakeFiles::write(std::span<TakeFrame> frames) {
    if (frames.empty()) return;
    std::size_t line = 0;
    for (std::size_t sound = 0; sound < sounds_.size(); line += format_.sounds[sound++].lines)
        writeSound(sound, line, frames);
    movesBytes_ += writeMoves(frames);
    frames_ = frames.back().number + 1 - firstFrame_;
}

void TakeFiles::writeSound(std::size_t sound, std::size_t firstLine, std::span<TakeFrame> frames) {
    const GrowingWav& wav = sounds_[sound];
    const auto [lines, latency] = format_.sounds[sound];
    const std::size_t start = samplesBefore(frames.front().number);
    const std::size_t count = samplesBefore(frames.back().number + 1) - start;
    packed_.resize(std::max(packed_.size(), count * wav.bytesPerFrame() + pcmPaddingBytes));

    std::byte* next = packed_.data();
    for (TakeFrame& frame : frames) {
        const std::size_t length = format_.clock.lengthOf(frame.number);
        const std::span samples(lines == 1 ? frame.lines[firstLine] : interleaved_.data(), lines * length);
        if (lines > 1) interleave(frame.lines.channels().subspan(firstLine, lines), 0, length, samples.data());
        silenceNonFinite(samples);
        packPcm(GrowingWav::samples, samples, next);
        next += length * wav.bytesPerFrame();
    }
    const std::size_t early = latency - std::min(latency, start);
    if (early >= count) return;
    wav.write(start + early - latency,
              std::span(packed_).subspan(early * wav.bytesPerFrame(), (count - early) * wav.bytesPerFrame()));
}

/// Returns how many bytes it has added.
std::size_t TakeFiles::writeMoves(std::span<const TakeFrame> frames) const {
    std::string rows;
    const auto addRow = [&rows](std::size_t framesPlayed, std::span<const float> gainsDb) {
        const auto gainDbIn = [gainsDb](std::size_t column) { return gainsDb[column]; };
        rows.append(movesRow(static_cast<double>(framesPlayed) * frameSeconds, gainsDb.size(), gainDbIn)) += '\n';
    };
    if (frames_ == 0) addRow(0, frames.front().gainsDb);
    for (const TakeFrame& frame : frames) addRow(frame.number + 1 - firstFrame_, frame.gainsDb);
    moves_.writeAt(movesBytes_, std::as_bytes(std::span(rows)));
    return rows.size();
}

void TakeFiles::finish() const {
    moves_.resize(movesBytes_);
    for (const GrowingWav& wav : sounds_) wav.resize(samplesBefore(firstFrame_ + frames_));
}

void TakeFiles::sync() const {
    for (const GrowingWav& wav : sounds_) wav.sync();
    moves_.sync();
    syncFolder(folder_);
    syncFolder(folder_.parent_path());
}

} // namespace poise
