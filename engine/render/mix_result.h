#pragma once

#include "engine/analysis/evenness.h"
#include "engine/analysis/speech_bleed.h"
#include "engine/balance/fader_travel.h"
#include "engine/balance/solve.h"
#include "engine/render/master.h"
#include "models/dsp/decibels.h"

namespace poise {

/// What is learnt by listening to a session's tracks. It may hold for other sessions: see `shareAnalysis`.
struct Analysis {
    SongFeatures song;
    Warnings warnings;
    std::vector<std::vector<std::size_t>> sourcesOfReturns{}; ///< From `findReturns`.
};

/// All that is known of a mix once it has been solved and metered.
struct MixResult {
    explicit MixResult(std::shared_ptr<const Analysis> heard) : analysis(std::move(heard)) {}

    std::shared_ptr<const Analysis> analysis;
    const SongFeatures& song = analysis->song;
    std::vector<Activity> activity;
    std::vector<PanelMicrophone> panel; ///< Empty unless the mode is speech.
    std::vector<Target> planned;        ///< The template's targets.
    std::vector<TrackBalance> balance;  ///< For each of the session's tracks.
    std::vector<FaderTravel> travels;   ///< The same. A static fader travels nowhere.
    Automation automation;              ///< Empty for a static mix whose limiter has nothing to do.
    Master master;

    /// The master's automation, or else its fixed gain.
    GainCurve masterCurve() const {
        return automation.master.empty() ? GainCurve{{0.0, dbToAmplitude(master.gainDb)}} : automation.master;
    }

    std::optional<Evenness> evennessOf(std::size_t track) const {
        const TrackFeatures& features = song.tracks[track];
        return activity[track].silent || planned[track].isReturn
                   ? std::nullopt
                   : findEvenness(features.framePowers, features.blockPowers);
    }
};

} // namespace poise
