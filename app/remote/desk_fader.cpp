#include "app/remote/desk_fader.h"

#include "app/remote/desk_law.h"

namespace poise {
namespace {

/// More than a fader rides between two calls.
constexpr double samePlaceDb = 0.75;

/// Under a step of the desk's fader.
constexpr double negligibleDb = 0.01;

double afterFaderDb(const Show& show, std::size_t track) {
    return groupAndMasterDb(show.session(), show.session().tracks[track]);
}

/// What the desk's fader has on top of the show's, as it also stands for the pre-amp, the group and the master.
double deskAboveShowDb(Show& show, std::size_t track) {
    return show.readings().channels[track].preampDb + afterFaderDb(show, track);
}

double showOnDeskDb(Show& show, std::size_t track) {
    return deskAboveShowDb(show, track) + show.faderDb(track);
}

} // namespace

double groupAndMasterDb(const Session& session, const Track& track) {
    return session.groupFader(track.role->group).db + session.mainMix.masterDb;
}

DeskFader::DeskFader(double foundDb, double checkedDb)
    : handDb_(std::max(foundDb, checkedDb)), ridingDb_(foundDb), shownDb_(foundDb), wantedDb_(foundDb),
      restingDb_(foundDb), highestDb_(handDb_) {}

void DeskFader::setByHand(double db) {
    handDb_ = ridingDb_ = shownDb_ = wantedDb_ = restingDb_ = db;
    manual_ = setOnDesk_ = showIsBehind_ = true;
    ceilingDb_.reset();
    overruledDb_ = feedbackDb_;
}

void DeskFader::follow(Show& show, std::size_t track, double seconds) {
    if (std::exchange(showIsBehind_, false)) {
        setting_ = ridingDb_ - deskAboveShowDb(show, track);
        show.setFader(track, *setting_, Links::ignore);
    }
    noteHold(show, track);
    noteFeedback(show.readings().channels[track], afterFaderDb(show, track));

    const ChannelState state = show.session().tracks[track].channel.state;
    if (state == ChannelState::manual || state == ChannelState::muted)
        followSetting(show, track);
    else
        setting_.reset();
    if (state == ChannelState::manual || state == ChannelState::automatic) manual_ = state == ChannelState::manual;

    highestDb_ = std::min(handDb_ + show.controls().rideLimitsDb(track).highest, topDeskDb);
    if (show.controls().automatic(track)) ride(show, track, seconds);
    ridingDb_ = std::min(ridingDb_, ceilingDb_.value_or(topDeskDb));
    if (state == ChannelState::manual) matchShowToDesk(show, track);

    aboveShowDb_ = deskAboveShowDb(show, track);
    shownDb_ = showOnDeskDb(show, track);
    aim(show, track);
}

void DeskFader::noteHold(Show& show, std::size_t track) {
    const auto heldGainDb = show.controls().channels[track].heldGainDb;
    if (std::exchange(heldGainDb_, heldGainDb) == heldGainDb) return;
    gapDb_.reset();
    if (!heldGainDb) return;

    handDb_ = *heldGainDb + afterFaderDb(show, track);
    gapDb_ = HUGE_VAL;
    secondsHeld_ = 0.0;
    if (std::abs(handDb_ - ridingDb_) <= samePlaceDb) return;
    // A scene holds it somewhere else, and the desk's fader is to go there.
    if (std::abs(handDb_ - shownDb_) > samePlaceDb) return gapDb_.reset();

    // The show has held its own fader, which the desk's never reached. Handing a fader back holds it anew.
    const ChannelState state = show.session().tracks[track].channel.state;
    show.setFader(track, ridingDb_ - deskAboveShowDb(show, track), Links::ignore);
    show.setState(track, ChannelState::automatic, Links::ignore);
    show.setState(track, state, Links::ignore);
    heldGainDb_ = show.controls().channels[track].heldGainDb;
    setting_.reset();
    handDb_ = ridingDb_;
    shownDb_ = showOnDeskDb(show, track);
}

void DeskFader::noteFeedback(const ChannelReading& reading, double masterDb) {
    const bool howled = reading.howls > std::exchange(howls_, reading.howls);
    const bool lowered = reading.ceilingDb.value_or(HUGE_VAL) < showCeilingDb_.value_or(HUGE_VAL);
    showCeilingDb_ = reading.ceilingDb;
    if (!reading.ceilingDb) {
        ceilingDb_.reset();
    } else if (howled || lowered) {
        // It fed back at the desk's gain, which may be under the show's.
        ceilingDb_ = *reading.ceilingDb + masterDb - std::max(0.0, shownDb_ - ridingDb_);
    }
    justCut_ = howled || lowered || reading.feedbackDb < feedbackDb_;
    feedbackDb_ = reading.feedbackDb;
    overruledDb_ = howled ? 0.0 : std::max(overruledDb_, feedbackDb_);
}

/// Takes what a person has set in Poise.
void DeskFader::followSetting(Show& show, std::size_t track) {
    const double setting = show.controls().channels[track].faderDb;
    const double aboveDb = deskAboveShowDb(show, track);
    const double setDb = aboveDb + setting;
    const auto before = std::exchange(setting_, setting);
    if (before == setting) {
        if (manual_ && !setOnDesk_) ridingDb_ += aboveDb - aboveShowDb_.value_or(aboveDb);
        return;
    }

    const bool onlyStateChanged = !before && std::abs(setDb - shownDb_) <= samePlaceDb;
    const bool parted = std::abs(setDb - ridingDb_) > samePlaceDb || setDb > highestDb_ + negligibleDb;
    if (onlyStateChanged && parted) return;
    ridingDb_ = setDb;
    if (aboveShowDb_) setOnDesk_ = false; // A channel that starts manual is as a person set it on the desk.
    if (onlyStateChanged) return;
    handDb_ = setDb;
    manual_ = true;
    ceilingDb_.reset();
}

void DeskFader::matchShowToDesk(Show& show, std::size_t track) {
    // Setting a fader above its ceiling would lift the ceiling.
    const double underCeilingDb = showCeilingDb_.value_or(HUGE_VAL) + afterFaderDb(show, track) - negligibleDb / 2.0;
    const double db = std::min(ridingDb_, underCeilingDb);
    if (std::abs(db - showOnDeskDb(show, track)) < negligibleDb) return;
    setting_ = db - deskAboveShowDb(show, track);
    show.setFader(track, *setting_, Links::ignore);
}

void DeskFader::ride(Show& show, std::size_t track, double seconds) {
    const double goalDb = showOnDeskDb(show, track);
    if (gapDb_) {
        constexpr double newAimSeconds = 0.25; // Until then the core may still head for its old goal.
        secondsHeld_ += seconds;
        if (secondsHeld_ < newAimSeconds) return;
        const double gapDb = std::abs(goalDb - ridingDb_);
        const bool closing = gapDb > negligibleDb && gapDb < *gapDb_ + negligibleDb;
        gapDb_ = closing ? std::optional(std::min(gapDb, *gapDb_)) : std::nullopt;
        if (closing) return;
    }
    const double mostDb = 3.0 * show.controls().speedDbPerSecond * seconds;
    ridingDb_ += std::clamp(std::min(goalDb, highestDb_) - ridingDb_, -mostDb, mostDb);

    constexpr double audibleDb = 1.0;
    const double restDb = show.readings().channels[track].restDb.value_or(silenceDb) + afterFaderDb(show, track);
    const bool limited = !ceilingDb_ && std::max(goalDb, restDb) > highestDb_ + audibleDb;
    secondsAtLimit_ = limited ? secondsAtLimit_ + seconds : 0.0;
}

void DeskFader::aim(Show& show, std::size_t track) {
    const ChannelReading& reading = show.readings().channels[track];
    const bool talks = show.isTalker(track);
    restingDb_ = ridingDb_;
    if (talks && heldGainDb_ && !manual_) {
        const double gainDb = std::min(*heldGainDb_, reading.ceilingDb.value_or(HUGE_VAL));
        restingDb_ = std::min({gainDb + afterFaderDb(show, track), highestDb_, ceilingDb_.value_or(topDeskDb)});
    }

    const ChannelState state = show.controls().channels[track].state;
    const double shareDb = state == ChannelState::manual ? 0.0 : std::max(reading.shareDb, lowestShareDb);
    wantedDb_ = state == ChannelState::muted ? restingDb_ : ridingDb_ + shareDb + feedbackDb_ - overruledDb_;
}

} // namespace poise
