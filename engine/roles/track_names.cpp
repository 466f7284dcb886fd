#include "engine/roles/track_names.h"

#include "engine/io/container.h"
#include "engine/roles/line_up.h"
#include "engine/roles/parsed_names.h"
#include "engine/roles/part_names.h"
#include "engine/roles/return_names.h"

namespace poise {
namespace {

/// "Song no Drums" and "Mix no Vox" are the rest of the band. "Loop no Kick" and "Lead no Harmony" are not.
bool isRestOfBand(const ParsedName& name, const RoleRule* rule) {
    static const auto voice = Vocabulary::builtIn().meanings("voice|lead_voice");
    if (!name.lacksInstrument || namesInstrument(rule)) return false;
    if (!rule || !Vocabulary::builtIn().decide(name.own)) return true;
    const Role& role = *rule->role;
    if (role.leftOut) return role.name == "mix";
    return role.group == Group::other || ((name.denied & voice).any() && !role.isVocal() && !role.isKitPiece());
}

/// Null if the name says nothing.
const Role* roleOf(std::string_view text, const ParsedName& name, const Vocabulary& vocabulary) {
    // A second extension marks the mix of a song whatever its title says: "Drums.mix.wav".
    if (text.ends_with(".mix")) return findRole("mix");
    // The "Tracks" of "Show Tracks_Ann" and "Show Tracks_Bob" is a part of the title.
    static const auto band = vocabulary.meanings("instrumental|backing_track|plainly_backing_track|type_beat");
    const auto* rule = vocabulary.decide(name.ownsStrangeWord() ? name.evidence & (name.own | ~band) : name.evidence);
    if (isRestOfBand(name, rule)) return findRole("backing_track");
    return rule ? rule->role : nullptr;
}

NameReading readName(std::string_view text, const ParsedName& name, const Vocabulary& vocabulary) {
    const auto* role = roleOf(text, name, vocabulary);
    NameReading reading;
    reading.recognised = role != nullptr;
    reading.role = role ? role : findRole("other");
    // "Mic 1" and "Mic 2" are two people.
    const auto instrument = role ? withoutPickUp(name.terms) : name.terms;
    reading.instrument = joinTerms(instrument);
    reading.part = joinTerms(withoutDouble(instrument));
    return reading;
}

bool isOrnament(const ParsedName& name, const Role& role) {
    static const auto ornament = Vocabulary::builtIn().meanings("ornament");
    static const auto reversed = Vocabulary::builtIn().meanings("rev");
    static const auto slide = Vocabulary::builtIn().meanings("slide");
    static const auto wordless = Vocabulary::builtIn().meanings("wordless");
    // The "Hit" of "Big Hit (Instrumental)" can only be a title.
    if (role.isBackingTrack() || role.leftOut) return false;
    if (role.group == Group::fx && name.owns(slide)) return true;
    if (role.name == "backing_vocal" && name.owns(wordless)) return true;
    return name.owns(ornament) || (role.name == "cymbal" && name.owns(reversed));
}

} // namespace

std::vector<NameReading> readTrackNames(std::span<const std::string> names) {
    const auto& vocabulary = Vocabulary::builtIn();
    const auto parsed = parseNames(names, vocabulary);

    std::vector<NameReading> readings;
    readings.reserve(names.size());
    for (std::size_t i = 0; i < names.size(); ++i) readings.push_back(readName(names[i], parsed[i], vocabulary));
    markReturns(readings, parsed);
    settleByLineUp(readings, parsed);
    for (std::size_t i = 0; i < names.size(); ++i) readings[i].isOrnament = isOrnament(parsed[i], *readings[i].role);
    return readings;
}

std::vector<NameReading> readTrackOrFileNames(std::vector<std::string> names) {
    for (std::string& name : names)
        if (hasAudioExtension(name)) name = std::filesystem::path(name).stem().string();
    return readTrackNames(names);
}

} // namespace poise
