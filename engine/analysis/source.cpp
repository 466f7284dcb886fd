#include "engine/analysis/source.h"

#include "engine/analysis/inspection.h"
#include "engine/tracks/fader.h"
#include "engine/tracks/track_reader.h"

namespace poise {
namespace {

class SumReader final : public AudioReader {
public:
    SumReader(const AudioInfo& info, std::vector<Fader> faders)
        : AudioReader(info), faders_(std::move(faders)), framesLeft_(info.frames) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        frames = std::min(frames, framesLeft_);
        framesLeft_ -= frames;
        playInto(faders_, channels, frames);
        return frames;
    }

    std::vector<std::string> warnings() const override { return {}; } // Each track gives its own when it is analysed.

private:
    std::vector<Fader> faders_;
    std::size_t framesLeft_;
};

} // namespace

std::vector<Source> sourcesOf(std::span<const Track> tracks, Caches& caches) {
    std::vector<Source> sources;
    for (const Track& track : tracks) {
        const auto open = [&track, &caches](int rateHz, Warnings& findings) {
            // Faults are looked for first, as a filter or a fractional delay would hide a flat top.
            auto recorded = inspected(openUnfinished(track, caches), track, findings);
            return fittedToMix(foldedAndAligned(std::move(recorded), track), track, rateHz);
        };
        sources.push_back({track.name, openTrack(track, caches)->info(), open, track.processing.highPassHz});
    }
    return sources;
}

Source summedSource(std::span<const Track> tracks, const MixerState& mixer, int sampleRateHz, std::size_t samples,
                    Caches& caches, std::optional<Group> group) {
    const AudioInfo info{
        .sampleRateHz = sampleRateHz, .layout = defaultLayout(2), .frames = samples, .exactLength = true};
    return {std::string(group ? groupName(*group) : "mix"), info, [=, &caches](int, Warnings&) {
                std::vector<Fader> faders;
                for (std::size_t i = 0; i < tracks.size(); ++i)
                    if (!group || mixer.strips[i].group == group)
                        faders.emplace_back(tracks[i], mixer.strips[i], sampleRateHz, caches);
                return std::make_unique<SumReader>(info, std::move(faders));
            }};
}

} // namespace poise
