#pragma once

#include "engine/roles/name_words.h"
#include "engine/roles/vocabulary.h"

#include <span>
#include <vector>

namespace poise {

/// Returns each of a song's names less the title that they share.
///
/// Not everything shared is a title: in a session of "Bass DI" and "Bass Amp" the shared word is the instrument.
/// Shared words stay if they are all in the vocabulary and no track's own words name a different instrument.
std::vector<std::vector<NameWord>> withoutTitle(std::span<const std::vector<NameWord>> names,
                                                const Vocabulary& vocabulary);

} // namespace poise
