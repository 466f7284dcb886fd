#pragma once

#include "engine/balance/target_draft.h"

namespace poise {

/// BS.1770 does not rate all sounds as an engineer does. This moves each instrument's target for its low end and for
/// the length of its notes, as docs/balance.md describes.
void adjustBySound(TargetDraft& draft);

} // namespace poise
