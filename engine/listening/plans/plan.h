#pragma once

#include "engine/io/caches.h"
#include "engine/listening/test.h"
#include "engine/session/panning.h"
#include "engine/support/warning.h"

/// What a researcher asks for. docs/test-plans.md describes the file.
namespace poise::listening {

enum class Recipe { mix, input, unbalanced, session, file, lowPass };
inline constexpr Choices<Recipe, 6> recipes{"type", {"mix", "input", "unbalanced", "session", "file", "lowpass"}};

enum class BalanceOn { excerpt, song };
inline constexpr Choices<BalanceOn, 2> balanceChoices{"stretch to balance on", {"excerpt", "song"}};

inline constexpr Limits lengthLimitsSeconds{0.5, 600.0}, startLimitsSeconds{0.0, Track::latestStartSeconds};

/// By the name of a track, a role or a group.
using Amounts = std::vector<std::pair<std::string, double>>;

/// How one stimulus of a trial is made. A sweep is several of these.
struct Condition {
    std::string name;
    Recipe recipe = Recipe::mix;
    Purpose purpose = Purpose::system;

    ModelChoice model{};
    MixTemplate mixTemplate{};
    MixMode mode = MixMode::fixed;
    Panning panning = Panning::centre;
    bool finishes = false;
    std::optional<double> loudnessLufs{}; ///< At which it is mastered, before the stimuli are made equally loud.
    Amounts targetsLu{};

    std::string track{};  ///< Whom a sweep or an unbalanced mix moves. The latter chooses, if this is empty.
    double shiftLu = 0.0; ///< From its target in a sweep, and above all the rest in an unbalanced mix.

    std::filesystem::path file{};
    std::optional<double> offsetSeconds{}; ///< How much later the song starts in the file.
    double cutoffHz = 0.0;
};

/// A trial, or one sound of a matching test.
struct Item {
    std::string name;
    std::filesystem::path source; ///< A song, or the sound's file. Empty for a trial that has no need of a song.
    std::optional<double> startSeconds;
    double seconds = 0.0;
    bool lengthIsGiven = false, isFromPattern = false;
    std::vector<std::pair<std::string, const Role*>> roles;
    std::vector<Condition> conditions;
};

struct Plan : Brief {
    std::filesystem::path file;
    std::string json;  ///< As it was written, less any comments.
    ModelChoice model; ///< By which stimuli are made equally loud.
    double loudnessLufs = -23.0;
    double fadeSeconds = 0.05;
    std::optional<int> sampleRateHz;
    BalanceOn balanceOn = BalanceOn::excerpt;
    bool aligns = true;
    std::vector<Item> items;
    std::size_t pairCount = 0; ///< Of different sounds.
    bool hasSamePairs = false;
    Warnings warnings;
};

/// Of an excerpt, where a plan gives none.
constexpr double usualSeconds(Method method) noexcept {
    return isMatching(method) ? 4.0 : 20.0;
}

/// Whether a file is a plan rather than a song, by what it says it is.
bool isPlanFile(const std::filesystem::path& path);

/// The paths in it start from the folder of `file`.
Plan readPlan(const std::string& text, const std::filesystem::path& file, Caches& caches);

} // namespace poise::listening
