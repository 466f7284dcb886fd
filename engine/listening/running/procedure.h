#pragma once

#include "engine/io/text/json_document.h"
#include "engine/listening/test.h"
#include "engine/support/random.h"

namespace poise::listening {

/// The stimuli that one listener's browser may ask for. It knows each only by its place here.
using Playlist = std::vector<const Stimulus*>;

/// The steps of one method, for one listener. They follow from a seed and the answers so far, and from nothing else,
/// so that replaying a journal brings a listener back to where they were.
class Procedure {
public:
    virtual ~Procedure() = default;

    /// What the listener hears before the first step, to set the volume and learn the range.
    virtual Json training() const = 0;

    /// In the units that the listener is shown, such as trials.
    virtual std::size_t finished() const noexcept = 0;
    virtual std::size_t total() const noexcept = 0;

    /// What the browser needs for the present step. It names no condition.
    virtual Json view() const = 0;

    /// The browser's answer to the present step, checked, and in the terms of the test.
    virtual Json recordOf(const Field& answer) const = 0;

    /// Takes such a record, and moves on.
    virtual void advance(const Field& record) = 0;

    const Playlist& playlist() const noexcept { return playlist_; }

protected:
    /// Adds the stimuli to the playlist in a shuffled order, and returns their places in that order.
    std::vector<std::size_t> enlist(const Trial& trial, Random& random) {
        Playlist shuffled(trial.stimuli.size());
        std::ranges::transform(trial.stimuli, shuffled.begin(), [](const Stimulus& stimulus) { return &stimulus; });
        random.shuffle(shuffled);
        std::vector<std::size_t> places(shuffled.size());
        std::ranges::transform(shuffled, places.begin(),
                               [this](const Stimulus* stimulus) { return enlist(*stimulus); });
        return places;
    }

    std::size_t enlist(const Stimulus& stimulus) {
        playlist_.push_back(&stimulus);
        return playlist_.size() - 1;
    }

private:
    Playlist playlist_;
};

// The test must outlive each.
std::unique_ptr<Procedure> ratingProcedure(const Test& test, Random random);
std::unique_ptr<Procedure> adjustmentProcedure(const Test& test, Random random);
std::unique_ptr<Procedure> staircaseProcedure(const Test& test, Random random);

} // namespace poise::listening
