#include "engine/roles/return_names.h"

#include "engine/roles/part_names.h"

#include <algorithm>
#include <map>

namespace poise {
namespace {

struct ReturnWords {
    const Vocabulary& vocabulary = Vocabulary::builtIn();
    Meanings effect = vocabulary.meanings("effect");
    Meanings likeEffect = vocabulary.meanings("like_effect");
    Meanings besideSource = vocabulary.meanings("fx|hall");
    Meanings anyEffect = effect | likeEffect | besideSource;
    Meanings setting = vocabulary.meanings("effect_setting");
    Meanings hall = vocabulary.meanings("hall");
    Meanings rev = vocabulary.meanings("rev");
    Meanings slap = vocabulary.meanings("slap");
    Meanings aux = vocabulary.meanings("aux");
    Meanings dry = vocabulary.meanings("dry");
    Meanings side = vocabulary.meanings("left|right");
};

bool namesSource(const NameReading& reading) {
    return reading.recognised && reading.role->group != Group::fx && !reading.role->leftOut;
}

/// "Slap Bass" is a way of playing, and "Rev Cymbal" is reversed.
bool meansSomethingElse(const Term& term, const Role& role, const ReturnWords& markers) {
    if (term.means(markers.slap)) return role.group == Group::bass || role.group == Group::percussion;
    return term.means(markers.rev) && role.name == "cymbal";
}

bool saysReturn(const NameReading& reading, const ParsedName& name, const ReturnWords& markers) {
    if (reading.role->leftOut) return false;
    if (name.owns(markers.effect) || (name.owns(markers.hall) && name.owns(markers.setting))) return true;
    // A bare "Hall" is a microphone, and a bare "FX" is a sound effect.
    if (name.owns(markers.besideSource) && namesSource(reading) && reading.role->name != "room") return true;

    // "Rev Smith" and "Jo Spring" are people.
    if (!name.owns(markers.likeEffect) || (!reading.recognised && name.ownsStrangeWord())) return false;
    return std::ranges::any_of(name.terms, [&](const Term& term) {
        return !term.shared && term.means(markers.likeEffect) && !meansSomethingElse(term, *reading.role, markers);
    });
}

enum class Numbers { countEffects, countSources };

/// Drops the words for effects and their settings: all but "Vox" of "A-Vox Long Delay 1/4".
std::vector<Term> withoutEffects(const std::vector<Term>& terms, Numbers numbers, const ReturnWords& markers) {
    std::vector<Term> kept;
    bool afterEffect = false;
    for (const auto& term : terms) {
        if (!term.shared && term.means(markers.anyEffect)) {
            while (!kept.empty() && !kept.back().shared && kept.back().means(markers.setting)) kept.pop_back();
            afterEffect = true;
            continue;
        }
        const bool counts = isNumber(term.text) && numbers == Numbers::countEffects;
        afterEffect = afterEffect && (counts || term.means(markers.setting | markers.side));
        if (!afterEffect) kept.push_back(term);
    }
    return kept;
}

std::vector<Term> partTermsOf(const ParsedName& name) {
    return withoutDouble(withoutPickUp(name.terms));
}

/// The parts of the tracks that are no returns, under the names by which a return may call them.
std::map<std::string, std::string> findSources(std::span<const NameReading> readings, std::span<const ParsedName> names,
                                               const ReturnWords& markers) {
    std::map<std::string, std::string> sources;
    for (std::size_t i = 0; i < readings.size(); ++i) {
        if (readings[i].isReturn || !names[i].owns(markers.dry)) continue;
        auto terms = partTermsOf(names[i]);
        std::erase_if(terms, [&](const Term& term) { return term.means(markers.dry); });
        sources[joinTerms(terms)] = readings[i].part;
    }
    for (const auto& reading : readings)
        if (!reading.isReturn) sources[reading.part] = reading.part;
    return sources;
}

std::string sourceOf(const NameReading& reading, const ParsedName& name,
                     const std::map<std::string, std::string>& sources, const ReturnWords& markers) {
    const auto part = partTermsOf(name);
    auto terms = withoutEffects(part, Numbers::countEffects, markers);
    // Ableton Live letters its returns.
    if (!terms.empty() && terms.front().text.size() == 1 && !isNumber(terms.front().text) &&
        !sources.contains(joinTerms(terms)))
        terms.erase(terms.begin());
    const auto isOwnWord = [](const Term& term) { return !term.shared && !isNumber(term.text); };
    if (!namesSource(reading) && std::ranges::none_of(terms, isOwnWord)) return {};

    // "Gtr Dly 2" belongs to "Gtr 2" if there is no plain "Gtr".
    for (const auto& text : {joinTerms(terms), joinTerms(withoutEffects(part, Numbers::countSources, markers))})
        if (const auto found = sources.find(text); found != sources.end()) return found->second;
    return namesSource(reading) ? joinTerms(terms) : std::string();
}

} // namespace

void markReturns(std::span<NameReading> readings, std::span<const ParsedName> names) {
    static const ReturnWords markers;
    for (std::size_t i = 0; i < readings.size(); ++i) readings[i].isReturn = saysReturn(readings[i], names[i], markers);

    const auto sources = findSources(readings, names, markers);
    for (std::size_t i = 0; i < readings.size(); ++i) {
        auto& reading = readings[i];
        // A desk's "Aux 1" is as likely to be a caller or a keyboard, so its role is left to its sound.
        if (!reading.isReturn || (!reading.recognised && names[i].owns(markers.aux))) continue;
        // "Hall Return" is not a room microphone.
        const bool bareRoom =
            reading.role->name == "room" && !namesInstrument(markers.vocabulary.decide(names[i].evidence));
        if (!reading.recognised || bareRoom) reading.role = findRole("fx");
        reading.recognised = true;
        reading.source = sourceOf(reading, names[i], sources, markers);
    }
}

} // namespace poise
