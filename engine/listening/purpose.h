#pragma once

#include "engine/support/choices.h"

namespace poise::listening {

/// What screening expects of a condition's ratings.
enum class Purpose { system, reference, anchor, lowAnchor, midAnchor };
inline constexpr Choices<Purpose, 5> purposes{"purpose", {"system", "reference", "anchor", "low_anchor", "mid_anchor"}};

/// By the names that webMUSHRA and Poise give. Saved plans rest on this, so it can take no more names.
Purpose purposeByName(const std::string& condition);

/// By those, and by the others that tables and folders commonly have, such as "Hidden Ref" and "LP3.5".
Purpose purposeByUsualName(const std::string& condition);

} // namespace poise::listening
