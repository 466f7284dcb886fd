#pragma once

#include "engine/live/gate.h"
#include "engine/live/level_learner.h"

#include <array>

namespace poise {

/// The default preset's gate, and what it lets through: how loud a channel usually plays, and how loud it plays now.
///
/// As in the thesis, the threshold follows the channel's level. Here it follows only what counts as playing, and by a
/// few dB at most, so no accident can shut the player out and no pause can let the background in.
class LevelTracker {
public:
    static constexpr std::size_t framesPerHop = 10;
    static constexpr double hopSeconds = framesPerHop * frameSeconds;

    /// 100 ms of a channel.
    struct Hop {
        double power = 0.0;      ///< K-weighted.
        double bleedShare = 0.0; ///< The part of it that comes from other channels.
        bool talkedOver = false; ///< Another talker of the panel is much nearer to their own usual level.
        bool underLead = false;  ///< A lead singer has been singing throughout the block that ends here.
    };

    /// For a `talker`, a steady sound is the noise of the room, however loud it is.
    LevelTracker(const ChannelSetup& setup, bool talker) noexcept;

    void add(const Hop& hop) noexcept;

    /// Starts a sound check, in which it learns the usual level afresh. The old one stands until there is a new one.
    void unlock() noexcept;

    /// Ends that, and keeps the usual level from now on, if there is one.
    void lock() noexcept;

    bool isVoice() const noexcept { return voice_; }
    bool locked() const noexcept { return locked_; }
    bool checking() const noexcept { return checking_; }
    bool unsure() const noexcept { return !locked_ && learner_.unsure(); }
    double blockLufs() const noexcept { return blockLufs_; }
    GateState gate() const noexcept { return gate_; }
    double thresholdLufs() const noexcept;
    std::optional<double> usualLufs() const noexcept { return usualLufs_; }

    /// Whether it has a usual level. In a sound check, one from before the check does not count.
    bool heard() const noexcept { return usualLufs_ && (!checking_ || learner_.levelLufs()); }

    /// How much louder than `usualLufs` the channel may yet turn out to be.
    double doubtLu() const noexcept { return locked_ ? 0.0 : learner_.doubtLu(); }

    /// Whether the last block of 400 ms counted as playing: it was not background, bleed or an accident.
    bool playing() const noexcept { return gate_ == GateState::open && blocksOfAccident_ == 0; }

    /// Whether that block was its own sound, even if it was a little too soft to open the gate.
    bool sounding() const noexcept { return sounding_; }

    /// Whether it was playing by itself at the start of that block, and still is at its end.
    bool playedThroughBlock() const noexcept;

    /// Of its playing in the last 2.5 s. It is empty if there was too little of that to judge by.
    std::optional<double> currentLufs() const noexcept { return currentLufs_; }

    /// The same, counting only what it played under a lead singer. It is empty unless one is singing now.
    std::optional<double> accompanyingLufs() const noexcept {
        return hopBefore(0).underLead ? meanLufs(&Block::accompanying) : std::nullopt;
    }

    /// `currentLufs`, smoothed, and held while it rests. It means nothing until there is a usual level.
    double recentLufs() const noexcept { return recentLufs_.value; }

    /// Whether its level is still on the way down, as when a chord rings out.
    bool fading() const noexcept;

private:
    struct Block {
        double power = 0.0;
        bool played = false, accompanying = false;
    };

    const Hop& hopBefore(std::size_t age) const noexcept { return hops_[(hopsHeard_ - 1 - age) % hops_.size()]; }
    double mostBleedShare() const noexcept;
    bool isNoise() const noexcept;
    void learn(double blockPower) noexcept;
    void startAt(double lufs) noexcept;
    void addBlock(bool underLead) noexcept;
    std::optional<double> meanLufs(bool Block::*counts) const noexcept;

    LevelLearner learner_;
    bool talker_, voice_;
    std::optional<double> usualLufs_;
    bool locked_, checking_ = false, sounding_ = false;
    std::array<Hop, 12> hops_{};
    std::size_t hopsHeard_ = 0;
    double blockLufs_ = silenceDb;
    SchmittTrigger trigger_;
    GateState gate_ = GateState::closed;
    std::size_t blocksOfAccident_ = 0;
    std::array<Block, 25> blocks_{};
    std::optional<double> currentLufs_;
    MovingAverage recentLufs_{smoothingStep(1.5, 1.0 / hopSeconds)};
    std::array<double, 51> earlierLufs_{}; ///< A ring of the current level at each hop, held while it rests.
};

} // namespace poise
