#include "engine/balance/replay.h"

namespace poise {
namespace {

constexpr std::size_t batchFrames = 32;

} // namespace

Replayer::Replayer(const ModelInfo& info, const Listening& listening, const SongFeatures& song, std::size_t firstTrack,
                   std::size_t tracks, std::size_t step)
    : tracks_(std::span(song.tracks).subspan(firstTrack, tracks)), firstTrack_(firstTrack), step_(step),
      model_(info.create()) {
    ModelSetup setup{.sampleRateHz = song.sampleRateHz, .tracks = {}, .listening = listening, .frameStep = step};
    for (const TrackFeatures& track : tracks_) {
        setup.tracks.push_back(defaultLayout(track.channels));
        spectra_.push_back(&track.spectraFor(info));
        rows_.emplace_back(batchFrames * spectra_.back()->width());
    }
    model_->prepare(setup);
}

void Replayer::play(const MixerState& mixer, std::size_t first, std::size_t count,
                    const std::function<void(std::size_t)>& onFrame) {
    std::vector<Replayed> replayed;
    for (std::size_t t = 0; t < tracks_.size(); ++t) {

        replayed.push_back({rows_[t].data(), mixer.strips[firstTrack_ + t].sidePowerGains(tracks_[t].channels)});
    }

    std::size_t frame = first;
    onFrame_ = [&] {
        onFrame(frame);
        frame += step_;
    };
    model_->reset();
    for (std::size_t done = 0; done < count; done += batchFrames) {
        const std::size_t frames = std::min(count - done, batchFrames);
        for (std::size_t t = 0; t < tracks_.size(); ++t) spectra_[t]->read(frame, step_, frames, rows_[t].data());
        model_->replay(replayed, frames, this);
    }
}

void Replayer::onFrame() {
    onFrame_();
}

} // namespace poise
