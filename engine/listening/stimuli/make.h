#pragma once

#include "engine/io/job_context.h"
#include "engine/io/output_guard.h"
#include "engine/listening/plans/standard_plan.h"
#include "engine/session/session.h"

/// Writes a test's stimuli, manifest and webMUSHRA configuration. None appears until all are complete, and a test
/// that has answers is never changed.
namespace poise::listening {

struct MadeTest {
    Test test;
    std::string manifest;
};

MadeTest makeTest(const std::filesystem::path& planFile, const std::filesystem::path& folder, Overwrite overwrite,
                  JobContext& job);

/// This also writes the plan, as plan.json.
MadeTest makeStandardTest(const PlanOutline& outline, const std::filesystem::path& folder, Overwrite overwrite,
                          JobContext& job);

/// The standard test of one song, with the session's own mix as one more condition. The session is saved in the folder,
/// which must be new or empty.
MadeTest makeSessionTest(const Session& session, const std::string& title, const std::filesystem::path& folder,
                         JobContext& job);

} // namespace poise::listening
