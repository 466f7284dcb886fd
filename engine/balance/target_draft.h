#pragma once

#include "engine/balance/parts.h"

namespace poise {

/// The numbers of some of a song's tracks.
using Indices = std::vector<std::size_t>;

/// A song's targets while they are being planned, with the sums and selections that each step of the plan needs.
class TargetDraft {
public:
    /// All must outlive it. Each track starts at the template's target for a track that is in no section.
    TargetDraft(std::span<const Track> allTracks, const MixTemplate& chosenTemplate, const SongFeatures& features,
                std::span<const Activity> activityOfTracks);

    /// The tracks of such roles that need a target.
    template <class Wanted>
    Indices playing(Wanted wanted) const {
        Indices found;
        for (std::size_t i = 0; i < tracks.size(); ++i)
            if (parts[i] != Part::none && parts[i] != Part::effectReturn && wanted(*tracks[i].role)) found.push_back(i);
        return found;
    }

    /// Music, or a backing track that has a target of its own in the template. It is in no section.
    bool isWholeBand(const Role& role) const {
        return role.isMusic() || (mixTemplate.backingTrackLu && role.isBackingTrack());
    }

    Indices playingIn(std::span<const Group> groups) const;
    Indices only(Part part, Indices among) const;
    Indices withoutOrnaments(Indices among) const;

    /// Sorts tracks into those that pick up one performance, or one drum. `blender` must have compared them.
    std::vector<Indices> instrumentsAmong(const Indices& among) const;

    Blend asPlanned(const Indices& some) const;
    Blend inEqualParts(const Indices& some) const; ///< At power 1.

    /// The loudness of these tracks while their main parts play. Ornaments count only if there is nothing else.
    double loudnessLu(const Indices& some) const;

    void place(const Blend& blend, double power);
    void shift(const Indices& some, double lu);

    const std::span<const Track> tracks;
    const MixTemplate& mixTemplate;
    const SongFeatures& song;
    const std::span<const Activity> activity;
    Blender blender;
    const std::vector<Part> parts;
    std::vector<double> powers; ///< Each track's target so far.

private:
    bool sameInstrument(std::size_t a, std::size_t b) const;

    std::vector<NameReading> names_;
};

} // namespace poise
