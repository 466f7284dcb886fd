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
    bool shared = false;                    ///< Every name in the song has it. Only `markSharedTerms` sets this.

    bool means(const Meanings& any) const noexcept { return (meanings & any).any(); }
};

/// Covers all the words, in order.
std::vector<Term> findTerms(std::span<const NameWord> words, const Vocabulary& vocabulary);

/// It is a word of the vocabulary or several run together. To hold a stem is not enough.
bool isWhollyKnown(std::string_view word, const Vocabulary& vocabulary);

Meanings meaningsOf(std::span<const Term> terms) noexcept;

/// It could be a person's name or a part of a title.
bool isStrange(const Term& term) noexcept;

} // namespace poise
