#pragma once

#include "engine/listening/test.h"

namespace poise::listening {

/// The YAML with which webMUSHRA runs a rating test, once the test's folder is copied to its configs/poise. A trial
/// without a reference becomes a five-point scale, as the MUSHRA page cannot do without one.
std::string webMushraConfiguration(const Test& test);

} // namespace poise::listening
