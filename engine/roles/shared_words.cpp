#include "engine/roles/shared_words.h"

#include "engine/roles/name_terms.h"

#include <algorithm>
#include <map>

namespace poise {
namespace {

using Words = std::vector<NameWord>;

enum class Use {
    own,     ///< Not shared by all names.
    subject, ///< Shared, and may say what the tracks are.
    title,   ///< Shared, and says nothing.
};

struct MarkedName {
    std::span<const NameWord> words;
    std::vector<Use> uses; ///< One for each word.

    Words select(std::initializer_list<Use> wanted) const {
        Words selected;
        for (std::size_t i = 0; i < words.size(); ++i)
            if (std::ranges::find(wanted, uses[i]) != wanted.end()) selected.push_back(words[i]);
        return selected;
    }
};

using Counts = std::map<std::string_view, int>;

/// How often each word occurs in every one of the names.
Counts countShared(std::span<const Words> names) {
    Counts shared;
    for (const auto& name : names) {
        Counts counts;
        for (const auto& word : name) ++counts[word.text];
        if (&name == names.data()) shared = counts;
        for (auto& entry : shared) entry.second = std::min(entry.second, counts[entry.first]);
        std::erase_if(shared, [](const auto& entry) { return entry.second == 0; });
    }
    return shared;
}

/// A word of the title may occur again as the track's own ("Bass Face_Bass Drum", "Bass Drum_Bass Face"). The
/// title's copy is the one in the longer run of shared words.
MarkedName markShared(const Words& words, Counts shared) {
    std::vector<std::span<const NameWord>> runs;
    const auto isShared = [&](const NameWord& word) { return shared.contains(word.text); };
    for (auto begin = std::ranges::find_if(words, isShared); begin != words.end();) {
        const auto end = std::find_if(begin + 1, words.end(),
                                      [&](const NameWord& word) { return !isShared(word) || word.gap == Gap::field; });
        runs.emplace_back(begin, end);
        begin = std::find_if(end, words.end(), isShared);
    }
    std::ranges::stable_sort(runs, [](const auto& a, const auto& b) { return a.size() > b.size(); });

    MarkedName name{words, std::vector(words.size(), Use::own)};
    for (const auto& run : runs)
        for (const auto& word : run)
            if (shared[word.text]-- > 0) name.uses[static_cast<std::size_t>(&word - words.data())] = Use::subject;
    return name;
}

/// "Full Mix" beside "Drum Mix" keeps its second word.
void keepPhraseWhole(MarkedName& name, const Term& term) {
    const auto length = term.endWord - term.firstWord;
    const auto uses = std::span(name.uses).subspan(term.firstWord, length);
    const auto laterWords = name.words.subspan(term.firstWord + 1, length - 1);
    if (std::ranges::count(uses, Use::own) > 0 && std::ranges::count(laterWords, Gap::field, &NameWord::gap) == 0)
        std::ranges::fill(uses, Use::own);
}

/// A shared word that the vocabulary lacks belongs to a title, and so do the shared words that lead up to it in its
/// field: the "Bass" of "Bass Face Gtr 1", but not the "Gtr".
void markTitles(MarkedName& name, const Vocabulary& vocabulary) {
    std::vector<bool> known(name.words.size());
    for (const auto& term : findTerms(name.words, vocabulary)) {
        keepPhraseWhole(name, term);
        for (auto i = term.firstWord; i < term.endWord; ++i) known[i] = known[i] || !isStrange(term);
    }

    bool inTitle = false;
    for (auto i = name.words.size(); i-- > 0;) {
        inTitle = name.uses[i] == Use::subject && (inTitle || !known[i]);
        if (inTitle) name.uses[i] = Use::title;
        if (name.words[i].gap == Gap::field) inTitle = false;
    }
}

const RoleRule* ruleFor(std::span<const NameWord> words, const Vocabulary& vocabulary) {
    return vocabulary.decide(meaningsOf(findTerms(words, vocabulary)));
}

/// True for "Keys Vox" beside "Gtr Vox", which are the players' vocal microphones. False for "Keys_My Voice".
bool endsInSubject(const MarkedName& name) {
    const auto count = name.uses.size();
    return count >= 2 && name.uses[count - 1] == Use::subject && name.uses[count - 2] == Use::own &&
           name.words.back().gap != Gap::field;
}

/// True for "Piano_Kick" and "Voc_Instrumental". False for "Drums Kick", which agree, and for "Bass Drum", which make
/// a third thing.
bool contradictsSubject(const MarkedName& name, const Vocabulary& vocabulary) {
    if (std::ranges::count(name.uses, Use::subject) == 0) return false;
    const auto ownMeanings = meaningsOf(findTerms(name.select({Use::own}), vocabulary));
    const auto* own = vocabulary.decide(ownMeanings);
    const auto* subject = ruleFor(name.select({Use::subject}), vocabulary);
    const bool sung = subject != nullptr && subject->role->isVocal();
    if (!namesInstrument(own)) {
        const auto band =
            vocabulary.meanings(sung ? "instrumental|backing_track|inst|music|beat" : "instrumental|backing_track");
        return (ownMeanings & band).any();
    }
    if (subject && subject->role->group == own->role->group) return false;
    if (sung && namesInstrument(subject) && !own->role->isVocal()) return !endsInSubject(name);
    const auto* both = ruleFor(name.select({Use::own, Use::subject}), vocabulary);
    return both == own || both == subject;
}

/// True for "Guitar Dave 2" and "Guitar Dave DI": nothing sets a title apart, and the rest names no instrument.
bool needsEveryWord(const MarkedName& name, const Vocabulary& vocabulary) {
    for (std::size_t i = 1; i < name.words.size(); ++i)
        if (name.words[i].gap == Gap::field && name.uses[i - 1] == Use::title) return false;
    const auto pickUp = vocabulary.meanings("microphone|direct|position|model|left|right|double");
    for (const auto& term : findTerms(name.select({Use::own}), vocabulary))
        if (term.text.size() > 1 && !isNumber(term.text) && (term.meanings & pickUp).none()) return false;
    return namesInstrument(ruleFor(name.words, vocabulary)) &&
           !namesInstrument(ruleFor(name.select({Use::own, Use::subject}), vocabulary));
}

std::vector<Words> withoutSharedTitle(std::span<const Words> names, const Vocabulary& vocabulary) {
    const auto shared = countShared(names);
    const auto likeTheFirst = [&](const Words& words) {
        return std::ranges::equal(words, names.front(), {}, &NameWord::text, &NameWord::text);
    };
    if (shared.empty() || std::ranges::all_of(names, likeTheFirst)) return {names.begin(), names.end()};

    std::vector<MarkedName> marked;
    for (const auto& words : names) markTitles(marked.emplace_back(markShared(words, shared)), vocabulary);
    if (std::ranges::all_of(marked, [&](const auto& name) { return needsEveryWord(name, vocabulary); }))
        return {names.begin(), names.end()};

    const bool contradicted =
        std::ranges::any_of(marked, [&](const auto& name) { return contradictsSubject(name, vocabulary); });
    std::vector<Words> kept;
    kept.reserve(marked.size());
    for (const auto& name : marked) {
        // "Click" beside "Kick Click" has no words but the shared ones.
        const bool ownOnly = contradicted && std::ranges::count(name.uses, Use::own) > 0;
        kept.push_back(ownOnly ? name.select({Use::own}) : name.select({Use::own, Use::subject}));
    }
    return kept;
}

/// A title can show without other names to compare: in "Bass Face_Gtr" the first field ends in a strange word and
/// the rest names an instrument.
void dropLeadingTitle(Words& words, const Vocabulary& vocabulary) {
    if (words.empty()) return;
    const auto rest = std::ranges::find(words.begin() + 1, words.end(), Gap::field, &NameWord::gap);
    if (rest == words.end()) return;
    const auto firstField = findTerms({words.begin(), rest}, vocabulary);
    if (isStrange(firstField.back()) && namesInstrument(vocabulary.decide(meaningsOf(firstField))) &&
        namesInstrument(ruleFor({rest, words.end()}, vocabulary)))
        words.erase(words.begin(), rest);
}

} // namespace

std::vector<Words> withoutTitle(std::span<const Words> names, const Vocabulary& vocabulary) {
    auto kept = withoutSharedTitle(names, vocabulary);
    for (auto& words : kept) dropLeadingTitle(words, vocabulary);
    return kept;
}

} // namespace poise
