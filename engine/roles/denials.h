#pragma once

#include "engine/roles/name_words.h"
#include "engine/roles/vocabulary.h"

#include <span>
#include <vector>

namespace poise {

/// A name less the words that say what its track lacks: "Gtr" for "Gtr No FX".
struct UndeniedName {
    std::vector<NameWord> words;
    Meanings denied;
    bool lacksInstrument = false; ///< True for "no_drums" and "drumless", but not for "No FX".
};

/// Takes all of a song's names, because the "No" of "Say No_Bass" and "Say No_Vox" belongs to the title.
std::vector<UndeniedName> withoutDenials(std::span<const std::vector<NameWord>> names, const Vocabulary& vocabulary);

} // namespace poise
