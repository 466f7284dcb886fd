#include "app/remote/desk_track.h"

#include "app/remote/desk_law.h"
#include "engine/support/figures.h"

#include <fmt/format.h>

namespace poise {

using namespace std::chrono_literals;

int DeskTrack::Side::positionFor(double db) const noexcept {
    return deskPositionFor(db + offsetDb);
}

DeskTrack::DeskTrack(Track& track, double masterDb, const std::vector<DeskStrip*>& strips, const Notify& notify)
    : name_(track.name), notify_(notify) {
    for (DeskStrip* strip : strips) {
        strip->takeMove();
        sides_.push_back({strip});
    }
    Channel& channel = track.channel;
    const double foundDb = readSides();
    fader_ = DeskFader(foundDb, channel.levelLufs ? track.gainDb + masterDb : silenceDb);
    track.gainDb = foundDb - masterDb;
    channel.gainIsSet = true;

    if (foundDb == silenceDb) {
        channel.state = ChannelState::manual;
        notify_(fmt::format("\"{}\" is right down on the desk, so it is manual", name_));
    }
    unmuted_ = channel.state == ChannelState::muted ? channel.unmutedState : channel.state;
    // The desk's switch decides, as Poise must not cut a channel that the engineer has on.
    wasOn_ = isOn();
    muted_ = !wasOn_;
    channel.state = muted_ ? ChannelState::muted : unmuted_;
    channel.unmutedState = unmuted_;
    channel.mutedByGroup = channel.mutedByGroup && muted_;
    track.muted = false;
}

bool DeskTrack::has(std::size_t channel) const noexcept {
    return std::ranges::any_of(sides_, [channel](const Side& side) { return side.strip->channel() == channel; });
}

bool DeskTrack::isOn() const noexcept {
    return std::ranges::any_of(sides_, [](const Side& side) { return side.strip->isOn(); });
}

double DeskTrack::readSides() {
    double db = silenceDb;
    for (const Side& side : sides_) db = std::max(db, deskDbAt(side.strip->intendedPosition()));
    for (Side& side : sides_) side.offsetDb = deskDbAt(side.strip->intendedPosition()) - db;
    return db;
}

void DeskTrack::readGroups(DeskSettings& settings) {
    silencedByDca_ = inMutedGroup_ = true;
    for (const Side& side : sides_) {
        silencedByDca_ = settings.isSilencedByDca(side.strip->channel()).value_or(false) && silencedByDca_;
        inMutedGroup_ = settings.isInMutedGroup(side.strip->channel()).value_or(false) && inMutedGroup_;
    }
}

void DeskTrack::setTie(std::optional<std::size_t> ownChannel) {
    if (std::exchange(tied_, ownChannel.has_value()) || !ownChannel) return;
    fader_.setByHand(*ownChannel % 2 == 1 ? fader_.restingDb() : readSides());
    unmuted_ = ChannelState::manual;
    movedSinceFollow_ = true;
}

bool DeskTrack::takeMoves(DeskTime now) {
    bool moved = false;
    for (const Side& side : sides_) moved = side.strip->takeMove() || moved;
    if (!moved) return false;
    if (unmuted_ != ChannelState::manual)
        sharedFromDb_ = fader_.wantedDb() < fader_.restingDb() - 1.0 ? std::optional(fader_.restingDb()) : std::nullopt;
    fader_.setByHand(readSides());
    lastWrite_ = {}; // A write that has crossed the move is undone at once.
    toldOfLimit_ = false;
    // It waits to learn whether it was a new link that moved the fader.
    if (std::exchange(unmuted_, ChannelState::manual) != ChannelState::manual) tellOfMoveAt_ = now + 200ms;
    movedSinceFollow_ = true;
    return true;
}

void DeskTrack::follow(Show& show, double seconds, DeskTime now) {
    const auto& tracks = show.session().tracks;
    const auto isOwn = [this](const Track& track) { return has(track.channel.inputs.front()); };
    const auto track = static_cast<std::size_t>(std::ranges::find_if(tracks, isOwn) - tracks.begin());
    followState(show, track, now);

    // Otherwise it would jump when the desk answers again.
    const bool stalled = std::ranges::any_of(sides_, [now](const Side& side) { return side.strip->isOverdue(now); });
    fader_.follow(show, track, stalled ? 0.0 : seconds);
    if (fader_.hasJustBeenCut()) lastWrite_ = {};

    tellOfLimit();
    for (const Side& side : sides_)
        if (side.strip->takeFailedSwitch())
            notify_(fmt::format("the desk did not confirm the mute switch of channel {}; set it on the desk",
                                side.strip->channel()));
    if (!tellOfMoveAt_ || now < *tellOfMoveAt_) return;
    tellOfMoveAt_.reset();
    if (!tied_) tellOfMove();
}

void DeskTrack::tellOfMove() const {
    std::string message = fmt::format("\"{}\" was moved on the desk, and is manual until handed back", name_);
    if (sharedFromDb_)
        message += fmt::format("; Poise had it turned down for the moment, and its open level was {} dB",
                               figureText(sharedFromDb_, 1));
    notify_(message);
}

void DeskTrack::followState(Show& show, std::size_t track, DeskTime now) {
    const Track& own = show.session().tracks[track];
    const ChannelState state = own.channel.state;
    const bool on = state != ChannelState::muted;
    if (on == muted_) {
        for (const Side& side : sides_) side.strip->setOn(on, now);
        toldOfSilence_ = toldOfSilence_ && !(on && wasOn_);
    }
    if (!std::exchange(movedSinceFollow_, false) && on) unmuted_ = state;
    if (tied_ && std::exchange(unmuted_, ChannelState::manual) != ChannelState::manual)
        notify_(fmt::format("\"{}\" stays manual while it is linked to another track on the desk", name_));

    const bool switchedOn = !std::exchange(wasOn_, isOn()) && isOn();
    openedInGroup_ = inMutedGroup_ && (openedInGroup_ || switchedOn);
    const bool talks = show.isTalker(track);
    const bool silenced = talks && (silencedByDca_ || (inMutedGroup_ && !openedInGroup_));
    if (silenced && isOn() && !std::exchange(toldOfSilence_, true))
        notify_(fmt::format("\"{}\" is silenced by a {} on the desk, so it counts as muted until that is opened", name_,
                            silencedByDca_ ? "DCA" : "mute group"));

    muted_ = !isOn() || silenced;
    const ChannelState next = muted_ ? ChannelState::muted : unmuted_;
    if (next != state) show.setState(track, next, Links::ignore);
}

void DeskTrack::tellOfLimit() {
    if (!fader_.isKeptFromTarget() || std::exchange(toldOfLimit_, true)) return;
    notify_(fmt::format("\"{}\" stays under its target, as its fader may not rise above {:+.1f} dB; {}", name_,
                        fader_.highestDb(),
                        fader_.highestDb() < topDeskDb ? "raise it on the desk, or allow more with --max-boost"
                                                       : "raise the channel's gain on the desk"));
}

void DeskTrack::moveTo(double db, DeskTime now) {
    const auto isThere = [db](const Side& side) { return side.strip->position() == side.positionFor(db); };
    if (std::ranges::all_of(sides_, isThere) || now - lastWrite_ < 40ms) return; // 25 times a second.
    const bool seen = std::ranges::all_of(sides_, [now](const Side& side) { return side.strip->mayBeWritten(now); });
    // Every question goes before the first write, which may move both faders.
    for (const Side& side : sides_)
        if (seen || !side.strip->awaitsAnswer()) side.strip->askForFader(now);
    if (!seen) return;
    for (const Side& side : sides_)
        if (!isThere(side)) side.strip->write(side.positionFor(db), now);
    lastWrite_ = now;
}

void DeskTrack::restUnseen(DeskTime now) {
    for (const Side& side : sides_)
        if (const int position = side.positionFor(fader_.restingDb()); !side.strip->isSettledAt(position))
            side.strip->write(position, now);
}

bool DeskTrack::isAtRest() const noexcept {
    return std::ranges::all_of(
        sides_, [this](const Side& side) { return side.strip->isSettledAt(side.positionFor(fader_.restingDb())); });
}

void DeskTrack::correct(Track& track, double masterDb) const {
    if (muted_ && isOn()) track.channel.state = unmuted_;
    if (unmuted_ != ChannelState::manual && track.gainDb + masterDb > fader_.highestDb() + 0.1)
        track.gainDb = roundToFaderStep(fader_.highestDb() - masterDb);
}

} // namespace poise
