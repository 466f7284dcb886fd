#include "app/remote/desk_link.h"

#include "app/remote/desk_law.h"

#include <fmt/format.h>

#include <thread>

namespace poise {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view faderPath = "mix/fader", switchPath = "mix/on", namePath = "config/name";

std::string deskAddress(std::size_t channel, std::string_view what) {
    return fmt::format("/ch/{:02}/{}", channel, what);
}

/// Empty for a channel whose role leaves it out.
std::optional<std::size_t> trackOn(const Show* show, std::size_t channel) {
    for (std::size_t i = 0; show && i < show->session().tracks.size(); ++i)
        if (std::ranges::count(show->session().tracks[i].channel.inputs, channel) > 0) return i;
    return std::nullopt;
}

} // namespace

DeskLink::DeskLink(DeskKind kind, const std::string& host, const Sockets& channels, Notify notify)
    : desk_(host, kind == DeskKind::x32 ? 10023 : 10024), socket_(desk_, OscSocket::Use::talkToIt),
      notify_(std::move(notify)) {
    const std::size_t most = kind == DeskKind::x32 ? 32 : 16;
    for (const std::size_t channel : channels) {
        if (channel > most)
            throw UsageError(
                fmt::format("an {} has {} channels, so it has no {}", deskKinds.nameOf(kind), most, channel));
        strips_[channel];
    }

    const auto unanswered = [](const auto& entry) { return !entry.second.known; };
    const Time deadline = Time::clock::now() + 3s;
    while (std::ranges::any_of(strips_, unanswered)) {
        if (Time::clock::now() > deadline)
            throw InputError(fmt::format("no {} answers at {}; check its address and the network",
                                         deskKinds.nameOf(kind), desk_.text()));
        for (const auto& entry : strips_) {
            if (!unanswered(entry)) continue;
            for (const std::string_view what : {namePath, switchPath, faderPath}) ask(entry.first, what);
            std::this_thread::sleep_for(10ms); // A desk drops what comes too fast.
            listen(nullptr, Time::clock::now());
        }
    }
}

void DeskLink::adoptInto(Session& session) {
    for (Track& track : session.tracks) {
        Channel& channel = track.channel;
        const double checkedDb = channel.levelLufs ? track.gainDb + session.mainMix.masterDb : silenceDb;
        for (const std::size_t input : channel.inputs) {
            Strip& strip = strips_.at(input);
            track.gainDb = strip.ridingDb - session.mainMix.masterDb;
            if (strip.ridingDb == silenceDb) {
                channel.state = ChannelState::manual;
                notify_(fmt::format("\"{}\" is right down on the desk, so it is manual", track.name));
            }
            strip.handDb = std::max(strip.handDb, checkedDb);
            if (channel.state != ChannelState::muted) strip.unmuted = channel.state;
            channel.state = strip.on.value_or(true) ? strip.unmuted : ChannelState::muted;
            if (strip.unmuted == ChannelState::manual) strip.heldAt = track.gainDb - channel.preampDb;
        }
        channel.gainIsSet = true;
        track.muted = false; // The desk's switch decides, as Poise must not cut a channel that the engineer has on.
    }
}

void DeskLink::ask(std::size_t channel, std::string_view what) const {
    socket_.send({deskAddress(channel, what)}, desk_);
}

void DeskLink::listen(Show* show, Time now) {
    for (const auto& received : socket_.receive()) {
        const OscMessage& message = received.message;
        lastHeard_ = now;
        const auto channel = static_cast<std::size_t>(
            std::abs(message.address.size() > 6 ? parseNumber(message.address.substr(4, 2)).value_or(0.0) : 0.0));
        if (message.values.size() != 1 || !strips_.contains(channel)) continue;
        const auto number = numberIn(message.values.front());
        const auto* text = std::get_if<std::string>(&message.values.front());
        if (number && message.address == deskAddress(channel, faderPath))
            onFader(show, channel, deskPositionOf(*number), now);
        if (number && message.address == deskAddress(channel, switchPath)) onSwitch(show, channel, *number != 0.0);
        if (text != nullptr && message.address == deskAddress(channel, namePath)) strips_[channel].name = *text;
    }
}

