#include "engine/roles/shared_letters.h"

#include "engine/roles/name_terms.h"

#include <algorithm>

namespace poise {
namespace {

using Words = std::vector<NameWord>;

enum class End { front, back };

/// The name's letters from one end inwards. Numbers are passed over, since they differ from take to take.
std::string lettersFrom(End end, const Words& words) {
    std::string letters;
    for (const auto& word : words)
        if (!isNumber(word.text)) letters += word.text;
    if (end == End::back) std::ranges::reverse(letters);
    return letters;
}

std::size_t countSharedBytes(End end, std::span<const Words> names) {
    const auto first = lettersFrom(end, names.front());
    auto shared = std::ssize(first);
    for (const auto& words : names) {
        const auto letters = lettersFrom(end, words);
        shared = std::min(shared, std::ranges::mismatch(first, letters).in1 - first.begin());
    }
    return static_cast<std::size_t>(shared);
}

/// A place in a name, with shared letters on one side of it and the track's own on the other.
struct Cut {
    std::size_t word = 0; ///< The word that holds the nearest of the track's own letters.
    std::size_t at = 0;   ///< In bytes of that word's text.
    std::string_view own; ///< That word's text on the track's side. Empty if the name has no such letters.
    bool inWord = false;
};

Cut cutFrom(End end, const Words& words, std::size_t bytes) {
    for (std::size_t step = 0; step < words.size(); ++step) {
        const auto index = end == End::front ? step : words.size() - 1 - step;
        const std::string_view text = words[index].text;
        if (isNumber(text)) continue;
        if (bytes < text.size()) {
            const auto at = end == End::front ? bytes : text.size() - bytes;
            return {index, at, end == End::front ? text.substr(at) : text.substr(0, at), bytes > 0};
        }
        bytes -= text.size();
    }
    return {};
}

/// How many names have a known word beside the cut. None if it would free no word, or would break a known one, as in
/// "Bassoon" beside "Bass".
std::size_t countKnownBeside(End end, std::span<const Words> names, std::size_t bytes, const Vocabulary& vocabulary) {
    std::size_t known = 0;
    bool freesWord = false;
    for (const auto& words : names) {
        const auto cut = cutFrom(end, words, bytes);
        if (cut.inWord && isWhollyKnown(words[cut.word].text, vocabulary)) return 0;
        if (cut.own.size() < 2 || !isWhollyKnown(cut.own, vocabulary)) continue;
        ++known;
        freesWord = freesWord || cut.inWord;
    }
    return freesWord ? known : 0;
}

void splitOff(End end, std::span<Words> names, const Vocabulary& vocabulary) {
    // Names may begin alike beyond the title, as "xyzkick" and "xyzkeys" do, but not by more than a word.
    constexpr std::size_t longestWordBytes = 24;
    constexpr std::size_t shortestTitleBytes = 2;
    const auto shared = countSharedBytes(end, names);
    const auto shortest = std::max(shortestTitleBytes, shared - std::min(shared, longestWordBytes));

    std::size_t best = 0;
    std::size_t mostKnown = 0;
    for (auto bytes = shortest; bytes <= shared; ++bytes) {
        const auto known = countKnownBeside(end, names, bytes, vocabulary);
        if (known > mostKnown) best = bytes;
        mostKnown = std::max(mostKnown, known);
    }
    // One known word, or a few in a long list, could be chance.
    if (mostKnown < 2 || 3 * mostKnown < names.size()) return;

    for (auto& words : names) {
        const auto cut = cutFrom(end, words, best);
        if (!cut.inWord) continue;
        auto& head = words[cut.word];
        NameWord tail{head.text.substr(cut.at), head.begin, head.end, Gap::none};
        head.text.resize(cut.at);
        words.insert(words.begin() + static_cast<std::ptrdiff_t>(cut.word + 1), std::move(tail));
    }
}

} // namespace

void splitOffSharedLetters(std::span<Words> names, const Vocabulary& vocabulary) {
    if (names.size() < 2) return;
    splitOff(End::front, names, vocabulary);
    splitOff(End::back, names, vocabulary);
}

} // namespace poise
