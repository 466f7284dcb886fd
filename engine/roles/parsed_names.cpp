#include "engine/roles/parsed_names.h"

#include "engine/roles/denials.h"
#include "engine/roles/shared_letters.h"
#include "engine/roles/shared_words.h"

#include <algorithm>
#include <map>

namespace poise {
namespace {

using Words = std::vector<NameWord>;

/// A number in front is the track's, unless it is all there is or it means something: "808 Kick", "12 String".
Words withoutTrackNumber(Words words, const Vocabulary& vocabulary) {
    if (words.size() < 2 || !isNumber(words[0].text)) return words;
    const bool drumMachine =
        words[0].text.size() == 3 && vocabulary.decide(vocabulary.lookUp(words[0].text)) != nullptr;
    const bool phrase = words[1].gap != Gap::field && vocabulary.lookUp(words[0].text + words[1].text).any();
    if (!drumMachine && !phrase) words.erase(words.begin());
    return words;
}

/// Sets `evidence` and `own` from the terms that are left when the title and the denials have gone.
void weigh(ParsedName& name, std::span<const Term> left, const Vocabulary& vocabulary) {
    const auto ignored = name.ownsStrangeWord() ? vocabulary.meanings("doubtful") : Meanings{};
    for (const auto& term : left) {
        if (term.means(ignored)) continue;
        name.evidence |= term.meanings;
        const auto isOwnCopy = [&](const Term& copy) { return !copy.shared && copy.text == term.text; };
        if (std::ranges::any_of(name.terms, isOwnCopy)) name.own |= term.meanings;
    }
    // A shared word cannot bring back what the name denies: "(No Vocals)_Voc_FT".
    name.evidence &= name.own | ~name.denied;
}

} // namespace

void markSharedTerms(std::span<ParsedName> names) {
    const auto likeTheFirst = [&](const ParsedName& name) {
        return std::ranges::equal(name.terms, names.front().terms, {}, &Term::text, &Term::text);
    };
    if (std::ranges::all_of(names, likeTheFirst)) return;

    std::map<std::string, std::ptrdiff_t> shared;
    for (const auto& term : names.front().terms) ++shared[term.text];
    for (const auto& name : names) {
        for (auto& entry : shared)
            entry.second = std::min(entry.second, std::ranges::count(name.terms, entry.first, &Term::text));
        std::erase_if(shared, [](const auto& entry) { return entry.second == 0; });
    }
    for (auto& name : names) {
        auto left = shared;
        for (auto& term : name.terms) term.shared = left[term.text]-- > 0;
    }
}

std::vector<ParsedName> parseNames(std::span<const std::string> names, const Vocabulary& vocabulary) {
    std::vector<Words> words;
    words.reserve(names.size());
    for (const auto& name : names) words.push_back(withoutTrackNumber(splitWords(name), vocabulary));
    splitOffSharedLetters(words, vocabulary);

    std::vector<ParsedName> parsed(names.size());
    auto undenied = withoutDenials(words, vocabulary);
    for (std::size_t i = 0; i < names.size(); ++i) {
        parsed[i].terms = findTerms(words[i], vocabulary);
        parsed[i].denied = undenied[i].denied;
        parsed[i].lacksInstrument = undenied[i].lacksInstrument;
        words[i] = std::move(undenied[i].words);
    }
    markSharedTerms(parsed);

    const auto evidence = withoutTitle(words, vocabulary);
    for (std::size_t i = 0; i < names.size(); ++i) weigh(parsed[i], findTerms(evidence[i], vocabulary), vocabulary);
    return parsed;
}

} // namespace poise
