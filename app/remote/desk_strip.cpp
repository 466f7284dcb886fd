#include "app/remote/desk_strip.h"

#include "app/remote/desk_law.h"

namespace poise {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view faderPath = "mix/fader", switchPath = "mix/on", namePath = "config/name";

constexpr auto retryTime = 100ms;
constexpr auto longestDelay = 500ms; ///< A packet that takes longer counts as lost.

} // namespace

bool DeskStrip::mayBeWritten(DeskTime now) const noexcept {
    return now - seenAt_ <= 60ms && now >= handsOffUntil_;
}

bool DeskStrip::isOverdue(DeskTime now) const noexcept {
    return awaitedSince_ && now - *awaitedSince_ > retryTime;
}

bool DeskStrip::takeMove() noexcept {
    return std::exchange(moved_, false);
}

bool DeskStrip::takeFailedSwitch() noexcept {
    return std::exchange(switchFailed_, false);
}

void DeskStrip::askForName() const {
    desk_.ask(deskAddress(channel_, namePath));
}

void DeskStrip::askForSwitch() const {
    desk_.ask(deskAddress(channel_, switchPath));
}

void DeskStrip::askForFader(DeskTime now) {
    desk_.ask(deskAddress(channel_, faderPath));
    askedAt_ = now;
    if (!awaitedSince_) awaitedSince_ = now;
}

void DeskStrip::write(int position, DeskTime now) {
    constexpr std::size_t mostRemembered = 256;
    if (written_.size() == mostRemembered) written_.pop_front();
    written_.push_back({position, now});
    movedTo_.reset();
    desk_.send({deskAddress(channel_, faderPath), {static_cast<float>(position) / topDeskPosition}});
}

void DeskStrip::setOn(bool on, DeskTime now) {
    if (std::exchange(on_, on) == on) return;
    switchTriesLeft_ = 5;
    sendSwitch(now);
}

void DeskStrip::sendSwitch(DeskTime now) {
    desk_.send({deskAddress(channel_, switchPath), {on_ ? 1 : 0}});
    askForSwitch();
    switchSentAt_ = now;
}

void DeskStrip::retry(DeskTime now) {
    std::erase_if(earlier_, [now](const Write& write) { return now - write.time > longestDelay; });
    if (now - movedAt_ > longestDelay && !awaitedSince_) crossed_.clear();
    if ((awaitedSince_ || !written_.empty()) && now - askedAt_ >= retryTime) askForFader(now);
    if (switchTriesLeft_ == 0 || now - switchSentAt_ < retryTime) return;
    switchFailed_ = --switchTriesLeft_ == 0;
    if (!switchFailed_) sendSwitch(now);
}

bool DeskStrip::onAnswer(const OscMessage& message, DeskTime now) {
    const auto* text = std::get_if<std::string>(&message.values.front());
    if (text != nullptr && message.address == deskAddress(channel_, namePath)) name_ = *text;
    const auto number = numberIn(message.values.front());
    if (!number) return false;
    if (message.address == deskAddress(channel_, switchPath)) {
        const bool changed = onSwitch(*number != 0.0);
        return std::exchange(switchIsCurrent_, true) && changed;
    }
    if (message.address != deskAddress(channel_, faderPath)) return false;
    const auto before = seen_;
    onFader(deskPositionOf(*number), now);
    return std::exchange(faderIsCurrent_, true) && seen_ != before;
}

/// An announcement only prompts a question, as it is not known whether it is older or newer than an answer.
void DeskStrip::onAnnouncement(const OscMessage& message, DeskTime now) {
    const auto number = numberIn(message.values.front());
    if (!number) return;
    if (message.address == deskAddress(channel_, switchPath) && (*number != 0.0) != on_) askForSwitch();
    const int position = deskPositionOf(*number);
    if (message.address != deskAddress(channel_, faderPath) || position == seen_ ||
        std::ranges::count(written_, position, &Write::position) > 0)
        return;
    seenAt_ = {};
    askForFader(now);
}

bool DeskStrip::onSwitch(bool on) {
    if (switchTriesLeft_ == 0) return std::exchange(on_, on) != on;
    if (on == on_) switchTriesLeft_ = 0;
    return false;
}

void DeskStrip::onFader(int position, DeskTime now) {
    const auto placeIn = [position](Writes& writes) { return std::ranges::find(writes, position, &Write::position); };
    awaitedSince_.reset();
    seenAt_ = now;
    if (!seen_ || position == *seen_) {
        if (!written_.empty() && now - written_.back().time > longestDelay / 2) retire(written_.end(), now);
    } else if (const auto own = placeIn(written_); own != written_.end()) {
        earlier_.push_back({*seen_, now});
        retire(std::next(own), now);
    } else if (const auto crossed = placeIn(crossed_); crossed != crossed_.end()) {
        crossed_.erase(crossed_.begin(), std::next(crossed));
    } else if (placeIn(earlier_) != earlier_.end()) {
        // Either the answer is late, or a person has put the fader there. Nothing is written until that is clear.
        seenAt_ = {};
        awaitedSince_ = now;
        return;
    } else {
        onMove(position, now);
    }
    seen_ = position;
}

void DeskStrip::onMove(int position, DeskTime now) {
    movedTo_ = position;
    moved_ = true;
    if (now - std::exchange(movedAt_, now) < longestDelay) handsOffUntil_ = now + retryTime;
    earlier_.clear();
    if (written_.empty()) return;
    crossed_ = std::exchange(written_, {});
    askForFader(now);
}

void DeskStrip::retire(const Writes::iterator& end, DeskTime now) {
    for (auto write = written_.begin(); write != end; ++write) earlier_.push_back({write->position, now});
    written_.erase(written_.begin(), end);
}

} // namespace poise
