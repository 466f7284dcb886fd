#pragma once

#include "engine/roles/name_terms.h"

#include <algorithm>
#include <span>
#include <string>
#include <vector>

namespace poise {

/// A track's name in the terms of the vocabulary.
struct ParsedName {
    std::vector<Term> terms;      ///< The whole name, less its track number.
    Meanings evidence;            ///< What the name means, less the song's title and whatever the name denies.
    Meanings own;                 ///< `evidence`, less the words that every name has.
    Meanings denied;              ///< What the name says that the track lacks.
    bool lacksInstrument = false; ///< It says that the track lacks a part of the band: "no_drums".

    bool has(const Meanings& any) const noexcept { return (evidence & any).any(); }
    bool owns(const Meanings& any) const noexcept { return (own & any).any(); }

    /// It has a word that could be a person's name, and that not every name has.
    bool ownsStrangeWord() const noexcept {
        return std::ranges::any_of(terms, [](const Term& term) { return !term.shared && isStrange(term); });
    }
};

/// Sets `Term::shared` in one or more names.
/// Where a name has a term more often than the others do, the later copies are its own: "Echo Beach_Vox Echo".
void markSharedTerms(std::span<ParsedName> names);

/// Parses the names of one song's tracks.
std::vector<ParsedName> parseNames(std::span<const std::string> names, const Vocabulary& vocabulary);

} // namespace poise
