#pragma once

#include "engine/live/show.h"

namespace poise {

/// A desk has one fader for a channel, which also carries these two.
double groupAndMasterDb(const Session& session, const Track& track);

/// Where the desk's fader of one track should be, in the desk's dB. It follows the show's fader within its limits.
/// Where a limit has parted the two, the desk is what is heard, so holding or taking over a fader starts from there.
class DeskFader {
public:
    /// If Poise is cut off, a talker is left no further under their own level than this.
    static constexpr double lowestShareDb = -9.0;

    /// `checkedDb` is where a saved sound check had it.
    DeskFader(double foundDb, double checkedDb);

    /// A person has put it there on the desk. The next `follow` tells the show.
    void setByHand(double db);

    /// It moves as far as it may in this time.
    void follow(Show& show, std::size_t track, double seconds);

    double wantedDb() const noexcept { return wantedDb_; }

    /// Where it may be left: without a share, and without the passing cut of a howl.
    double restingDb() const noexcept { return restingDb_; }
    double highestDb() const noexcept { return highestDb_; }

    /// Whether the last `follow` turned it down for feedback.
    bool hasJustBeenCut() const noexcept { return justCut_; }

    /// Whether `highestDb` has kept it well under its target for some seconds.
    bool isKeptFromTarget() const noexcept { return secondsAtLimit_ > 3.0; }

private:
    void noteHold(Show& show, std::size_t track);
    void noteFeedback(const ChannelReading& reading, double masterDb);
    void followSetting(Show& show, std::size_t track);
    void matchShowToDesk(Show& show, std::size_t track);
    void ride(Show& show, std::size_t track, double seconds);
    void aim(Show& show, std::size_t track);

    double handDb_;   ///< Where a person last had it. Its limit is counted from here.
    double ridingDb_; ///< Before gain sharing.
    double shownDb_;  ///< Where the show had it at the last `follow`.
    double wantedDb_, restingDb_, highestDb_;
    double secondsAtLimit_ = 0.0, secondsHeld_ = 0.0;

    bool manual_ = false, setOnDesk_ = true, showIsBehind_ = false;
    std::optional<double> setting_; ///< The show's manual fader, while the channel is manual or muted.
    std::optional<double> aboveShowDb_, heldGainDb_;
    std::optional<double> gapDb_; ///< While the show's fader is still on its way to where the desk's is held.

    unsigned howls_ = 0;
    std::optional<double> showCeilingDb_, ceilingDb_;
    double feedbackDb_ = 0.0;
    double overruledDb_ = 0.0; ///< The part of `feedbackDb_` that a person has answered by moving the fader.
    bool justCut_ = false;
};

} // namespace poise
