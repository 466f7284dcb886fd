#pragma once

#include "engine/live/level_tracker.h"

namespace poise {

/// The leveller of one part of the stream: the band, or the talkers. It estimates how loud the present *item* is, which
/// is a song or a turn of talk, so that one gain can bring the whole item to the stream's loudness.
///
/// The estimate is the item's integrated loudness so far. It therefore moves quickly as an item starts, and hardly at
/// all later, which leaves verses, fades and endings as they are. docs/stream.md gives the rules.
class StreamLeveller {
public:
    /// How quickly it follows a kind of programme.
    struct Timing {
        double gapSeconds;    ///< A rest of this length ends an item.
        double memorySeconds; ///< Of the integration.
        double doubtSeconds;  ///< An item is not raised until it has lasted so long.
        double firstRiseDbPerSecond, laterRiseDbPerSecond;
    };
    static constexpr Timing music{2.0, 90.0, 1.5, 1.5, 0.5};
    static constexpr Timing speech{5.0, 8.0, 0.6, 4.0, 2.0};

    enum class Activity {
        resting,
        aside, ///< Something sounds that may be no item, such as one player of a band. It may be cut, but not raised.
        performing,
    };

    /// 100 ms of the part, before this gain.
    struct Hop {
        Activity activity = Activity::resting;
        double power = 0.0;        ///< K-weighted.
        double expectedLufs = 0.0; ///< How loud it would be if everybody played as in the sound check.
        double rideDb = 0.0;       ///< How far automatic faders have moved it since the last hop.
    };

    StreamLeveller(const Timing& timing, double levelLufs) noexcept
        : timing_(timing), levelLufs_(levelLufs), goalLufs_(levelLufs) {}

    void add(const Hop& hop) noexcept;

    /// What comes next may be of another loudness, as when another talker takes over.
    void endItem() noexcept;

    /// Call it once a frame, unless the gain is to stay.
    void glide() noexcept;

    /// The loudness that the part is taken to have. Its gain is the stream's loudness less this.
    double levelLufs() const noexcept { return levelLufs_; }

    /// How much softer the item is than any gain that it may have can make up for. It is zero in a pause.
    double shortfallLu() const noexcept { return shortfallLu_; }

    /// Keeps the level with which it was made until the part is heard, whatever is expected of it.
    void resume() noexcept { resumed_ = true; }

private:
    double itemSeconds() const noexcept { return static_cast<double>(blocks_) * LevelTracker::hopSeconds; }
    bool counts(const Hop& hop, double blockPower) const noexcept;
    void rest(const Hop& hop) noexcept;
    void integrate(double blockPower, const Hop& hop) noexcept;
    void aim(const Hop& hop) noexcept;

    Timing timing_;
    double levelLufs_, goalLufs_;
    double riseDbPerSecond_ = 0.0, shortfallLu_ = 0.0;
    bool resumed_ = false;
    double restSeconds_ = 0.0;
    std::array<double, 4> hops_{}; ///< A ring of the powers that make up a block.
    std::size_t hopsHeard_ = 0;

    // The item.
    std::size_t blocks_ = 0;
    double itemPower_ = 0.0;
    double phrasePower_ = 0.0;                ///< Of its last few seconds.
    std::array<double, 25> loudestPhrases_{}; ///< A ring of the highest that this has been in each second.
};

} // namespace poise
