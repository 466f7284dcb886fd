#pragma once

#include "engine/analysis/activity.h"

#include <Eigen/Core>

namespace poise {

/// Tracks at chosen loudnesses: an instrument, a group or a whole mix.
struct Blend {
    struct Member {
        std::size_t track = 0;
        double power = 1.0; ///< The track's loudness while it plays, on the scale of the targets.
    };
    std::vector<Member> members;

    void scaleBy(double power) noexcept {
        for (Member& member : members) member.power *= power;
    }
    void add(const Blend& other) { members.insert(members.end(), other.members.begin(), other.members.end()); }
};

/// A calculator that predicts from features how blends sound, and builds larger ones from smaller.
class Blender {
public:
    /// Both must outlive it.
    Blender(const SongFeatures& song, std::span<const Activity> activity);

    /// Finds which of these tracks carry the same waveform. All others are taken to add in power.
    void compare(std::span<const std::size_t> tracks);
    double correlationOf(std::size_t a, std::size_t b) const noexcept;

    /// Its loudness while it plays.
    double powerOf(const Blend& blend) const;

    /// The loudness of `blend` in the blocks where `lead` plays.
    double powerDuring(const Blend& blend, const Blend& lead) const;

    /// The share of the song in which `blend` plays, from 0 to 1.
    double shareOfSong(const Blend& blend) const;

    /// The share of the time in which `blend` plays that `other` plays too, from 0 to 1.
    double overlap(const Blend& blend, const Blend& other) const;

    /// The sum of the shares of those members that play at one time.
    struct Crowding {
        std::vector<double> whileEachPlays; ///< Its mean over the time in which a member plays.
        double usual = 1.0;                 ///< Its mean over the time in which any plays.
        double full = 1.0;                  ///< What it reaches in the fullest tenth of that time.
    };
    Crowding crowdingOf(std::span<const Blend> members, std::span<const double> shares) const;

    /// Makes one blend of power 1 from members of power 1. A member shares that loudness equally with the others,
    /// but only so far as it plays together with them.
    Blend combine(std::span<const Blend> members) const;

private:
    Eigen::ArrayXf blocksOf(const Blend& blend) const;

    const SongFeatures& song_;
    Eigen::ArrayXXf amplitudes_; ///< A column of blocks for each track, scaled to power 1 while it plays.
    Eigen::MatrixXf correlations_;
};

} // namespace poise
