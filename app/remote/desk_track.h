#pragma once

#include "app/remote/desk_fader.h"
#include "app/remote/desk_settings.h"
#include "app/remote/desk_strip.h"

namespace poise {

/// Keeps one track of a show in step with its one or two channels on a desk.
class DeskTrack {
public:
    /// Makes the track start where the desk stands. The strips and `notify` must outlive it.
    DeskTrack(Track& track, double masterDb, const std::vector<DeskStrip*>& strips, const Notify& notify);

    const std::string& name() const noexcept { return name_; }
    bool has(std::size_t channel) const noexcept;

    /// Looks up its DCAs and mute groups.
    void readGroups(DeskSettings& settings);

    /// While its fader is linked to another track's, both are manual. The desk gives the pair the place of the left.
    void setTie(std::optional<std::size_t> ownChannel);
    bool isTied() const noexcept { return tied_; }

    /// Takes in what people have done on the desk. Returns whether they have moved a fader.
    bool takeMoves(DeskTime now);

    /// Exchanges states and faders with the show. It writes no fader.
    void follow(Show& show, double seconds, DeskTime now);

    /// They write only to a fader that has just been seen, and ask for one that has not. Call them again and again.
    void move(DeskTime now) { moveTo(fader_.wantedDb(), now); }
    void rest(DeskTime now) { moveTo(fader_.restingDb(), now); }

    /// For a desk that does not answer, but may still hear.
    void restUnseen(DeskTime now);
    bool isAtRest() const noexcept;

    /// Corrects a snapshot of the track to what the desk had.
    void correct(Track& track, double masterDb) const;

private:
    struct Side {
        DeskStrip* strip;
        double offsetDb = 0.0; ///< Two channels that are not linked keep the difference that a person gave them.

        int positionFor(double db) const noexcept;
    };

    /// Sets the offsets, and returns the level of the higher fader.
    double readSides();
    bool isOn() const noexcept;
    void followState(Show& show, std::size_t track, DeskTime now);
    void tellOfMove() const;
    void tellOfLimit();
    void moveTo(double db, DeskTime now);

    std::string name_;
    std::vector<Side> sides_;
    const Notify& notify_;
    DeskFader fader_{0.0, 0.0};
    DeskTime lastWrite_{};

    ChannelState unmuted_ = ChannelState::automatic;
    bool muted_ = false, wasOn_ = true, tied_ = false, movedSinceFollow_ = false;
    bool silencedByDca_ = false, inMutedGroup_ = false;
    bool openedInGroup_ = false; ///< It has been switched on while its mute group was muted.

    std::optional<DeskTime> tellOfMoveAt_;
    std::optional<double> sharedFromDb_; ///< Where it rested, if a person took it over while it was under that.
    bool toldOfSilence_ = false, toldOfLimit_ = false;
};

} // namespace poise
