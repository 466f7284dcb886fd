#pragma once

#include "engine/io/text/json_document.h"
#include "engine/listening/plans/plan.h"

/// The record of how a test was made, from which it is served and analysed.
namespace poise::listening {

std::filesystem::path manifestIn(const std::filesystem::path& folder);

/// `records` has those of the "trials", and of the sounds of any checks.
std::string manifestText(const Plan& plan, const Test& test, const Json& records);

Test loadTest(const std::filesystem::path& folder);

/// It changes with anything that would make answers to one test wrong for another, which a title does not.
std::string identityOf(const Test& test);

} // namespace poise::listening
