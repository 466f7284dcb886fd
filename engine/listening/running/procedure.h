#pragma once

#include "engine/io/text/json_document.h"
#include "engine/listening/running/playlist.h"
#include "engine/support/random.h"

namespace poise::listening {

/// A run of steps for one listener, such as the trials or the headphone check. The steps follow from a seed and the
/// answers so far, and from nothing else, so that replaying a journal brings a listener back to where they were.
///
/// The test and the playlist must outlive it.
class Procedure {
public:
    virtual ~Procedure() = default;

    /// In the units that the listener is shown, such as trials.
    virtual std::size_t finished() const noexcept = 0;
    virtual std::size_t total() const noexcept = 0;
    bool done() const noexcept { return finished() == total(); }

    /// What the browser needs for the present step. It names no condition.
    virtual Json view() const = 0;

    /// The browser's answer to the present step, checked, and in the terms of the test.
    virtual Json recordOf(const Field& answer) const = 0;

    /// Takes such a record, and moves on.
    virtual void advance(const Field& record) = 0;
};

/// The steps of the test's own method.
class MethodProcedure : public Procedure {
public:
    /// What the listener hears before the first step, to set the volume and learn the range.
    virtual Json training() const = 0;

    /// Before the first step, drops all trials but these. A matching test has only one.
    virtual void keepOnly(const std::set<std::string>& /*trials*/) {}
};

std::unique_ptr<MethodProcedure> trialProcedure(const Test& test, Playlist& playlist, Random random);
std::unique_ptr<MethodProcedure> adjustmentProcedure(const Test& test, Playlist& playlist, Random random);
std::unique_ptr<MethodProcedure> staircaseProcedure(const Test& test, Playlist& playlist, Random random);

/// It has no steps unless the protocol asks for practice.
std::unique_ptr<Procedure> practiceProcedure(const Test& test, Playlist& playlist, Random random);

/// The stimuli of a trial in a shuffled order.
inline std::vector<const Stimulus*> shuffledStimuli(const Trial& trial, Random& random) {
    std::vector<const Stimulus*> shuffled(trial.stimuli.size());
    std::ranges::transform(trial.stimuli, shuffled.begin(), [](const Stimulus& stimulus) { return &stimulus; });
    random.shuffle(shuffled);
    return shuffled;
}

} // namespace poise::listening
