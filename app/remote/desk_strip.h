#pragma once

#include "app/remote/desk_connection.h"

#include <deque>

namespace poise {

/// What is known of one channel of a desk, over a network that delays and loses packets. It tells a person's fader
/// moves from Poise's own by the desk's answers alone, so it needs no subscription.
class DeskStrip {
public:
    DeskStrip(const DeskConnection& desk, std::size_t channel) : desk_(desk), channel_(channel) {}

    std::size_t channel() const noexcept { return channel_; }
    const std::string& name() const noexcept { return name_; }
    bool isKnown() const noexcept { return seen_.has_value(); }

    /// As they will be once all that has been written has arrived.
    int position() const noexcept { return written_.empty() ? seen_.value_or(0) : written_.back().position; }
    bool isOn() const noexcept { return on_; }

    /// The same, but where a person put the fader if a write has since crossed that move.
    int intendedPosition() const noexcept { return movedTo_.value_or(position()); }

    /// The desk has said that the fader is there, and nothing is on its way that would move it.
    bool isSettledAt(int position) const noexcept { return seen_ == position && written_.empty() && crossed_.empty(); }

    /// The fader was seen a moment ago, and nobody is in the middle of moving it.
    bool mayBeWritten(DeskTime now) const noexcept;
    bool awaitsAnswer() const noexcept { return awaitedSince_.has_value(); }
    bool isOverdue(DeskTime now) const noexcept;

    /// Whether a person has moved the fader since the last call.
    bool takeMove() noexcept;

    /// Whether it has given up on a `setOn` since the last call.
    bool takeFailedSwitch() noexcept;

    void askForName() const;
    void askForSwitch() const;
    void askForFader(DeskTime now);

    /// Ask for the fader just before. If a person has moved it meanwhile, the answer then tells where to put it back.
    void write(int position, DeskTime now);
    void setOn(bool on, DeskTime now);

    /// Returns whether it shows a change that a subscription would have announced.
    bool onAnswer(const OscMessage& message, DeskTime now);
    void onAnnouncement(const OscMessage& message, DeskTime now);

    /// The desk has been out of reach, so the next answer may show a change that it could not announce.
    void onOutage() noexcept { faderIsCurrent_ = switchIsCurrent_ = false; }

    /// Sends again what has had no answer.
    void retry(DeskTime now);

private:
    struct Write {
        int position;
        DeskTime time;
    };
    using Writes = std::deque<Write>;

    void onFader(int position, DeskTime now);
    bool onSwitch(bool on);
    void onMove(int position, DeskTime now);
    void retire(const Writes::iterator& end, DeskTime now);
    void sendSwitch(DeskTime now);

    const DeskConnection& desk_;
    std::size_t channel_;
    std::string name_;

    std::optional<int> seen_, movedTo_;
    Writes written_; ///< Not yet confirmed.
    Writes crossed_; ///< Those that were on their way when a person moved the fader.
    Writes earlier_; ///< Where it has just been, which a late answer may still say.
    bool moved_ = false, faderIsCurrent_ = false;
    std::optional<DeskTime> awaitedSince_;
    DeskTime askedAt_{}, seenAt_{}, movedAt_{}, handsOffUntil_{};

    bool on_ = true, switchIsCurrent_ = false, switchFailed_ = false;
    int switchTriesLeft_ = 0; ///< Above zero until the desk confirms `on_`.
    DeskTime switchSentAt_{};
};

} // namespace poise
