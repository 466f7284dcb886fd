#include "engine/roles/part_names.h"

#include <algorithm>

namespace poise {
namespace {

/// Drops the terms that have one of the meanings, and the numbers that count them. In "Gtr DI 2" the number counts
/// guitars, so a number goes only after an `alwaysCounted` term or if the instrument has had its own: "Gtr1 Amp2".
std::vector<Term> without(const std::vector<Term>& terms, const Meanings& meanings, const Meanings& alwaysCounted) {
    std::vector<Term> kept;
    bool numbered = false;
    bool dropNumber = false;
    for (const auto& term : terms) {
        const bool marked = term.means(meanings);
        if (!marked && !(dropNumber && isNumber(term.text))) {
            kept.push_back(term);
            numbered = numbered || isNumber(term.text);
        }
        dropNumber = marked && (numbered || term.means(alwaysCounted));
    }
    return kept;
}

} // namespace

std::vector<Term> withoutPickUp(const std::vector<Term>& terms) {
    static const auto pickUp = Vocabulary::builtIn().meanings("microphone|direct|position|model");
    static const auto microphone = Vocabulary::builtIn().meanings("microphone");
    const auto instrument = without(terms, pickUp, microphone);
    // "Room" is not the same thing as "Amp".
    return std::ranges::all_of(instrument, isNumber, &Term::text) ? terms : instrument;
}

std::vector<Term> withoutDouble(const std::vector<Term>& terms) {
    static const auto doubled = Vocabulary::builtIn().meanings("double");
    const auto part = without(terms, doubled, doubled);
    return part.empty() ? terms : part;
}

std::string joinTerms(std::span<const Term> terms) {
    std::string text;
    for (const auto& term : terms) {
        std::string_view word = term.text;
        while (isNumber(word) && word.size() > 1 && word.front() == '0') word.remove_prefix(1);
        if (!text.empty()) text += ' ';
        text += word;
    }
    return text;
}

} // namespace poise
