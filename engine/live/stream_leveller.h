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
        double holdSeconds;    ///< A boost outlasts a rest of this length.
        double memorySeconds;  ///< Of the integration.
        double passageSeconds; ///< What stays soft for longer than this is no mere passage of the item.
        double doubtSeconds;   ///< An item is not raised until it has lasted so long.
        double firstRiseDbPerSecond, laterRiseDbPerSecond;
    };
    static constexpr Timing music{1.5, 90.0, 25.0, 1.5, 2.0, 0.5};
    static constexpr Timing speech{5.0, 8.0, 5.0, 0.6, 4.0, 2.0};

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
    void endItem() noexcept { item_ = {}; }

    /// Takes the item to be at least this loud from now on, as when a band joins a soloist.
    void expect(double lufs) noexcept;

    /// Call it once a frame, unless the gain is to stay.
    void glide() noexcept;

    /// The loudness that the part is taken to have. Its gain is the stream's loudness less this.
    double levelLufs() const noexcept { return levelLufs_; }

    /// How much softer the item is than any gain that it may have can make up for. It is zero in a pause.
    double shortfallLu() const noexcept { return shortfallLu_; }

    /// Keeps the level with which it was made until the part is heard, whatever is expected of it.
    void resume() noexcept { resumed_ = true; }

private:
    struct Item {
        std::size_t blocks = 0;
        double power = 0.0;
        double outputRatio = 0.0;                 ///< Of the power that has come out, to that which should have.
        double phrasePower = 0.0, barPower = 0.0; ///< Of its last few seconds, and of its last one.

        /// A ring of the highest that those have both been in the last passage.
        std::array<double, 25> loudestPhrases{};
    };

    double itemSeconds() const noexcept { return static_cast<double>(item_.blocks) * LevelTracker::hopSeconds; }
    double boostDb(const Hop& hop) const noexcept { return hop.expectedLufs - levelLufs_; }
    void followRide(double rideDb) noexcept;
    void rest(const Hop& hop) noexcept;
    void integrate(double blockPower) noexcept;
    void boundEstimate(double blockPower, const Hop& hop) noexcept;
    void aim(const Hop& hop) noexcept;

    Timing timing_;
    double levelLufs_, goalLufs_;
    double riseDbPerSecond_ = 0.0, shortfallLu_ = 0.0;
    bool resumed_ = false;
    double restSeconds_ = HUGE_VAL;
    double expectedLufs_ = HUGE_VAL; ///< At the last hop.
    std::array<double, 4> hops_{};   ///< A ring of the powers that make up a block.
    std::size_t hopsHeard_ = 0;
    Item item_;
};

} // namespace poise
