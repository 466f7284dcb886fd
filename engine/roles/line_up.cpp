#include "engine/roles/line_up.h"

#include <algorithm>

namespace poise {
namespace {

struct Markers {
    const Vocabulary& vocabulary = Vocabulary::builtIn();
    Meanings upperVoice = vocabulary.meanings("soprano|range");
    Meanings singersOnly = vocabulary.meanings("soprano|choir");
    Meanings bassGuitar = vocabulary.meanings("direct|guitar|electric");
    Meanings instrumental = vocabulary.meanings("instrumental");
    Meanings music = vocabulary.meanings("music");
    Meanings inst = vocabulary.meanings("inst");
    Meanings track = vocabulary.meanings("track");
    Meanings beat = vocabulary.meanings("beat");
    Meanings backing = vocabulary.meanings("like_backing_track");
    Meanings sung = vocabulary.meanings("harmony|vocalise|double");
    Meanings sungSection = vocabulary.meanings("sung_section");
    Meanings doubled = vocabulary.meanings("double");
    Meanings side = vocabulary.meanings("left|right");
    Meanings slide = vocabulary.meanings("slide");
    Meanings playedLive = vocabulary.meanings("direct|microphone|model|solo|lead|acoustic|electric");
    Meanings floorTom = vocabulary.meanings("floor_tom_in_kit");
    Meanings vo = vocabulary.meanings("vo");
    Meanings mc = vocabulary.meanings("mc");
    Meanings leader = vocabulary.meanings("leader");
    Meanings leads = vocabulary.meanings("lead|lead_voice|leader|main|solo");
    Meanings backs = vocabulary.meanings("backing|backing_vocal|harmony|choir|vocoder");
    Meanings player = vocabulary.meanings("drums|percussion|bass|guitar|electric_guitar|acoustic_guitar|keys|piano|"
                                          "organ|violin|banjo|mandolin|saxophone|trumpet");
};

struct Entry {
    NameReading* reading = nullptr;
    const ParsedName* name = nullptr;
    bool namesInstrument = false; ///< In so many words, and not by a hint.

    const Role& role() const noexcept { return *reading->role; }

