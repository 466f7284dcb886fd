#include "engine/roles/side_names.h"

#include "engine/roles/name_terms.h"

#include <algorithm>

namespace poise {
namespace {

/// Where a name marks a side.
struct Mark {
    Side side = Side::left;
    std::size_t begin = 0, end = 0; ///< Bytes of the name.
};

std::optional<Side> sideOf(std::string_view word, const Vocabulary& vocabulary) {
    static const auto left = vocabulary.meanings("left");
    static const auto right = vocabulary.meanings("right");
    const auto meanings = vocabulary.lookUp(word);
    if ((meanings & left).any()) return Side::left;
    if ((meanings & right).any()) return Side::right;
    return std::nullopt;
}

/// A side run together with known words: "OHL" and "roomleft", but not "VOCAL" or "GTR", which are words themselves.
std::optional<Mark> joinedMark(std::string_view name, const NameWord& word, const Vocabulary& vocabulary) {
    const auto terms = findTerms({&word, 1}, vocabulary);
    if (terms.size() < 2) return std::nullopt;
    const auto& last = terms.back().text;
    const auto side = sideOf(last, vocabulary);
    if (!side || word.end - word.begin <= last.size()) return std::nullopt;
    // "Rider" is an ordinary word; "overheadl" is too long to be one by chance.
    const bool smallLetter = last.size() == 1 && name[word.end - 1] == last.front();
    constexpr std::size_t longestChanceLetters = 6;
    if (smallLetter && word.text.size() <= longestChanceLetters && !word.text.starts_with("oh")) return std::nullopt;
    return Mark{*side, word.end - last.size(), word.end};
}

/// The L of "L'intro" and the R of "R&B" or of a Royer "R121" are not sides.
bool leadsIntoMore(std::string_view name, const NameWord& word) {
    if (word.text.size() > 1) return false;
    const auto rest = name.substr(word.end);
    if (rest.starts_with('\'') || rest.starts_with("’") || rest.starts_with('&')) return true;
    const auto number = rest.substr(rest.starts_with('-') ? 1 : 0, 3);
    return number.size() == 3 && isNumber(number) && number.front() != '0';
}

/// The last mark counts, since a program that splits a file appends its own: "Gtr Left.R".
std::optional<Mark> findMark(std::string_view name, std::span<const NameWord> words) {
    const auto& vocabulary = Vocabulary::builtIn();
    for (auto i = words.size(); i-- > 0;) {
        const auto& word = words[i];
        if (leadsIntoMore(name, word)) continue;
        if (const auto side = sideOf(word.text, vocabulary)) {
            // "Keys L-R" is a whole stereo track.
            const auto before = i > 0 ? sideOf(words[i - 1].text, vocabulary) : std::nullopt;
            const bool bothSides = before == Side::left && side == Side::right && name[word.begin - 1] != '.';
            if (bothSides) return std::nullopt;
            return Mark{*side, word.begin, word.end};
        }
        if (const auto mark = joinedMark(name, word, vocabulary)) return mark;
    }
    return std::nullopt;
}

std::string withoutMark(std::string_view name, const Mark& mark) {
    constexpr std::string_view separators = " ._-";
    auto before = name.substr(0, mark.begin);
    auto after = name.substr(mark.end);
    if ((before.ends_with('(') && after.starts_with(')')) || (before.ends_with('[') && after.starts_with(']'))) {
        before.remove_suffix(1);
        after.remove_prefix(1);
    }
    // Of the separators on the two sides of the mark, one stays if there are words to keep apart.
    const auto head = before.substr(0, before.find_last_not_of(separators) + 1);
    const auto tail = after.substr(std::min(after.find_first_not_of(separators), after.size()));
    if (head.empty() || tail.empty()) return std::string(head).append(tail);
    return std::string(tail.size() < after.size() ? head : before).append(after);
}

} // namespace

std::string pairKeyOf(std::string_view pairName) {
    const auto words = splitWords(pairName);
    const bool trackNumber = words.size() > 1 && isNumber(words.front().text);
    std::string key;
    for (const auto& word : std::span(words).subspan(trackNumber ? 1 : 0)) {
        // "OverHead" and "Overhead" are one name; "Gtr 1 2" and "Gtr 12" are not.
        if (isNumber(word.text)) key += ' ';
        key += word.text;
    }
    return key;
}

std::optional<SideName> readSide(std::string_view name) {
    const auto mark = findMark(name, splitWords(name));
    if (!mark) return std::nullopt;
    auto pairName = withoutMark(name, *mark);
    auto pairKey = pairKeyOf(pairName);
    // Files called only "L" and "R" are a pair, and a track needs a name.
    if (pairName.empty()) pairName = "Stereo";
    return SideName{mark->side, std::move(pairName), std::move(pairKey)};
}

} // namespace poise
