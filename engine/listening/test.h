#pragma once

#include "engine/listening/protocol.h"

#include <filesystem>

namespace poise::listening {

/// A listener cannot move a sound further than this in matching, so its stimuli peak that far under full scale.
inline constexpr double widestMatchDb = 20.0;

struct Stimulus {
    std::string name;
    Purpose purpose = Purpose::system;
    std::filesystem::path file; ///< From the test's folder.
    std::string sha256;
};

struct Trial {
    std::string name;
    int sampleRateHz = 0;
    double seconds = 0.0;
    std::vector<Stimulus> stimuli;

    /// Null if it has none.
    const Stimulus* reference() const noexcept {
        const auto found = std::ranges::find(stimuli, Purpose::reference, &Stimulus::purpose);
        return found == stimuli.end() ? nullptr : &*found;
    }
};

/// Two of a trial's stimuli, by their places. In matching they may be the same.
using Pair = std::array<std::size_t, 2>;

/// What a plan and the test that is made from it have in common.
struct Brief {
    std::string title, question;
    Method method = Method::rating;
    std::size_t seed = 1;
    bool matchesLoudness = true;
    Protocol protocol;
};

/// A test that is ready to be taken, as its manifest describes it. A matching test has one trial, of all its sounds.
struct Test : Brief {
    std::filesystem::path folder;
    std::vector<Trial> trials;
    std::vector<Pair> pairs;

    // Each of these stimuli is named by the right answer to it. The headphone check's last one is its example.
    Trial headphoneCheck, attentionCheck;

    std::filesystem::path resultsFolder() const { return folder / "results"; }

    /// Those of the checks too.
    std::vector<Stimulus> allStimuli() const {
        std::vector<Stimulus> all = headphoneCheck.stimuli;
        all.insert(all.end(), attentionCheck.stimuli.begin(), attentionCheck.stimuli.end());
        for (const Trial& trial : trials) all.insert(all.end(), trial.stimuli.begin(), trial.stimuli.end());
        return all;
    }

    /// Without training, practice and checks. With a subset of unlike trials, it is the mean.
    std::size_t pagesPerListener() const {
        std::size_t pages = 0;
        for (const Trial& trial : trials)
            if (!protocol.practiceTrials.contains(trial.name))
                pages += protocol.repeats * pagesOfTrial(method, trial.stimuli.size(), trial.reference() != nullptr);
        const std::size_t subset = protocol.trialsPerListener;
        return subset == 0 ? pages : pages * subset / (trials.size() - protocol.practiceTrials.size());
    }
};

} // namespace poise::listening
