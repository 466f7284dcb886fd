#pragma once

#include "app/remote/desk_review.h"
#include "app/remote/desk_track.h"

namespace poise {

/// A connection to a desk, which moves the channel faders of a desk as a show's move. Input n is the desk's channel n.
/// It writes nothing but faders and mutes. docs/desks.md tells how it behaves.
class DeskLink {
public:
    using Time = DeskTime;

    /// Asks the desk about these channels, and waits up to 3 s for their faders. Throws an `InputError` if it does not
    /// answer.
    DeskLink(DeskKind kind, const std::string& host, const Sockets& channels, Notify notify);
    DeskLink(const DeskLink&) = delete;
    DeskLink& operator=(const DeskLink&) = delete;
    ~DeskLink(); ///< Calls `leave`.

    /// Empty if it has none.
    const std::string& nameOf(std::size_t channel) const { return strips_.at(channel).name(); }

    /// Where the channel's fader is on the desk.
    double faderDb(std::size_t channel) const;

    /// Makes a session start where the desk stands, with each linked pair as one track. A fader that is right down,
    /// and a mute, are left to the engineer. Call it once.
    void adoptInto(Session& session);

    /// The same for a show that goes on after a crash. A fader that is still where Poise may have left it keeps the
    /// rest that it had, or else a cut would be held for good. If the tracks change, the progress loses its channels.
    void resumeInto(Session& session, ShowProgress& progress);

    bool linked() const noexcept { return linked_; }

    /// Call it about every 10 ms, with the show of that session. It never waits.
    void service(Show& show, Time now);

    /// The show's own, but with no gain that a limit kept from the desk, and no mute that is only a DCA's.
    Session snapshotOf(Show& show) const;

    /// Puts the talkers' faders back at rest, and waits up to a second for the desk to confirm it. It needs no show,
    /// and nothing is written afterwards.
    void leave();

private:
    void readStrips(DeskKind kind);
    void readSettings(const Sockets& channels);
    void pauseAndListen();

    DeskStrip* stripFor(const OscMessage& message);
    void listen(Time now);
    void applySettings();
    void tieLinkedTracks();
    void watchLink(Time now);
    void watchSubscription(Time now);
    bool watchAudio(Show& show, Time now);
    void poll(Time now);

    DeskConnection desk_;
    Notify notify_;
    DeskSettings settings_;
    DeskReview review_;
    std::map<std::size_t, DeskStrip> strips_;
    std::vector<DeskTrack> tracks_;
    Sockets mixed_; ///< The channels of the tracks.

    bool linked_ = true, left_ = false, settingsChanged_ = false, panel_ = false;
    int unseenRestsLeft_ = 0;
    std::ptrdiff_t polled_ = 0;
    Time lastService_{}, lastHeard_{}, nextRenewal_{}, lastPoll_{};

    Time lastAnnouncement_{};
    std::optional<Time> unannouncedAt_;
    bool toldOfRefusal_ = false;

    std::size_t frames_ = 0;
    Time lastAudio_{};
    bool hasAudio_ = false;
};

} // namespace poise
