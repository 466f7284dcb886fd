#pragma once

#include "engine/roles/name_words.h"
#include "engine/roles/vocabulary.h"

#include <span>
#include <string>
#include <vector>

namespace poise {

/// A unit of meaning in a name: a word, a phrase ("Hi Hat") or a piece of a run-together word ("LEADVOX").
struct Term {
    std::string text;
    Meanings meanings;                      ///< None for a word that the vocabulary lacks.
    std::size_t firstWord = 0, endWord = 0; ///< The words it comes from.
};

/// Covers all the words, in order.
std::vector<Term> findTerms(std::span<const NameWord> words, const Vocabulary& vocabulary);

Meanings meaningsOf(std::span<const Term> terms) noexcept;

} // namespace poise
