#include "engine/roles/name_terms.h"

#include <algorithm>
#include <optional>

namespace poise {
namespace {

constexpr std::size_t longestPhraseWords = 4;

// Taking a word apart is quadratic in its length, and nobody runs more than a few words together.
constexpr std::size_t longestCompoundLetters = 40;

/// The M of "BG M81" belongs to the microphone, and does not make "BGM".
bool startsModelNumber(std::span<const NameWord> words, std::size_t at, const Vocabulary& vocabulary) {
    return words[at].text.size() == 1 && at + 1 < words.size() && isNumber(words[at + 1].text) &&
           vocabulary.lookUp(words[at].text + words[at + 1].text).any();
}

/// The longest run of words at `first` that spells a word of the vocabulary. Ignoring the gaps makes "Hi-Hat",
/// "HiHat" and "hihat" one entry, and mends slips of the shift key such as "RIde".
std::optional<Term> phraseAt(std::span<const NameWord> words, std::size_t first, const Vocabulary& vocabulary) {
    std::optional<Term> longest;
    std::string text;
    for (auto last = first; last < std::min(words.size(), first + longestPhraseWords); ++last) {
        if (last > first && isNumber(words[last].text) && isNumber(words[last - 1].text)) break;
        text += words[last].text;
        if (last > first && startsModelNumber(words, last, vocabulary)) continue;
        if (const auto meanings = vocabulary.lookUp(text); meanings.any())
            longest = Term{text, meanings, first, last + 1};
    }
    return longest;
}

/// The fewest known pieces that make up the whole word, or none. Requiring every letter to be accounted for is
/// what keeps "tom" out of "atomic". One last letter may stand for a take, a side or a version:
/// "Gtrb", "OHL", "mixv2".
std::vector<Term> splitCompound(std::string_view word, const Vocabulary& vocabulary) {
    if (word.size() > longestCompoundLetters || isNumber(word)) return {};

    std::vector<std::vector<Term>> upTo(word.size() + 1);
    for (std::size_t begin = 0; begin < word.size(); ++begin) {
        if (begin > 0 && upTo[begin].empty()) continue;
        for (auto end = begin + 1; end <= word.size(); ++end) {
            if (!upTo[end].empty() && upTo[end].size() <= upTo[begin].size() + 1) continue;
            const auto piece = word.substr(begin, end - begin);
            const auto meanings = vocabulary.lookUpPiece(piece);
            const bool lastLetter = begin > 0 && begin + 1 == word.size() && piece.find_first_of("abcdlrv") == 0;
            if (meanings.none() && !lastLetter) continue;
            upTo[end] = upTo[begin];
            upTo[end].push_back({std::string(piece), meanings});
        }
    }
    return std::move(upTo.back());
}

/// Splits a word at the longest stem in it, or leaves it as one unknown term. What follows the stem is taken for
/// its ending, and what precedes it may qualify it: "Bassgitarre", "Rhythmusgitarre".
std::vector<Term> splitAtStem(std::string_view word, const Vocabulary& vocabulary) {
    const Vocabulary::Stem* longest = nullptr;
    for (const auto& stem : vocabulary.stems())
        if ((!longest || stem.text.size() > longest->text.size()) && word.find(stem.text) != std::string_view::npos)
            longest = &stem;
    if (!longest) return {{std::string(word), {}}};

    const auto at = word.find(longest->text);
    auto pieces = splitCompound(word.substr(0, at), vocabulary);
    pieces.push_back({std::string(word.substr(pieces.empty() ? 0 : at)), vocabulary.lookUpPiece(longest->text)});
    return pieces;
}

/// For the scripts that have no spaces: the longest known word at each place, and what lies between them. Short words
/// are passed over, because they turn up by chance, as "タム" does in "カスタム".
std::vector<Term> splitUnspaced(std::string_view text, const Vocabulary& vocabulary) {
    constexpr std::size_t characterBytes = 3;
    const auto shortest = characterBytes * (scriptOf(text) == Script::kana ? 3 : 2);

    std::vector<Term> pieces;
    while (!text.empty()) {
        auto length = std::min(text.size(), longestCompoundLetters);
        while (length >= shortest && vocabulary.lookUpPiece(text.substr(0, length)).none()) --length;
        if (length >= shortest) {
            const auto word = text.substr(0, length);
            pieces.push_back({std::string(word), vocabulary.lookUpPiece(word)});
        } else {
            length = 1;
            if (pieces.empty() || pieces.back().meanings.any()) pieces.emplace_back();
            pieces.back().text += text.front();
        }
        text.remove_prefix(length);
    }
    // A short word counts if it is all that is left between longer ones.
    for (auto& piece : pieces) piece.meanings = vocabulary.lookUpPiece(piece.text);
    return pieces;
}

/// At least one term, starting with the word at `first`.
std::vector<Term> termsAt(std::span<const NameWord> words, std::size_t first, const Vocabulary& vocabulary) {
    if (auto phrase = phraseAt(words, first, vocabulary)) return {std::move(*phrase)};

    const auto& word = words[first].text;
    auto end = first + 1;
    std::vector<Term> pieces;
    // The camelCase rule cuts "BGvox" after the B.
    if (word.size() == 1 && !isNumber(word) && end < words.size() && words[end].gap == Gap::none)
        pieces = splitCompound(word + words[end].text, vocabulary);
    if (!pieces.empty()) ++end;
    if (pieces.empty()) pieces = splitCompound(word, vocabulary);
    if (pieces.empty() && scriptOf(word) != Script::alphabet) pieces = splitUnspaced(word, vocabulary);
    if (pieces.empty()) pieces = splitAtStem(word, vocabulary);

    for (auto& piece : pieces) {
        piece.firstWord = first;
        piece.endWord = end;
    }
    return pieces;
}

} // namespace

std::vector<Term> findTerms(std::span<const NameWord> words, const Vocabulary& vocabulary) {
    std::vector<Term> terms;
    for (std::size_t next = 0; next < words.size(); next = terms.back().endWord)
        for (auto& term : termsAt(words, next, vocabulary)) terms.push_back(std::move(term));
    return terms;
}

bool isWhollyKnown(std::string_view word, const Vocabulary& vocabulary) {
    return vocabulary.lookUp(word).any() || !splitCompound(word, vocabulary).empty();
}

Meanings meaningsOf(std::span<const Term> terms) noexcept {
    Meanings all;
    for (const auto& term : terms) all |= term.meanings;
    return all;
}

bool isStrange(const Term& term) noexcept {
    return term.meanings.none() && term.text.size() > 1 && !isNumber(term.text);
}

} // namespace poise
