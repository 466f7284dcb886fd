#include "engine/roles/track_names.h"

#include "engine/roles/name_terms.h"
#include "engine/roles/shared_words.h"

#include <algorithm>

namespace poise {
namespace {

/// The meanings that the code, and not only the rules, depends on.
struct Markers {
    const Vocabulary& vocabulary = Vocabulary::builtIn();
    Meanings microphone = vocabulary.meanings("microphone");
    Meanings direct = vocabulary.meanings("direct");
    Meanings pickUp = vocabulary.meanings("microphone|direct|position|model");
    Meanings doubled = vocabulary.meanings("double");
    Meanings upperVoice = vocabulary.meanings("soprano|range");
    Meanings singersOnly = vocabulary.meanings("soprano|choir");
    Meanings bass = vocabulary.meanings("bass");
    Meanings guitar = vocabulary.meanings("guitar|electric");
};

/// A number in front is the track's, unless it is all there is or it means something: "808 Kick", "12 String".
std::vector<NameWord> withoutTrackNumber(std::vector<NameWord> words, const Vocabulary& vocabulary) {
    if (words.size() < 2 || !isNumber(words[0].text)) return words;
    const bool drumMachine =
        words[0].text.size() == 3 && vocabulary.decide(vocabulary.lookUp(words[0].text)) != nullptr;
    const bool phrase = words[1].gap != Gap::field && vocabulary.lookUp(words[0].text + words[1].text).any();
    if (!drumMachine && !phrase) words.erase(words.begin());
    return words;
}

std::string join(std::span<const Term> terms) {
    std::string text;
    for (const auto& term : terms) {
        std::string_view word = term.text;
        while (isNumber(word) && word.size() > 1 && word.front() == '0') word.remove_prefix(1);
        if (!text.empty()) text += ' ';
        text += word;
    }
    return text;
}

/// Drops the terms that have one of the meanings, and the numbers that count them. In "Gtr DI 2" the number counts
/// guitars, so a number goes only after an `alwaysCounted` term or if the instrument has had its own: "Gtr1 Amp2".
std::vector<Term> without(const std::vector<Term>& terms, const Meanings& meanings, const Meanings& alwaysCounted) {
    std::vector<Term> kept;
    bool numbered = false;
    bool dropNumber = false;
    for (const auto& term : terms) {
        const bool marked = (term.meanings & meanings).any();
        if (!marked && !(dropNumber && isNumber(term.text))) {
            kept.push_back(term);
            numbered = numbered || isNumber(term.text);
        }
        dropNumber = marked && (numbered || (term.meanings & alwaysCounted).any());
    }
    return kept;
}

void nameInstrument(NameReading& reading, std::vector<Term> terms, const Markers& markers) {
    // "Mic 1" and "Mic 2" are two people, and "Room" is not the same thing as "Amp".
    auto instrument = without(terms, markers.pickUp, markers.microphone);
    if (!reading.recognised || std::ranges::all_of(instrument, isNumber, &Term::text)) instrument = std::move(terms);
    const auto part = without(instrument, markers.doubled, markers.doubled);
    reading.instrument = join(instrument);
    reading.part = part.empty() ? reading.instrument : join(part);
}

bool isInstrument(Group group) noexcept {
    constexpr std::array others{Group::leadVocal, Group::backingVocal, Group::fx, Group::speech, Group::other};
    return std::ranges::find(others, group) == others.end();
}

/// Soprano, alto, tenor and bass are singers in a choir, and alto and tenor are saxophones in a horn section.
void resolveRanges(std::span<NameReading> readings, std::span<const Meanings> meanings, const Markers& markers) {
    const auto* choir = findRole("choir");

    std::vector<NameReading*> ranges;
    std::vector<NameReading*> basses;
    bool instruments = false;
    bool horns = false;
    bool singers = false;
    for (std::size_t i = 0; i < readings.size(); ++i) {
        const auto* role = readings[i].role;
        const auto has = [&](const Meanings& any) { return (meanings[i] & any).any(); };
        if (role->name == "choir" && has(markers.upperVoice))
            ranges.push_back(&readings[i]);
        else if (role->name == "bass" && !has(markers.direct | markers.guitar))
            basses.push_back(&readings[i]);
        else if (role->name != "room" && isInstrument(role->group))
            instruments = true;
        horns = horns || role->group == Group::brass;
        singers = singers || (role->name == "choir" && has(markers.singersOnly));
    }

    if (ranges.size() >= 2 && !instruments)
        for (auto* reading : basses) reading->role = choir;

    // Any long list of unrelated names holds a trumpet; a big band has about twenty tracks and a drum kit.
    constexpr std::size_t largestBandTracks = 40;
    if (horns && !singers && readings.size() <= largestBandTracks)
        for (auto* reading : ranges) reading->role = findRole("saxophone");
}

} // namespace

std::vector<NameReading> readTrackNames(std::span<const std::string> names) {
    static const Markers markers;
    const auto& vocabulary = markers.vocabulary;

    std::vector<std::vector<NameWord>> words;
    words.reserve(names.size());
    for (const auto& name : names) words.push_back(withoutTrackNumber(splitWords(name), vocabulary));
    const auto evidence = withoutTitle(words, vocabulary);

    std::vector<NameReading> readings(names.size());
    std::vector<Meanings> meanings(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) {
        auto terms = findTerms(evidence[i], vocabulary);
        meanings[i] = meaningsOf(terms);
        const auto* rule = vocabulary.decide(meanings[i]);
        readings[i].role = rule ? rule->role : findRole("other");
        readings[i].recognised = rule != nullptr;
        // A second extension marks the mix of a song whatever its title says: "Drums.mix.wav".
        if (names[i].ends_with(".mix")) readings[i].role = findRole("mix");

        if (evidence[i].size() != words[i].size()) terms = findTerms(words[i], vocabulary);
        nameInstrument(readings[i], std::move(terms), markers);
    }
    resolveRanges(readings, meanings, markers);
    return readings;
}

} // namespace poise
