#pragma once

#include <optional>

namespace poise {

/// An estimator that works out how loud a channel is when it plays, from blocks of 400 ms that come ten times a second.
///
/// It weighs three accounts: the level that it believes, a far louder one and a far quieter one. Only time tells
/// playing from an accident: a louder level that lasts 4 s is the playing, and the earlier one was background. A
/// level that has lasted less gives way to a quieter one that lasts three times as long.
class LevelLearner {
public:
    /// Nothing fainter is taken for playing. It is where the thesis's gate starts.
    static constexpr double floorLufs = -50.0;

    /// A channel that `playsRarely`, such as a tom, never gives way to a quieter level.
    explicit LevelLearner(bool playsRarely) noexcept : playsRarely_(playsRarely) {}

    void reset() noexcept { believed_ = louder_ = quieter_ = {}; }

    /// Goes on from a level that has been learnt already.
    void startAt(double lufs) noexcept;
    void add(double blockPower) noexcept;

    /// Takes a block that was bleed or noise. Many of those outweigh a few that were taken for playing by mistake.
    void passOver() noexcept;

    /// Empty until the channel has played for a second and a half.
    std::optional<double> levelLufs() const noexcept;

    /// Whether the level rests on so little that it may yet move far.
    bool unsure() const noexcept;

    /// How much louder the level may turn out. At first that is as loud as the loudest block, and after 6 s of
    /// playing it is nothing, unless a far louder sound is under way.
    double doubtLu() const noexcept;

private:
    /// The mean of the blocks that are within reach of it, over the last minute of them.
    struct Account {
        double power = 0.0, blocks = 0.0, loudest = 0.0;

        bool farBelow(double blockPower) const noexcept;
        bool farAbove(double blockPower) const noexcept;
        void add(double blockPower) noexcept;
    };

    bool playsRarely_;
    Account believed_, louder_, quieter_;
    int blocksFarLouder_ = 0; ///< In a row.
};

} // namespace poise
