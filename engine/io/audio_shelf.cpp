#include "engine/io/audio_shelf.h"

#include "engine/support/system.h"

#include <algorithm>

namespace poise {

KeptAudio::KeptAudio() : scratch_(os::scratchFolder() / "poise-decoded") {}

void KeptAudio::append(std::span<const float> chunk) {
    silentChunks_.push_back(std::ranges::all_of(chunk, [](float sample) { return sample == 0.0F; }));
    if (!silentChunks_.back()) scratch_.file().writeAt(samples_ * sizeof(float), std::as_bytes(chunk));
    samples_ += chunk.size();
}

void KeptAudio::read(std::size_t first, std::span<float> out) const {
    while (!out.empty()) {
        const auto part = out.first(std::min(out.size(), chunkSamples - first % chunkSamples));
        if (silentChunks_[first / chunkSamples])
            std::ranges::fill(part, 0.0F);
        else
            scratch_.file().readAt(first * sizeof(float), std::as_writable_bytes(part));
        first += part.size();
        out = out.subspan(part.size());
    }
}

AudioShelf::AudioShelf(std::size_t shelves) : mostPlaces_(os::openFileLimit() / 8) {
    constexpr std::uintmax_t mostBytes = std::uintmax_t{4} << 30U;
    std::error_code error;
    const auto space = std::filesystem::space(os::scratchFolder(), error);
    samplesFree_ = error ? 0 : std::min(space.available / 4 / shelves, mostBytes) / sizeof(float);
}

void AudioShelf::addAtMost(std::size_t places) {
    const std::scoped_lock lock(mutex_);
    mostPlaces_ = std::min(mostPlaces_, places_.size() + places);
}

std::shared_ptr<const KeptAudio> AudioShelf::find(std::uint64_t key) {
    const std::scoped_lock lock(mutex_);
    const auto found = places_.find(key);
    return found == places_.end() ? nullptr : found->second.audio;
}

bool AudioShelf::reserve(std::uint64_t key, std::size_t samples) {
    const std::scoped_lock lock(mutex_);
    if (samples > samplesFree_ || places_.size() >= mostPlaces_) return false;
    if (!places_.try_emplace(key, Place{samples}).second) return false;
    samplesFree_ -= samples;
    return true;
}

void AudioShelf::put(std::uint64_t key, std::shared_ptr<const KeptAudio> audio) {
    const std::scoped_lock lock(mutex_);
    places_.at(key).audio = std::move(audio);
}

void AudioShelf::cancel(std::uint64_t key) {
    const std::scoped_lock lock(mutex_);
    samplesFree_ += places_.extract(key).mapped().samples;
}

} // namespace poise
