#include "engine/analysis/pick_ups.h"

#include "engine/roles/parsed_names.h"
#include "engine/roles/part_names.h"
#include "engine/roles/side_names.h"
#include "engine/session/folder_roles.h"

#include <map>

namespace poise {
namespace {

bool isAnyOf(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

bool hasOwnWord(const ParsedName& name, std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(name.terms,
                               [words](const Term& term) { return !term.shared && isAnyOf(term.text, words); });
}

/// "Amp" and "Mic 2" say how something was recorded, but not what. The song's title may stand beside them.
bool namesOnlyPickUp(const ParsedName& name) {
    static const auto pickUp = Vocabulary::builtIn().meanings("microphone|direct|position|model");
    return std::ranges::all_of(name.terms, [](const Term& term) {
        return (term.shared && isStrange(term)) || term.means(pickUp) || isNumber(term.text);
    });
}

/// "Side" and "Low" have other uses, so they mark a half only if another name differs by just such a word.
void markHalvesInPairs(std::span<const ParsedName> names, std::span<PickUp> pickUps) {
    const auto isHalf = [](const Term& term) {
        return !term.shared && isAnyOf(term.text, {"mid", "m", "side", "s", "hi", "high", "treble", "lo", "low"});
    };
    std::map<std::string, std::map<std::size_t, std::string>> halvesByRestOfName;
    for (std::size_t i = 0; i < names.size(); ++i) {
        std::vector<Term> rest = names[i].terms;
        const auto half = std::ranges::find_if(rest, isHalf);
        if (half == rest.end()) continue;
        const std::string word = half->text;
        rest.erase(half);
        halvesByRestOfName[joinTerms(rest)][i] = word;
    }
    for (const auto& [rest, halves] : halvesByRestOfName)
        for (const auto& [track, word] : halves)
            if (halves.size() > 1) pickUps[track].half += word;
}

/// Its sound comes from a wide area, so two microphones on it are most often a stereo pair.
bool isWide(const Role& role) {
    return isAnyOf(role.name, {"piano", "organ", "accordion", "harp", "mallets", "choir", "strings", "drums"});
}

/// Two of these may be much alike and yet be two sources: toms ring with the same bleed, and synthesisers that play in
/// unison keep their phase.
bool resemblesOthers(const Role& role) {
    return role.isStruckRarely() || role.group == Group::synth || role.group == Group::fx || role.name == "synth_bass";
}

std::string firstWordOf(const PickUp& pickUp) {
    return pickUp.instrument.substr(0, pickUp.instrument.find(' '));
}

Kinship openKinshipOf(const Role& a, const Role& b) {
    return a.group == Group::drums || b.group == Group::drums ? Kinship::possibleDrum : Kinship::possible;
}

Kinship kinshipOfKnownRoles(const Role& a, const Role& b) {
    if (a.isKitPiece() && b.isKitPiece() && &a != &b) return Kinship::none;
    const bool mayBeOne = a.group == b.group && !resemblesOthers(a) && !resemblesOthers(b);
    return mayBeOne && !isWide(a) && !isWide(b) ? openKinshipOf(a, b) : Kinship::unlikely;
}

} // namespace

std::vector<PickUp> readPickUps(const Session& session) {
    static const auto room = Vocabulary::builtIn().meanings("room|overhead");
    std::vector<std::string> texts;
    for (const Track& track : session.tracks) texts.push_back(track.name);
    const auto names = parseNames(texts, Vocabulary::builtIn());
    const auto readings = readNamesAndFolders(session.tracks);

    std::vector<PickUp> pickUps;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const Track& track = session.tracks[i];
        const Role& role = *track.role;
        const bool isVague = role.name == "other" || (&role == readings[i].role && namesOnlyPickUp(names[i]));
        const auto side = readSide(track.name);
        pickUps.push_back({
            .role = &role,
            .roleIsKnown = !track.roleIsGuess && !isVague,
            .instrument = readings[i].instrument,
            .half = !side ? "" : (side->side == Side::left ? "left" : "right"),
            .isDouble = readings[i].instrument != readings[i].part || role.name == "vocal_double",
            .isTalker = role.group == Group::speech || (session.mode == MixMode::speech && role.isTalker()),
            .isDistant = readings[i].isReturn || names[i].owns(room) ||
                         (!track.roleIsGuess && isAnyOf(role.name, {"room", "overhead"})) ||
                         hasOwnWord(names[i], {"xy", "ortf", "blumlein", "ms", "ab"}),
            .isClosest = hasOwnWord(names[i], {"di", "direct", "line", "top", "up", "batter", "in", "inside", "close"}),
        });
    }
    markHalvesInPairs(names, pickUps);
    return pickUps;
}

Kinship kinshipOf(const PickUp& a, const PickUp& b) {
    if (a.isDistant || b.isDistant || a.half != b.half || a.isDouble != b.isDouble) return Kinship::none;
    const bool areKnown = a.roleIsKnown && b.roleIsKnown;
    if (areKnown && a.role->group == b.role->group && a.instrument == b.instrument) {
        if (a.role->isKitPiece()) return a.role == b.role ? Kinship::sameDrum : Kinship::none;
        if (isWide(*a.role)) return Kinship::unlikely;
        return a.role->isVoice() ? Kinship::possible : Kinship::sameInstrument; // "Vox Mic 2" may be a second singer.
    }
    if (a.isDouble) return Kinship::none;
    if (a.isTalker || b.isTalker) // "Host Lav" and "Host Boom".
        return a.isTalker && b.isTalker && firstWordOf(a) == firstWordOf(b) ? Kinship::possible : Kinship::none;
    return areKnown ? kinshipOfKnownRoles(*a.role, *b.role) : openKinshipOf(*a.role, *b.role);
}

} // namespace poise
