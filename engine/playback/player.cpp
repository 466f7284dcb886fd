#include "engine/playback/player.h"

#include "models/dsp/denormals.h"
#include "models/dsp/vector_ops.h"

namespace poise {

Player::Player(std::vector<Track> tracks, const SongFeatures& song, int sampleRateHz, Caches& caches)
    : sampleRateHz_(sampleRateHz), voicing_({std::vector<Voicing::Voice>(tracks.size())}), strips_(tracks.size()),
      tap_(4, static_cast<std::size_t>(sampleRateHz)), stream_(std::move(tracks), song, sampleRateHz, caches) {
    std::size_t line = 0;
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        strips_[i].firstLine = line;
        line += song.tracks[i].channels;
        strips_[i].lastLine = line - 1;
    }
}

void Player::seek(double seconds, double loopStart, double loopEnd) {
    const auto frameAt = [this](double time) {
        return static_cast<std::size_t>(std::llround(std::max(time, 0.0) * sampleRateHz_));
    };
    stream_.seek(frameAt(seconds), frameAt(loopStart), frameAt(loopEnd));
    frame_ = std::min(frameAt(seconds), stream_.songFrames());
}

void Player::process(std::span<float* const> outputs, std::size_t frames) noexcept {
    const ScopedNoDenormals noDenormals;
    voicing_.receive();
    for (float* side : outputs) std::fill_n(side, frames, 0.0F);
    for (std::size_t done = 0; done < frames;) {
        const TrackStream::Chunk* chunk = stream_.front();
        if (!chunk) return;
        if (std::exchange(seeks_, chunk->seeks) != chunk->seeks) {
            inChunk_ = 0;
            sounding_ = false;
        }
        const bool playing = playing_;
        if (!playing && !sounding_) return;

        const std::size_t count = std::min({frames - done, chunk->frames - inChunk_, stepFrames});
        if (count > 0) mixStep(*chunk, count, playing);
        for (std::size_t side = 0; side < 2; ++side)
            for (std::size_t i = 0; i < count; ++i) outputs[side][done + i] = std::clamp(step_[side][i], -1.0F, 1.0F);
        done += count;
        inChunk_ += count;
        frame_ = chunk->firstFrame + inChunk_;
        if (inChunk_ < chunk->frames) continue;
        if (chunk->endsSong) {
            playing_ = sounding_ = false;
            frame_ = 0;
        }
        inChunk_ = 0;
        stream_.pop();
    }
}

/// A limiter moves within a few samples, so its curve is followed at each, and not ramped over the step.
void Player::followMaster(const Voicing& voicing, std::size_t firstFrame, std::size_t frames) noexcept {
    if (!voicing.automation || voicing.automation->master.empty()) return;
    for (std::size_t i = 0; i < frames; ++i) {
        const double seconds = static_cast<double>(firstFrame + i) / sampleRateHz_;
        const auto gain = static_cast<float>(gainAt(voicing.automation->master, seconds) / voicing.restMasterGain);
        for (float* line : step_.channels()) line[i] *= gain;
    }
}

/// The first step after a start or a seek fades in, and the last before a pause fades out.
void Player::mixStep(const TrackStream::Chunk& chunk, std::size_t frames, bool audible) noexcept {
    const Voicing& voicing = voicing_.latest();
    const AudioBlock lines = chunk.lines.block(chunk.frames);
    const double endSeconds = static_cast<double>(chunk.firstFrame + inChunk_ + frames - 1) / sampleRateHz_;
    const auto ease = static_cast<float>(smoothingStep(0.015, sampleRateHz_ / static_cast<double>(frames)));
    step_.clear();
    for (std::size_t i = 0; i < strips_.size(); ++i) {
        Strip& strip = strips_[i];
        const Voicing::Voice& voice = voicing.voices[i];
        const GainCurve* curve = voicing.automation ? voicing.automation->curveOf(i) : nullptr;
        const auto moved = static_cast<float>(curve ? gainAt(*curve, endSeconds) / voice.restGain : 1.0);
        float peak = 0.0F;
        for (std::size_t side = 0; side < 2; ++side) {
            float& gain = strip.gains[side];
            Ramp& ramp = strip.ramps[side];
            gain = sounding_ ? gain + ease * (voice.gains[side] - gain) : voice.gains[side];
            if (!sounding_) ramp = {};
            ramp.moveTo(audible ? gain * moved : 0.0F, frames);
            const auto line = lines[side == 0 ? strip.firstLine : strip.lastLine].subspan(inChunk_, frames);
            addRamped(line, ramp, 0, step_[side]);
            if (i == voicing.tappedTrack) addRamped(line, ramp, 0, step_[2 + side]);
            peak = std::max(peak, ramp.end * peakOf(line));
        }
        if (peak > strip.peak.load(std::memory_order_relaxed)) strip.peak.store(peak, std::memory_order_relaxed);
    }
    followMaster(voicing, chunk.firstFrame + inChunk_, frames);
    sounding_ = audible;
    tap_.add(step_.block(frames)); // If the meters lag, they miss it.
}

} // namespace poise
