#include "app/remote/desk_link.h"

#include "app/remote/desk_law.h"
#include "app/remote/desk_pairs.h"

#include <fmt/format.h>

#include <thread>

namespace poise {

using namespace std::chrono_literals;

DeskLink::DeskLink(DeskKind kind, const std::string& host, const Sockets& channels, Notify notify)
    : desk_(kind, host), notify_(std::move(notify)), settings_(kind, desk_) {
    const std::size_t most = kind == DeskKind::x32 ? 32 : 16;
    for (const std::size_t channel : channels) {
        if (channel > most)
            throw UsageError(
                fmt::format("an {} has {} channels, so it has no {}", deskKinds.nameOf(kind), most, channel));
        strips_.try_emplace(channel, desk_, channel);
    }
    desk_.subscribe();
    readStrips(kind);
    readSettings(channels);
}

DeskLink::~DeskLink() {
    try {
        leave();
    } catch (const std::exception&) { // Only the telling can fail, and that comes last.
    }
}

void DeskLink::pauseAndListen() {
    std::this_thread::sleep_for(10ms); // A desk drops what comes too fast.
    listen(Time::clock::now());
}

void DeskLink::readStrips(DeskKind kind) {
    const Time deadline = Time::clock::now() + 3s;
    while (!std::ranges::all_of(strips_, [](const auto& entry) { return entry.second.isKnown(); })) {
        if (Time::clock::now() > deadline)
            throw InputError(fmt::format("no {} answers at {}; check its address and the network",
                                         deskKinds.nameOf(kind), desk_.name()));
        for (auto& [channel, strip] : strips_) {
            if (strip.isKnown()) continue;
            strip.askForName();
            strip.askForSwitch();
            strip.askForFader(Time::clock::now());
            pauseAndListen();
        }
    }
}

/// An answer may lead to another question, so it goes in rounds.
void DeskLink::readSettings(const Sockets& channels) {
    const Time deadline = Time::clock::now() + 5s;
    while (Time::clock::now() < deadline) {
        DeskReview::lookUp(settings_, channels);
        const auto addresses = settings_.takeQuestions();
        if (addresses.empty()) return;
        for (std::size_t i = 0; i < addresses.size(); ++i) {
            desk_.ask(addresses[i]);
            if (i % 4 == 3) pauseAndListen();
        }

        // A desk answers in order, so once it has told of a fader, it has passed over what it does not know.
        DeskStrip& strip = strips_.begin()->second;
        strip.askForFader(Time::clock::now());
        while (strip.awaitsAnswer() && Time::clock::now() < deadline) {
            pauseAndListen();
            strip.retry(Time::clock::now());
        }
    }
}

double DeskLink::faderDb(std::size_t channel) const {
    return deskDbAt(strips_.at(channel).position());
}

void DeskLink::adoptInto(Session& session) {
    joinLinkedPairs(session, settings_, notify_);
    for (Track& track : session.tracks) {
        std::vector<DeskStrip*> strips;
        for (const std::size_t input : track.channel.inputs) {
            strips.push_back(&strips_.at(input));
            mixed_.push_back(input);
        }
        tracks_.emplace_back(track, groupAndMasterDb(session, track), strips, notify_);
    }
    panel_ = std::ranges::any_of(session.tracks, [&session](const Track& track) {
        return isTalker(*track.role, session.mode, session.riding.preset);
    });
    DeskReview::warnOfGaps(settings_, mixed_, session.mode, notify_);
    applySettings();
}

void DeskLink::resumeInto(Session& session, ShowProgress& progress) {
    constexpr double unsavedDb = 1.5; // How far a fader may have ridden since the show was last saved.
    const auto byInput = [](const Track& track) { return track.channel.inputs.front(); };
    std::ranges::sort(session.tracks, {}, byInput);
    const std::vector<Track> saved = session.tracks;
    adoptInto(session);
    std::ranges::sort(session.tracks, {}, byInput);
    if (session.tracks.size() != saved.size() || progress.channels.size() != saved.size())
        return progress.channels.clear();

    for (std::size_t i = 0; i < saved.size(); ++i) {
        Track& track = session.tracks[i];
        ShowProgress::Channel& channel = progress.channels[i];
        const double shareDb =
            isTalker(*track.role, session.mode, session.riding.preset) ? DeskFader::lowestShareDb : 0.0;
        const Limits leftDb{channel.gainDb + shareDb - unsavedDb, channel.gainDb + unsavedDb};
        channel.gainDb = track.gainDb;
        if (track.channel.state == ChannelState::automatic && leftDb.hold(track.gainDb))
            track.gainDb = saved[i].gainDb;
        else
            channel.correctionDb = 0.0;
    }
}

Session DeskLink::snapshotOf(Show& show) const {
    Session session = show.snapshot();
    for (Track& track : session.tracks)
        for (const DeskTrack& onDesk : tracks_)
            if (onDesk.has(track.channel.inputs.front())) onDesk.correct(track, groupAndMasterDb(session, track));
    return session;
}

DeskStrip* DeskLink::stripFor(const OscMessage& message) {
    if (!message.address.starts_with("/ch/")) return nullptr;
    const double number = parseNumber(message.address.substr(4, 2)).value_or(0.0);
    const auto strip = strips_.find(static_cast<std::size_t>(std::abs(number)));
    return strip == strips_.end() ? nullptr : &strip->second;
}

void DeskLink::listen(Time now) {
    for (const OscMessage& message : desk_.takeAnswers()) {
        lastHeard_ = now;
        settingsChanged_ = settings_.take(message) || settingsChanged_;
        DeskStrip* strip = stripFor(message);
        const bool changed = strip != nullptr && strip->onAnswer(message, now);
        if (changed && !unannouncedAt_ && now - lastAnnouncement_ > 1s) unannouncedAt_ = now;
    }
    for (const OscMessage& message : desk_.takeAnnouncements()) {
        lastAnnouncement_ = now;
        unannouncedAt_.reset();
        settingsChanged_ = settings_.take(message) || settingsChanged_;
        if (DeskStrip* strip = stripFor(message)) strip->onAnnouncement(message, now);
    }
    for (DeskTrack& track : tracks_) {
        if (!track.takeMoves(now)) continue;
        for (const std::size_t channel : mixed_)
            if (track.has(channel) && !track.isTied()) settings_.askForLink(channel);
    }
}

void DeskLink::applySettings() {
    settingsChanged_ = false;
    review_.warnOfFaults(settings_, mixed_, notify_);
    for (DeskTrack& track : tracks_) track.readGroups(settings_);
    tieLinkedTracks();
}

/// A running show cannot join two tracks, and neither may move the other's fader.
void DeskLink::tieLinkedTracks() {
    for (DeskTrack& track : tracks_) {
        std::optional<std::size_t> tie;
        for (const std::size_t channel : mixed_) {
            const std::size_t partner = DeskSettings::partnerOf(channel);
            const auto other = std::ranges::find_if(tracks_, [&](const DeskTrack& each) { return each.has(partner); });
            if (!track.has(channel) || track.has(partner) || other == tracks_.end()) continue;
            if (!settings_.isLinked(channel).value_or(false)) continue;
            tie = channel;
            if (channel < partner && !track.isTied())
                notify_(
                    fmt::format("\"{}\" and \"{}\" are linked on the desk, so both are manual; unlink them and hand "
                                "them back, or start Poise again with {}+{} in --inputs",
                                track.name(), other->name(), channel, partner));
        }
        track.setTie(tie);
    }
}

void DeskLink::service(Show& show, Time now) {
    if (left_) return;
    const auto elapsed = now - std::exchange(lastService_, now);
    if (elapsed > 1s && linked_) lastHeard_ = now; // Silence counts only while this has been listening.
    listen(now);
    if (settingsChanged_) applySettings();
    watchLink(now);
    watchSubscription(now);

    const bool mixing = watchAudio(show, now);
    const double seconds = linked_ ? std::min(0.1, std::chrono::duration<double>(elapsed).count()) : 0.0;
    for (DeskTrack& track : tracks_) {
        track.follow(show, seconds, now);
        if (!linked_) continue;
        if (mixing)
            track.move(now);
        else
            track.rest(now);
    }
    for (auto& entry : strips_) entry.second.retry(now);
    if (now - lastPoll_ >= 40ms) poll(now);
}

void DeskLink::watchLink(Time now) {
    const bool answering = now - lastHeard_ < 2s;
    if (answering == std::exchange(linked_, answering)) return;
    nextRenewal_ = now;
    unseenRestsLeft_ = answering ? 0 : 3;
    if (answering) return notify_("the desk answers again");

    for (auto& entry : strips_) entry.second.onOutage();
    unannouncedAt_.reset();
    notify_(fmt::format(
        "lost the desk at {}; {}", desk_.name(),
        panel_ ? fmt::format("check the talkers' faders, which may be left up to {} dB down", -DeskFader::lowestShareDb)
               : "its faders stay where they are"));
}

void DeskLink::watchSubscription(Time now) {
    if (now >= nextRenewal_) {
        desk_.subscribe();
        nextRenewal_ = now + 4s;
    }
    if (unannouncedAt_ && now - *unannouncedAt_ > 1s && lastHeard_ - *unannouncedAt_ > 1s &&
        !std::exchange(toldOfRefusal_, true))
        notify_("the desk does not announce its changes, perhaps because it has too many remote controls; Poise still "
                "gives way to your moves, but notices them later, so close another remote app");
}

/// Without audio the core stands still, and its shares with it.
bool DeskLink::watchAudio(Show& show, Time now) {
    const std::size_t frames = show.readings().frames;
    if (std::exchange(frames_, frames) != frames) lastAudio_ = now;
    const bool hasAudio = now - lastAudio_ < 500ms;
    if (std::exchange(hasAudio_, hasAudio) && !hasAudio && panel_)
        notify_("no audio is coming in, so every talker's fader on the desk is open until it does");
    return hasAudio;
}

/// Reads one channel and some settings back, in case a change was not announced.
void DeskLink::poll(Time now) {
    lastPoll_ = now;
    if (unseenRestsLeft_ > 0) {
        --unseenRestsLeft_;
        for (DeskTrack& track : tracks_) track.restUnseen(now);
    }
    DeskStrip& strip = std::next(strips_.begin(), polled_)->second;
    polled_ = (polled_ + 1) % std::ssize(strips_);
    strip.askForFader(now);
    strip.askForSwitch();
    for (const std::string& address : settings_.takeQuestions()) desk_.ask(address);
    settings_.poll();
    settings_.poll();
}

void DeskLink::leave() {
    if (std::exchange(left_, true)) return;
    constexpr int steps = 100;
    constexpr int stepsBetweenUnseenRests = 25;
    Time now = lastService_;
    for (int step = 1; step <= steps && !std::ranges::all_of(tracks_, &DeskTrack::isAtRest); ++step) {
        listen(now += 10ms);
        // A desk that was lost earlier has been sent them, and has been in the engineer's hands since.
        const bool unseen = linked_ && step % stepsBetweenUnseenRests == 0 && step < steps && now - lastHeard_ > 200ms;
        for (DeskTrack& track : tracks_) {
            if (unseen)
                track.restUnseen(now);
            else
                track.rest(now);
        }
        for (auto& entry : strips_) entry.second.retry(now);
        std::this_thread::sleep_for(10ms);
    }

    std::vector<std::string> names;
    for (const DeskTrack& track : tracks_)
        if (!track.isAtRest()) names.push_back(track.name());
    if (!names.empty())
        notify_(fmt::format("the desk did not confirm the last fader move of {}; check that they can be heard",
                            quotedList(names)));
}

} // namespace poise
