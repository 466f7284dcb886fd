#pragma once

#include "engine/support/choices.h"

#include <filesystem>

namespace poise::listening {

enum class Method { rating, adjustment, staircase };
inline constexpr Choices<Method, 3> methods{"method", {"rating", "adjustment", "staircase"}};

/// What screening expects of a condition's ratings.
enum class Purpose { system, reference, anchor, lowAnchor, midAnchor };
inline constexpr Choices<Purpose, 5> purposes{"purpose", {"system", "reference", "anchor", "low_anchor", "mid_anchor"}};

/// By the names that webMUSHRA and Poise give.
inline Purpose purposeByName(const std::string& condition) {
    const std::string name = asciiLower(condition);
    if (name == "reference") return Purpose::reference;
    if (name == "anchor35" || name == "lowpass35") return Purpose::lowAnchor;
    if (name == "anchor70" || name == "lowpass70") return Purpose::midAnchor;
    return name.starts_with("anchor") ? Purpose::anchor : Purpose::system;
}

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

/// Two of a matching test's sounds, by their places. They may be the same.
using Pair = std::array<std::size_t, 2>;

/// What a plan and the test that is made from it have in common.
struct Brief {
    std::string title, question;
    Method method = Method::rating;
    std::size_t seed = 1;
    std::size_t repeats = 2; ///< Of each match, with each of its sounds fixed.
};

/// A test that is ready to be taken, as its manifest describes it. A matching test has one trial, of all its sounds.
struct Test : Brief {
    std::filesystem::path folder;
    std::vector<Trial> trials;
    std::vector<Pair> pairs;

    std::filesystem::path resultsFolder() const { return folder / "results"; }
};

} // namespace poise::listening
