// The part of `Stage` that connects to a desk. A link belongs to one show, so a change of set-up ends it. The next is
// made only when the audio starts, as a desk has room for few remote controls, and keeps each for 10 s.

#include "app/studio/stage.h"
#include "app/studio/stage_setup.h"
#include "engine/job/job.h"

namespace poise {

DeskState Stage::deskState() const {
    if (!desk_) return DeskState::none;
    if (const DeskLink* link = running_->desk()) return link->linked() ? DeskState::connected : DeskState::lost;
    return deskCall_.activity() ? DeskState::connecting : DeskState::waiting;
}

void Stage::connectDesk(const DeskChoice& choice) {
    attempt([&] {
        requireSetUpIsFree();
        if (choice.host.empty()) throw UsageError("type the desk's address, such as 192.168.1.20");
        if (running_->desk()) remake(snapshot());
        desk_ = choice;
        adoptedInputs_.clear();
        callDesk();
    });
}

void Stage::disconnectDesk() {
    attempt([this] {
        deskCall_.cancel();
        deviceToStart_.reset();
        requireSetUpIsFree();
        if (running_->desk()) remake(snapshot());
        desk_.reset();
        deskFailure_.clear();
    });
}

/// A desk that is not there takes seconds to find out, so another thread asks. A link gives no warning before it has
/// adopted a session.
void Stage::callDesk() {
    deskFailure_.clear();
    const Notify notify = [this](const std::string& message) { running_ ? running_->warn(message) : warn(message); };
    deskCall_.start(makeCaches(), [this, notify, choice = desk_.value(), inputs = show().inputs()](JobContext&) {
        const auto link = std::make_shared<std::unique_ptr<DeskLink>>( // An outcome must be copyable.
            std::make_unique<DeskLink>(choice.kind, choice.host, inputs, notify));
        return [this, link] { adoptDesk(std::move(*link)); };
    });
}

/// The desk stays chosen after a failure, so that the audio cannot start with a mix that was meant to stay unheard.
void Stage::pollDeskCall() {
    try {
        deskCall_.poll();
    } catch (const std::runtime_error& error) {
        deviceToStart_.reset();
        deskFailure_ = error.what();
        onError_(deskFailure_);
    }
}

void Stage::adoptDesk(std::unique_ptr<DeskLink> link) {
    Session next = snapshot();
    nameFromDesk(next, *link);

    // When it connects again, a channel that the user has since given a target keeps it.
    const bool holds = desk_.value().holdsMix && next.riding.preset == Preset::standard;
    for (Track& track : next.tracks)
        if (std::ranges::count(adoptedInputs_, track.channel.inputs.front()) == 0) track.channel.held = holds;

    link->adoptInto(next);
    remake(std::move(next), std::move(link));
    adoptedInputs_ = show().inputs();
    if (const auto device = std::exchange(deviceToStart_, {})) startAudio(*device);
}

} // namespace poise
