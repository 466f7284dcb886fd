#pragma once

#include "engine/io/job_context.h"
#include "engine/listening/test.h"
#include "engine/session/model_choice.h"

#include <optional>

namespace poise::listening {

/// The few choices that need no plan. What is empty takes its default.
struct PlanOutline {
    /// A song each, or one pattern of files. For matching, sounds and folders of them.
    std::vector<std::filesystem::path> inputs;
    std::string readyPlan{}; ///< The name of one in assets/plans, to which the songs are added.
    Method method = Method::rating;
    ModelChoice model{};
    std::string mixTemplate{}, reference{}, question{};
    std::optional<double> startSeconds{}, seconds{};
    std::size_t seed = 1;
    bool matchesLoudness = true;
    bool includesSessions = false; ///< Whether the songs are sessions whose own mixes are to be rated too.
};

/// The text of a plan, to be kept at `file`. Unless the outline has a pattern or a ready plan, it is for the
/// experiments of Ward 2017, section 5.4 or chapter 6.
std::string standardPlan(const PlanOutline& outline, const std::filesystem::path& file, JobContext& job);

/// Whether this is such a text, with nothing changed.
bool isUneditedPlan(std::string_view text);

} // namespace poise::listening
