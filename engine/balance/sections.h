#pragma once

#include "engine/balance/target_draft.h"

/// The steps that divide the target of a template's section among its tracks, in the order in which they are taken.
namespace poise {

/// Tracks make instruments in equal parts, and instruments make the section by their roles' shares.
void divideSection(TargetDraft& draft, std::span<const Group> groups, double targetLu);

/// Lowers each tom that mostly hears the kick or the snare, and returns those.
Indices holdBackToms(TargetDraft& draft);

/// Sets the section's sum to its target. One with no main part, such as a lone hi-hat, stays under it.
void levelSection(TargetDraft& draft, std::span<const Group> groups, double targetLu);

} // namespace poise