void DeskLink::onFader(Show* show, std::size_t channel, int position, Time now) {
    Strip& strip = strips_[channel];
    auto& positions = strip.positions;
    const bool wasKnown = std::exchange(strip.known, true);
    if (std::ranges::count(positions, position, &Sent::position) > 0) {
        // An echo or an answer may be late, so what was sent is remembered for a while.
        while (positions.front().position != position && positions[1].time < now - 1s) positions.pop_front();
        if (!wasKnown) strip.ridingDb = deskDbAt(position);
        if (!wasKnown || positions.back().time < now - 1s) positions = {{position, now}};
        return;
    }

    positions = {{position, now}};
    strip.handDb = strip.ridingDb = deskDbAt(position);
    const auto track = trackOn(show, channel);
    if (!track) return;
    const Track& moved = show->session().tracks[*track];
    if (!strip.heldAt)
        notify_(fmt::format("\"{}\" was moved on the desk, and is manual until handed back", moved.name));
    strip.heldAt = strip.handDb - show->mix(0).masterDb - show->readings().channels[*track].preampDb;
    strip.unmuted = ChannelState::manual;
    show->setFader(*track, *strip.heldAt);
}

void DeskLink::onSwitch(Show* show, std::size_t channel, bool on) {
    Strip& strip = strips_[channel];
    const auto track = trackOn(show, channel);
    if (std::exchange(strip.on, on).value_or(true) == on || !track) return;
    const ChannelState state = show->session().tracks[*track].channel.state;
    if (state != ChannelState::muted) strip.unmuted = state;
    show->setState(*track, on ? strip.unmuted : ChannelState::muted);
}

void DeskLink::service(Show& show, Time now) {
    // Silence counts only while this has been listening.
    if (now - std::exchange(lastService_, now) > 1s && linked_) lastHeard_ = now;
    listen(&show, now);
    const bool answering = now - lastHeard_ < 2s;
    if (answering != std::exchange(linked_, answering)) {
        notify_(answering ? "the desk answers again"
                          : fmt::format("lost the desk at {}; its faders stay where they are", desk_.text()));
        for (auto& entry : strips_) entry.second.known = entry.second.known && answering;
        nextRenewal_ = now;
    }
    if (now - lastMove_ < 40ms) return; // 25 times a second.
    const double seconds = std::min(0.1, std::chrono::duration<double>(now - std::exchange(lastMove_, now)).count());
    poll(now);
    for (const auto& entry : strips_)
        if (const auto track = trackOn(&show, entry.first); track && entry.second.known)
            move(show, *track, entry.first, seconds, now);
}

/// Renews the subscription to changes, and reads one channel back in case a packet was lost.
void DeskLink::poll(Time now) {
    if (now >= nextRenewal_) {
        socket_.send({"/xremote"}, desk_);
        nextRenewal_ = now + 4s;
    }
    const std::size_t channel = std::next(strips_.begin(), polled_)->first;
    polled_ = (polled_ + 1) % std::ssize(strips_);
    ask(channel, faderPath);
    ask(channel, switchPath);
}

void DeskLink::move(Show& show, std::size_t track, std::size_t channel, double seconds, Time now) {
    Strip& strip = strips_[channel];
    const Session& session = show.session();
    const ChannelState state = session.tracks[track].channel.state;
    const bool on = state != ChannelState::muted;
    if (on) strip.unmuted = state;
    if (on != strip.on.value_or(true)) {
        strip.on = on;
        socket_.send({deskAddress(channel, switchPath), {on ? 1 : 0}}, desk_);
    }
    if (!on || (state == ChannelState::manual && strip.heldAt == show.faderDb(track))) return;
    strip.heldAt.reset();

    const double faderDb = show.faderDb(track);
    const ChannelReading& reading = show.readings().channels[track];
    const double goalDb = reading.preampDb + faderDb + session.mainMix.masterDb;
    if (state == ChannelState::manual) {
        strip.handDb = strip.ridingDb = goalDb;
    } else if (show.controls().automatic(track)) {
        // Gain sharing leaves faders low when it stops, so in speech mode where they were found says little.
        const double highestDb =
            std::max(strip.handDb + session.riding.rangeDb, session.mode == MixMode::speech ? 0.0 : silenceDb);
        const double mostDb = 3.0 * session.riding.speedDbPerSecond * seconds;
        strip.ridingDb += std::clamp(std::min(goalDb, highestDb) - strip.ridingDb, -mostDb, mostDb);
    } else {
        return;
    }

    const int position = deskPositionFor(strip.ridingDb + reading.shareDb);
    if (position == strip.positions.back().position) return;
    constexpr std::size_t mostRemembered = 256;
    if (strip.positions.size() == mostRemembered) strip.positions.pop_front();
    strip.positions.push_back({position, now});
    socket_.send({deskAddress(channel, faderPath), {static_cast<float>(position) / topDeskPosition}}, desk_);
}

} // namespace poise
