#include "engine/roles/speech_names.h"

#include "engine/roles/parsed_names.h"
#include "engine/roles/track_names.h"
#include "engine/support/assets.h"

namespace poise {
namespace {

const Vocabulary& musicVocabulary() {
    static const Vocabulary vocabulary(asset("music_names.json"));
    return vocabulary;
}

/// The terms of each name, less those that all the names have, such as "The Music Show".
std::vector<ParsedName> inMusicTerms(std::span<const std::string> names) {
    std::vector<ParsedName> parsed;
    for (const std::string& name : names)
        parsed.push_back({findTerms(splitWords(name), musicVocabulary()), {}, {}, {}});
    if (!parsed.empty()) markSharedTerms(parsed);
    for (ParsedName& name : parsed) {
        std::erase_if(name.terms, [](const Term& term) { return term.shared; });
        name.own = meaningsOf(name.terms);
    }
    return parsed;
}

NamedAs byMusicWords(const ParsedName& name) {
    static const auto music = musicVocabulary().meanings("music");
    static const auto slot = musicVocabulary().meanings("slot");
    static const auto musician = musicVocabulary().meanings("musician");
    const bool mayNamePerson = name.ownsStrangeWord() || name.owns(musician);
    if (name.owns(music)) return mayNamePerson ? NamedAs::likelyMusic : NamedAs::music;
    return name.owns(slot) && !mayNamePerson ? NamedAs::likelyMusic : NamedAs::nothing;
}

NamedAs readSpeechName(const Role& role, const ParsedName& asInSong, const ParsedName& asMusic) {
    static const auto effect = Vocabulary::builtIn().meanings("sfx");
    static const auto band = Vocabulary::builtIn().meanings("music");
    static const auto talker = Vocabulary::builtIn().meanings("talker|voice");
    if (asInSong.owns(effect)) return NamedAs::effect;
    if (const NamedAs name = byMusicWords(asMusic); name != NamedAs::nothing) return name;
    if (asInSong.owns(talker) && role.isVoice()) return NamedAs::talker;
    if (role.isBackingTrack() || (role.name == "other" && asInSong.owns(band))) return NamedAs::likelyMusic;
    const bool isEffect =
        role.group == Group::fx || role.group == Group::percussion || (role.leftOut && !role.mayBeTalker());
    return isEffect ? NamedAs::effect : NamedAs::nothing;
}

} // namespace

std::vector<NamedAs> readSpeechNames(std::span<const std::string> names) {
    const auto readings = readTrackNames(names);
    const auto asInSong = parseNames(names, Vocabulary::builtIn());
    const auto asMusic = inMusicTerms(names);
    std::vector<NamedAs> all;
    for (std::size_t i = 0; i < names.size(); ++i)
        all.push_back(readSpeechName(*readings[i].role, asInSong[i], asMusic[i]));
    return all;
}

} // namespace poise
