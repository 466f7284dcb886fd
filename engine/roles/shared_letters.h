#pragma once

#include "engine/roles/name_words.h"
#include "engine/roles/vocabulary.h"

#include <span>
#include <vector>

namespace poise {

/// Where all of a song's names start or end with the same letters, and those are run together with known words, makes
/// them a word of their own: "xyz" in "xyzkick" and "xyzbass".
void splitOffSharedLetters(std::span<std::vector<NameWord>> names, const Vocabulary& vocabulary);

} // namespace poise