    void become(std::string_view role) const {
        reading->role = findRole(role);
        reading->recognised = true;
    }
};

using Song = std::span<const Entry>;

template <typename Test>
std::vector<Entry> select(Song song, Test test) {
    std::vector<Entry> selected;
    std::ranges::copy_if(song, std::back_inserter(selected), test);
    return selected;
}

bool sings(const Entry& entry) noexcept {
    return entry.role().isVocal();
}

/// A bare "Room" may be there for the singers.
bool plays(const Entry& entry) noexcept {
    constexpr std::array others{Group::leadVocal, Group::backingVocal, Group::fx, Group::speech, Group::other};
    return std::ranges::find(others, entry.role().group) == others.end() && entry.role().name != "room";
}

bool isBackingTrack(const Entry& entry) noexcept {
    return entry.role().isBackingTrack();
}

/// Soprano, alto, tenor and bass are singers in a choir, and alto and tenor are saxophones in a horn section.
void settleRanges(Song song, const Markers& markers) {
    const auto inChoirWith = [](const Meanings& any) {
        return [any](const Entry& entry) { return entry.role().name == "choir" && entry.name->has(any); };
    };
    const auto ranges = select(song, inChoirWith(markers.upperVoice));
    const bool singers = std::ranges::any_of(song, inChoirWith(markers.singersOnly));
    const bool horns = std::ranges::any_of(song, [](const Entry& entry) { return entry.role().group == Group::brass; });

    const auto players = select(song, plays);
    const auto maySing = [&](const Entry& entry) {
        return entry.role().name == "bass" && !entry.name->has(markers.bassGuitar);
    };
    if (ranges.size() >= 2 && std::ranges::all_of(players, maySing))
        for (const auto& entry : players) entry.become("choir");

    // Any long list of unrelated names holds a trumpet; a big band has about twenty tracks and a drum kit.
    constexpr std::size_t largestBandTracks = 40;
    if (horns && !singers && song.size() <= largestBandTracks)
        for (const auto& entry : ranges) entry.become("saxophone");
}

/// "Track 1" and "Inst 2" are the names that a DAW gives to new tracks.
bool isNumbered(const Entry& entry, const Meanings& word) {
    const auto& terms = entry.name->terms;
    return std::ranges::adjacent_find(terms, [&](const Term& term, const Term& next) {
               return term.means(word) && !next.shared && isNumber(next.text);
           }) != terms.end();
}

/// The tracks that could be the whole band, if nothing else is.
std::vector<Entry> likeBackingTracks(Song song, const Markers& markers) {
    const bool singer = std::ranges::any_of(song, sings);
    auto music = select(song, [&](const Entry& entry) {
        const auto& name = *entry.name;
        // "Piano Man (Instrumental)" beside "Vox".
        if (plays(entry)) return singer && name.owns(markers.instrumental);
        if (entry.role().name != "other") return false;
        return name.owns(markers.music) || (name.owns(markers.inst) && !isNumbered(entry, markers.inst));
    });
    // Beside "Music", a "Beat" is the drums.
    if (!music.empty() || song.size() < 2) return music;

    auto beats = select(song, [&](const Entry& entry) {
        return entry.name->owns(markers.beat) && !entry.namesInstrument && !sings(entry) && !entry.role().leftOut;
    });
    if (!beats.empty()) return beats;

    // Several tracks called "Backing" are singers, unless they are the sides of a pair.
    const auto rest = select(song, [&](const Entry& entry) {
        const auto& name = *entry.name;
        if (entry.namesInstrument || entry.role().leftOut || isNumbered(entry, markers.backing | markers.track))
            return false;
        return (name.owns(markers.backing) && !name.has(markers.sung)) ||
               (name.owns(markers.track) && singer && !entry.reading->recognised);
    });
    const auto isSide = [&](const Entry& entry) { return entry.name->has(markers.side); };
    const bool pair = rest.size() == 2 && std::ranges::all_of(rest, isSide);
    return rest.size() == 1 || pair ? rest : std::vector<Entry>();
}

/// "Beat", "Music" and "Backing" are the whole band if no other track holds any of it. A solo or a shaker may be added.
void settleBackingTrack(Song song, const Markers& markers) {
    if (std::ranges::any_of(song, isBackingTrack)) return;
    const auto candidates = likeBackingTracks(song, markers);
    const auto isOverdub = [](const Entry& entry) {
        return entry.role().name == "lead_guitar" || entry.role().name == "synth_lead" ||
               entry.role().group == Group::percussion;
    };
    const auto isInBand = [&](const Entry& entry) { return plays(entry) && !isOverdub(entry); };
    const auto otherPlayers = std::ranges::count_if(song, isInBand) - std::ranges::count_if(candidates, isInBand);
    // "Backing" beside one instrument and no singer accompanies that instrument.
    const auto candidateSingers = std::ranges::count_if(candidates, sings);
    const bool backsSoloist = candidateSingers > 0 && candidateSingers == std::ranges::count_if(song, sings);
    if (otherPlayers > (backsSoloist ? 1 : 0)) return;
    for (const auto& entry : candidates) entry.become("backing_track");
}

/// Over a backing track, people name their vocal tracks after the sections of the song: "Verse 1", "Hook".
void settleSections(Song song, const Markers& markers) {
    if (std::ranges::none_of(song, isBackingTrack) || std::ranges::any_of(song, plays)) return;
    for (const auto& entry : song)
        if (!entry.reading->recognised && entry.name->owns(markers.sungSection))
            entry.become(entry.name->has(markers.doubled) ? "vocal_double" : "lead_vocal");
}

bool isLeadVocal(const Entry& entry) noexcept {
    return entry.role().name == "lead_vocal";
}

/// Where there is music and nobody else sings it, "Vo" is short for vocal, as it is in Japan, and "MC" is a rapper.
void settleTalkers(Song song, const Markers& markers) {
    if (std::ranges::any_of(song, isLeadVocal)) return;
    const bool band = std::ranges::count_if(song, plays) >= 2;
    const bool track = std::ranges::any_of(
        song, [&](const Entry& entry) { return isBackingTrack(entry) && !entry.name->has(markers.music); });
    for (const auto& entry : song) {
        if (entry.role().group != Group::speech || entry.namesInstrument) continue;
        if ((entry.name->has(markers.vo) && (band || track)) || (entry.name->has(markers.mc) && track))
            entry.become(entry.name->has(markers.doubled) ? "vocal_double" : "lead_vocal");
    }
}

/// A stage plan names a vocal microphone after the player who sings into it: "Keys Vox", "Drum Vox". Players back a
/// singer who plays nothing, and everyone backs a "Worship Leader". The only singer in a band leads, even on drums.
void settleSingers(Song song, const Markers& markers) {
    const auto isUnranked = [&](const Entry& entry) {
        return sings(entry) && entry.role().name != "vocal_double" && !entry.name->has(markers.leads | markers.backs);
    };
    const auto isPlayer = [&](const Entry& entry) { return isUnranked(entry) && entry.name->owns(markers.player); };
    const auto leads = select(song, isLeadVocal);
    const bool leader =
        std::ranges::any_of(leads, [&](const Entry& entry) { return entry.name->owns(markers.leader); });
    const bool singer = !std::ranges::all_of(leads, isPlayer);
    for (const auto& entry : leads)
        if ((leader && isUnranked(entry)) || (singer && isPlayer(entry))) entry.become("backing_vocal");

    const auto players = select(song, isPlayer);
    if (leads.empty() && players.size() == 1 && std::ranges::any_of(song, plays) &&
        std::ranges::none_of(song, [](const Entry& entry) { return entry.role().name == "choir"; }))
        players.front().become("lead_vocal");
}

/// In a song with no guitars, a bare "Slide" is a glide in pitch.
void settleSlides(Song song, const Markers& markers) {
    const auto guitars = select(song, [](const Entry& entry) { return entry.role().group == Group::guitar; });
    const auto isBareSlide = [&](const Entry& entry) {
        return !entry.namesInstrument && entry.name->has(markers.slide) && !entry.name->has(markers.playedLive);
    };
    if (guitars.size() < song.size() && std::ranges::all_of(guitars, isBareSlide))
        for (const auto& entry : guitars) entry.become("fx");
}

/// Beside other toms, a Brazilian "Surdo" or an Italian "Timpano" is the floor tom.
void settleFloorTom(Song song, const Markers& markers) {
    if (std::ranges::none_of(song, [](const Entry& entry) { return entry.role().name == "tom"; })) return;
    for (const auto& entry : song)
        if (entry.name->owns(markers.floorTom)) entry.become("tom");
}

} // namespace

void settleByLineUp(std::span<NameReading> readings, std::span<const ParsedName> names) {
    static const Markers markers;
    std::vector<Entry> song;
    for (std::size_t i = 0; i < readings.size(); ++i)
        if (!readings[i].isReturn)
            song.push_back({&readings[i], &names[i], namesInstrument(markers.vocabulary.decide(names[i].evidence))});

    settleRanges(song, markers);
    settleBackingTrack(song, markers);
    settleSections(song, markers);
    settleTalkers(song, markers);
    settleSingers(song, markers);
    settleSlides(song, markers);
    settleFloorTom(song, markers);

    // "Beat Delay" is whatever "Beat" has turned out to be.
    for (auto& reading : readings) {
        if (reading.source.empty() || reading.role->group == Group::fx) continue;
        const auto feeds = [&](const Entry& entry) { return entry.reading->part == reading.source; };
        const auto source = std::ranges::find_if(song, feeds);
        if (source != song.end() && source->role().group != reading.role->group && !source->role().leftOut)
            reading.role = source->reading->role;
    }
}

} // namespace poise
