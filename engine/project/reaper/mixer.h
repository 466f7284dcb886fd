#pragma once

#include "engine/project/project.h"
#include "engine/project/reaper/rpp_text.h"

namespace poise::reaper {

/// As REAPER comes, a fader reaches +12 dB and an envelope +6 dB.
inline constexpr double mostFaderGain = 3.98, mostEnvelopeGain = 2.0;

/// The lines of a track, or of the master, whose settings lie among the project's own under other keys.
class TrackLines {
public:
    explicit TrackLines(const Line& block) : block_(&block) {}

    const Line& block() const noexcept { return *block_; }
    bool isMaster() const noexcept { return block_->key != "TRACK"; }

    /// The key under which this has a setting that a track has under `key`.
    std::string keyFor(std::string_view key) const;
    const Line& operator[](std::string_view key) const { return (*block_)[keyFor(key)]; }

    /// In trim mode, the fader and the pan act together with their envelopes. In the others, they follow them.
    bool isInTrimMode() const;
    bool faderFollowsEnvelope() const;

private:
    const Line* block_;
};

/// The tracks in their order, and then the master.
std::vector<TrackLines> tracksOf(const Line& root);

/// A strip for each, with its clips, faders, folders, sends and VCAs.
std::vector<ProjectStrip> stripsOf(std::span<const TrackLines> tracks);

} // namespace poise::reaper
