#include "app/control/autosave.h"

#include "engine/support/errors.h"

#include <fmt/format.h>

namespace poise {
namespace {

using namespace std::chrono_literals;

constexpr auto timeBetweenLooks = 400ms;
constexpr auto timeBetweenRetries = 2s;

/// How long a drift may stay unsaved. Ridden gains never rest while a band plays, and every write wears an SD card.
std::chrono::seconds patienceFor(double driftDb) noexcept {
    if (driftDb >= 1.0) return 0s;
    return driftDb >= 0.5 ? 2s : 10s;
}
constexpr double leastDriftDb = 0.05;

/// The furthest that Poise itself has moved anything. It is infinite for a feedback ceiling or a lock that is new.
double driftDb(const ShowProgress& before, const ShowProgress& now) {
    double mostDb = 0.0;
    const auto note = [&mostDb](double aDb, double bDb) { mostDb = std::max(mostDb, std::abs(aDb - bDb)); };
    for (std::size_t i = 0; i < now.channels.size(); ++i) {
        const ShowProgress::Channel& a = before.channels[i];
        const ShowProgress::Channel& b = now.channels[i];
        if (a.ceilingDb != b.ceilingDb || a.locked != b.locked) return HUGE_VAL;
        note(a.gainDb, b.gainDb);
        note(a.correctionDb, b.correctionDb);
    }
    for (std::size_t i = 0; i < now.masterCutsDb.size(); ++i) note(before.masterCutsDb[i], now.masterCutsDb[i]);
    if (before.stream && now.stream) {
        note(before.stream->bandDb, now.stream->bandDb);
        note(before.stream->speechDb, now.stream->speechDb);
    }
    return before.stream.has_value() == now.stream.has_value() ? mostDb : HUGE_VAL;
}

} // namespace

Autosave::Autosave(RunningShow& running, AutosaveRequest request, Notify note)
    : running_(running), request_(std::move(request)), note_(std::move(note)),
      files_(request_.session, request_.commit), saved_(state()), scenes_(running.show().session().scenes),
      revisionInSession_(saved_.revision), isNew_(checksumOfFile(request_.session).empty()),
      wasChecking_(running.show().isChecking()) {}

Autosave::State Autosave::state() const {
    return {running_.show().revision(), running_.wantsTake(), running_.show().progress()};
}

Recovery Autosave::recovery() const {
    return {.session = running_.snapshot(),
            .progress = running_.show().progress(),
            .recordsTake = request_.hasTakesFolder ? std::optional(running_.wantsTake()) : std::nullopt,
            .origin = request_.origin};
}

/// Until then, what is on disk is worth more than the show.
bool Autosave::hasBegun() const {
    return isNew_ || hasWritten_ || running_.show().readings().frames > 0 ||
           running_.show().revision() != saved_.revision;
}

bool Autosave::isDue(Time now) const {
    const auto elapsed = now - lastWrite_;
    if (isFailing_) return elapsed >= timeBetweenRetries;
    const State current = state();
    if (!hasWritten_ || current.revision != saved_.revision || current.recordsTake != saved_.recordsTake) return true;
    const double db = driftDb(saved_.progress, current.progress);
    return db >= leastDriftDb && elapsed >= patienceFor(db);
}

void Autosave::service(Time now) {
    const Show& show = running_.show();
    if (std::exchange(wasChecking_, show.isChecking()) && !show.isChecking()) checkHasEnded_ = true;

    // To store a scene is to ask for it to be kept.
    if (show.revision() != saved_.revision && scenes_ != show.session().scenes) {
        scenes_ = show.session().scenes;
        isAsked_ = isAsked_ || !request_.updatesSession;
    }

    awaitWriting({});
    if (writing_.valid()) return;
    if (isAsked_) return startWriting(now);
    if (!hasBegun() || now < nextLook_) return;
    nextLook_ = now + timeBetweenLooks;
    if (isDue(now)) startWriting(now);
}

void Autosave::save(Time now) {
    // A script may look for the file as soon as Poise has answered its next message.
    const Time deadline = Time::clock::now() + 250ms;
    isAsked_ = true;
    awaitWriting(deadline);
    if (!writing_.valid()) startWriting(now);
    awaitWriting(deadline);
}

void Autosave::startWriting(Time now) {
    writesOnRequest_ = std::exchange(isAsked_, false);
    tellsOfWrite_ = (std::exchange(checkHasEnded_, false) && request_.updatesSession) || writesOnRequest_;
    SessionWrite sessionWrite = request_.updatesSession ? SessionWrite::unlessEdited : SessionWrite::never;
    if (writesOnRequest_) sessionWrite = SessionWrite::always;
    saved_ = state();
    if (sessionWrite != SessionWrite::never) revisionInSession_ = saved_.revision;
    lastWrite_ = now;
    hasWritten_ = true;
    writing_ = std::async(std::launch::async, &AutosaveFiles::write, &files_, recovery(), sessionWrite);
}

void Autosave::awaitWriting(Time deadline) {
    if (writing_.valid() && writing_.wait_until(deadline) == std::future_status::ready) report(writing_.get());
}

void Autosave::settle() {
    if (writing_.valid()) report(writing_.get());
    if (!isAsked_) return;
    startWriting(lastWrite_);
    report(writing_.get());
}

void Autosave::report(const AutosaveFiles::Outcome& outcome) {
    const bool wasFailing = std::exchange(isFailing_, !outcome.failure.empty());
    if (outcome.sessionFailed && writesOnRequest_)
        running_.warn(outcome.failure + "; the session is not saved");
    else if (isFailing_ && !wasFailing)
        running_.warn(outcome.failure + "; the show goes on, but a crash would lose its changes until Poise can write");
    else if (wasFailing && !isFailing_)
        running_.warn("Poise can save the show again");

    if (outcome.sessionIsEdited && !toldOfEdit_)
        running_.warn(fmt::format("{} has been changed outside Poise, which now replaces it only if you save or quit",
                                  files_.session().string()));
    toldOfEdit_ = outcome.sessionIsEdited;
    if (tellsOfWrite_ && !outcome.sessionFailed && !outcome.sessionIsEdited) tellOfSave();
}

void Autosave::tellOfSave() const {
    note_("saved the session as " + files_.session().string());
}

void Autosave::writeLast(SessionWrite sessionWrite) {
    const AutosaveFiles::Outcome outcome = files_.write(recovery(), sessionWrite);
    if (outcome.sessionFailed) throw InputError(outcome.failure);
    writesOnRequest_ = false;
    tellsOfWrite_ = sessionWrite != SessionWrite::never;
    report(outcome);
}

void Autosave::end() {
    settle();
    if (!hasBegun()) return;
    if (request_.updatesSession)
        writeLast(SessionWrite::always);
    else if (running_.show().revision() != revisionInSession_)
        running_.warn(fmt::format("{} is left as it was, without the last changes; to keep changes, give --save too",
                                  files_.session().string()));
    files_.removeRecovery();
}

void Autosave::pause() {
    settle();
    if (hasBegun()) writeLast(request_.updatesSession ? SessionWrite::unlessEdited : SessionWrite::never);
}

} // namespace poise
