#include "engine/render/subgroups.h"

#include "engine/tracks/high_pass_reader.h"
#include "engine/tracks/track_reader.h"
#include "models/dsp/vector_ops.h"

#include <map>

namespace poise {
namespace {

/// The sum of mono readers of one length, each after a gain.
class SubgroupReader final : public AudioReader {
public:
    struct Member {
        std::unique_ptr<AudioReader> reader;
        float gain;
    };

    explicit SubgroupReader(std::vector<Member> members)
        : AudioReader(members.front().reader->info()), members_(std::move(members)) {}

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        const std::size_t count = members_.front().reader->read(channels, frames);
        scale({channels.front(), count}, members_.front().gain, channels.front());
        scratch_.resize(count);
        for (const Member& member : std::span(members_).subspan(1))
            addScaled({scratch_.data(), member.reader->read(std::array{scratch_.data()}, count)}, member.gain,
                      channels.front());
        return count;
    }

    std::vector<std::string> warnings() const override { return {}; } // Each track gives its own when it is analysed.

private:
    std::vector<Member> members_;
    std::vector<float> scratch_;
};

} // namespace

std::vector<std::vector<std::size_t>> findSubgroups(const Session& session, const MixerState& mixer,
                                                    const MixResult& result, Caches& caches) {
    constexpr std::size_t mostMembers = 6; // So that there is still work for several threads.
    std::vector<std::vector<std::size_t>> subgroups;
    std::map<std::tuple<double, double, std::size_t>, std::size_t> latest;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        const Track& track = session.tracks[i];
        const TrackFeatures& features = result.song.tracks[i];
        std::size_t place = subgroups.size();
        // A track's filter runs at the track's rate, before its automation, and stops at its end.
        if (track.processing.highPassHz != 0.0 && features.channels == 1 && result.automation.curveOf(i) == nullptr &&
            openTrack(track, caches)->info().sampleRateHz == result.song.sampleRateHz) {
            std::size_t& open =
                latest.try_emplace({track.processing.highPassHz, mixer.strips[i].pan, features.samples}, place)
                    .first->second;
            if (open < place && subgroups[open].size() == mostMembers) open = place;
            place = open;
        }
        if (place == subgroups.size()) subgroups.emplace_back();
        subgroups[place].push_back(i);
    }
    return subgroups;
}

Fader faderOfSubgroup(std::span<const std::size_t> members, const Session& session, const MixerState& mixer,
                      int sampleRateHz, Caches& caches) {
    std::vector<SubgroupReader::Member> readers;
    for (const std::size_t i : members) {
        Track unfiltered = session.tracks[i];
        unfiltered.processing.highPassHz = 0.0;
        readers.push_back(
            {openTrackForMix(unfiltered, sampleRateHz, caches), static_cast<float>(mixer.strips[i].amplitude())});
    }
    const double cutoffHz = session.tracks[members.front()].processing.highPassHz;
    return {highPassed(std::make_unique<SubgroupReader>(std::move(readers)), cutoffHz),
            {.pan = mixer.strips[members.front()].pan}};
}

} // namespace poise
