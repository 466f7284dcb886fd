#pragma once

#include "engine/live/correction.h"
#include "engine/live/model_trim.h"

namespace poise {

/// The default preset's part for one channel. It knows where the fader rests and where it should be, and moves it
/// there.
class ChannelRider {
public:
    ChannelRider(const CoreSetup& setup, const Controls& controls, std::size_t channel) noexcept;

    /// Call it each frame. Returns whether the channel must be aimed afresh at once.
    bool takeControls(const Controls& controls) noexcept;

    /// Call the first each frame, and the second at the end of each hop. It fills in the hop's power.
    void hear(const Sound& sound) noexcept;
    void endHop(LevelTracker::Hop hop) noexcept;

    /// Each brings the correction up to date for a band at this level. The first goes by how the channel will open.
    void startInBand(double bandLu, const Controls& controls) noexcept;
    void followBand(double bandLu, const Controls& controls) noexcept;
    void levelTalker() noexcept;

    /// Sets the rest and the goal. `trimDb` is what the model would add now.
    void aim(const Controls& controls, double trimDb) noexcept;

    /// Each overrides `aim`.
    void restAt(double db) noexcept { restDb_ = goalDb_ = db; }
    void restUnder(double db) noexcept;
    void stayUnder(double db) noexcept { goalDb_ = std::min(goalDb_, db); }

    /// Moves the pre-amp and the fader by one frame.
    void glide(double speedDbPerSecond, ChannelReading& reading) noexcept;
    void report(ChannelReading& reading) const noexcept;

    const LevelTracker& tracker() const noexcept { return tracker_; }
    const ModelTrim::Standing& standing() const noexcept { return standing_; }
    bool isTalker() const noexcept { return talker_; }
    bool isInBand() const noexcept { return rides_ && !talker_; }
    bool isLead() const noexcept { return lead_; }
    bool isChecking() const noexcept { return tracker_.checking(); }
    bool opens() const noexcept { return opens_; }
    bool isHeld() const noexcept { return heldGainDb_.has_value(); }
    double restDb() const noexcept { return restDb_; }
    double goalDb() const noexcept { return goalDb_; }

    /// How much louder than usual it is at this level. It must have a usual level.
    double excessLu(double lufs) const noexcept { return correction_.excessLu(tracker_, lufs); }

private:
    Correction::Solos solos(const Controls& controls) const noexcept;
    void aimUnheard(const ChannelControls& controls) noexcept;

    std::size_t channel_;
    bool rides_, talker_, lead_;
    bool opens_;       ///< It is known to be playing from the start.
    bool accompanies_; ///< It backs a singer, and may take a solo when the singer rests.
    bool playsFills_;  ///< A cut would come after a fill, and its usual level is partly that of the bleed.
    bool gainIsGiven_;
    bool missedCheck_ = false; ///< A sound check has ended without hearing it.
    double unheardDb_;         ///< Where it waits until it has been heard.
    std::optional<double> heldGainDb_;
    LevelTracker tracker_;
    Correction correction_;
    PreAmp preamp_;
    double hopPower_ = 0.0;
    std::optional<double> checkedTrimDb_; ///< Where the model's trim stood when the channel was locked.

    /// With no sound check the usual level keeps moving. The boost limit counts from the highest that it has been.
    double loudestUsualLufs_ = silenceDb;
    std::optional<MovingAverage> settledLufs_;
    double restDb_ = 0.0, goalDb_ = 0.0;
    ModelTrim::Standing standing_;
};

} // namespace poise
