#include "engine/roles/denials.h"

#include "engine/roles/name_terms.h"

#include <algorithm>

namespace poise {
namespace {

using Words = std::vector<NameWord>;

/// One word for each term, since a denial may be only a part of a word. A dash stands for a denied term, so that the
/// name is not left with only the words that it shares with others.
Words blankOut(const Words& words, std::span<const Term> terms, const std::vector<bool>& denied) {
    Words kept;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        const auto& term = terms[i];
        if (denied[i] || term.endWord == term.firstWord + 1) {
            kept.push_back(words[term.firstWord]);
            kept.back().text = denied[i] ? "-" : term.text;
        } else if (i == 0 || terms[i - 1].firstWord != term.firstWord) {
            for (auto word = term.firstWord; word < term.endWord; ++word) kept.push_back(words[word]);
        }
    }
    return kept;
}

class DenialReader {
public:
    explicit DenialReader(const Vocabulary& vocabulary) : vocabulary_(vocabulary) {}

    /// The name has a denial that could also be the end of a title, followed by the track's own name.
    bool mayEndTitle(const Words& words) const {
        const auto terms = findTerms(words, vocabulary_);
        for (std::size_t i = 1; i < terms.size(); ++i)
            if (terms[i].means(without_) && words[terms[i].firstWord].gap != Gap::bracket &&
                !denialAt(terms, i, words).empty())
                return true;
        return false;
    }

    /// In Portuguese "no" means "on the", and in Japanese "of". If the name could be such a one, as "Solo no violão"
    /// is, this gives what the instrument after it means.
    Meanings afterPreposition(const Words& words) const {
        const auto terms = findTerms(words, vocabulary_);
        const auto no = std::ranges::find(terms, "no", &Term::text);
        if (no == terms.begin() || terms.end() - no < 2 || words[no->firstWord].gap != Gap::space) return {};
        const RoleRule* rule = vocabulary_.decide((no + 1)->meanings);
        const bool namesOwnPart = vocabulary_.decide(meaningsOf({terms.begin(), no})) != nullptr;
        return namesOwnPart || !namesInstrument(rule) || rule->role->isVocal() ? Meanings() : (no + 1)->meanings;
    }

    UndeniedName read(const Words& words) const {
        const auto terms = findTerms(words, vocabulary_);
        UndeniedName name;
        std::vector<bool> denied(terms.size());
        for (std::size_t i = 0; i < terms.size(); ++i) {
            const auto denial = denialAt(terms, i, words);
            if (denial.empty()) continue;
            name.denied |= meaningsOf(denial);
            name.lacksInstrument = name.lacksInstrument || isPartOfBand(meaningsOf(denial));
            std::fill_n(denied.begin() + (denial.data() - terms.data()), denial.size(), true);
        }
        name.words = name.denied.none() ? words : blankOut(words, terms, denied);
        return name;
    }

private:
    bool isInstrument(const Term& term) const { return namesInstrument(vocabulary_.decide(term.meanings)); }

    bool canBeDenied(const Term& term) const {
        return !isNumber(term.text) && (term.means(deniable_) || vocabulary_.decide(term.meanings) != nullptr);
    }

    /// A hint is not enough: "Anna No Double" and "Dave No Amp" are single parts.
    bool isPartOfBand(const Meanings& meanings) const {
        return namesInstrument(vocabulary_.decide(meanings)) || (meanings & partOfBand_).any();
    }

    /// True for "drumless" and "ドラムなし", but not for "Kick Less Click".
    bool deniesTermBefore(std::span<const Term> terms, std::size_t at, const Words& words) const {
        const auto& term = terms[at];
        if (at == 0 || !term.means(lacking_) || !canBeDenied(terms[at - 1])) return false;
        return term.firstWord == terms[at - 1].firstWord || scriptOf(term.text) != Script::alphabet ||
               at + 1 == terms.size() || words[term.firstWord].gap == Gap::none;
    }

    /// True within "Lead Vocal", "Bass Guitar" and "Drums or Bass", but not within "FX Vox".
    bool leadsOn(const Term& term, const Term& next) const {
        if (next.means(conjunction_)) return true;
        return term.means(qualifier_ | conjunction_) ? canBeDenied(next) : isInstrument(term) && isInstrument(next);
    }

    /// The term at `at` and what it denies. Empty if it denies nothing.
    std::span<const Term> denialAt(std::span<const Term> terms, std::size_t at, const Words& words) const {
        if (deniesTermBefore(terms, at, words)) return terms.subspan(at - 1, 2);
        if (!terms[at].means(without_) || at + 1 == terms.size() || !canBeDenied(terms[at + 1])) return {};
        auto end = at + 2;
        for (; end < terms.size() && leadsOn(terms[end - 1], terms[end]); ++end) {
            const bool newField = words[terms[end].firstWord].gap == Gap::field;
            if (newField && words[terms[at + 1].firstWord].gap != Gap::field) break;
        }
        return terms.subspan(at, end - at);
    }

    const Vocabulary& vocabulary_;
    Meanings without_ = vocabulary_.meanings("without");
    Meanings lacking_ = vocabulary_.meanings("lacking");
    Meanings conjunction_ = vocabulary_.meanings("and");
    Meanings partOfBand_ = vocabulary_.meanings("remainder|lead|backing");
    Meanings qualifier_ = vocabulary_.meanings("lead|main|solo|backing|acoustic|electric");
    Meanings deniable_ = qualifier_ | vocabulary_.meanings("remainder|like_effect");
};

} // namespace

std::vector<UndeniedName> withoutDenials(std::span<const Words> names, const Vocabulary& vocabulary) {
    const DenialReader reader(vocabulary);
    const bool inTitle =
        names.size() > 1 && std::ranges::all_of(names, [&](const Words& words) { return reader.mayEndTitle(words); });
    std::vector<UndeniedName> read;
    read.reserve(names.size());
    Meanings played;
    for (const auto& words : names)
        if (reader.afterPreposition(words).none()) played |= meaningsOf(findTerms(words, vocabulary));
    for (const auto& words : names) {
        // "Song no Drums" comes with one other track, or with the drums that it lacks.
        const Meanings instrument = reader.afterPreposition(words);
        const bool isPreposition = instrument.any() && names.size() > 2 && (instrument & played).none();
        read.push_back(inTitle || isPreposition ? UndeniedName{words, {}, false} : reader.read(words));
    }
    return read;
}

} // namespace poise
