#include "engine/balance/targets.h"

#include "engine/analysis/drum_bleed.h"
#include "engine/balance/parts.h"
#include "engine/balance/sound_offsets.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

namespace poise {
namespace {

using Indices = std::vector<std::size_t>;

/// Splits `items` into the sets that `linked` connects, directly or through others.
template <class Linked>
std::vector<Indices> cluster(const Indices& items, Linked linked) {
    std::vector<Indices> sets;
    for (const std::size_t item : items) {
        Indices joined;
        std::erase_if(sets, [&](const Indices& set) {
            if (std::ranges::none_of(set, [&](std::size_t other) { return linked(item, other); })) return false;
            joined.insert(joined.end(), set.begin(), set.end());
            return true;
        });
        joined.push_back(item);
        sets.push_back(std::move(joined));
    }
    return sets;
}

bool isAccompaniment(Group group) {
    return !isLeadGroup(group) && group != Group::drums && group != Group::bass;
}

class Planner {
public:
    Planner(std::span<const Track> tracks, const MixTemplate& mixTemplate, const SongFeatures& song,
            std::span<const Activity> activity)
        : tracks_(tracks), template_(mixTemplate), song_(song), activity_(activity), names_(readNamesOf(tracks)),
          blender_(song, activity), parts_(findParts(tracks, activity, blender_)),
          powers_(tracks.size(), dbToPower(mixTemplate.eachOtherTrackLu)) {}

    std::vector<Target> plan() {
        const Indices singers = playing([](const Role& role) { return role.group == Group::leadVocal; });
        const auto choose = singers.empty() ? &BySinger::withoutSinger : &BySinger::withSinger;

        for (const auto& section : template_.sections) divideSection(section.groups, section.targetLu.*choose);
        const Indices heldBack = holdBackToms();
        for (const auto& section : template_.sections) levelSection(section.groups, section.targetLu.*choose);
        if (template_.adjustsBySound) adjustBySound();
        limitAccompaniment(template_.accompanimentLimitLu.*choose);
        if (template_.backingTrackLu) placeBackingTracks(*template_.backingTrackLu, !singers.empty());
        if (template_.singerInMix && !singers.empty()) placeSingers(singers, *template_.singerInMix);
        return targets(heldBack);
    }

private:
    /// The tracks of such roles that need a target.
    template <class Wanted>
    Indices playing(Wanted wanted) const {
        Indices found;
        for (std::size_t i = 0; i < tracks_.size(); ++i)
            if (parts_[i] != Part::none && parts_[i] != Part::effectReturn && wanted(*tracks_[i].role))
                found.push_back(i);
        return found;
    }

    bool isWholeBand(const Role& role) const { return template_.backingTrackLu && role.isBackingTrack(); }

    Indices playingIn(std::span<const Group> groups) const {
        return playing(
            [&](const Role& role) { return std::ranges::count(groups, role.group) > 0 && !isWholeBand(role); });
    }

    Indices only(Part part, Indices tracks) const {
        std::erase_if(tracks, [&](std::size_t i) { return parts_[i] != part; });
        return tracks;
    }

    Indices withoutOrnaments(Indices tracks) const {
        std::erase_if(tracks, [this](std::size_t i) { return parts_[i] == Part::ornament; });
        return tracks;
    }

    Blend asPlanned(const Indices& tracks) const {
        Blend blend;
        for (const std::size_t i : tracks) blend.members.push_back({i, powers_[i]});
        return blend;
    }

    void place(const Blend& blend, double power) {
        for (const Blend::Member& member : blend.members) powers_[member.track] = member.power * power;
    }

    void shift(const Indices& tracks, double lu) {
        for (const std::size_t i : tracks) powers_[i] *= dbToPower(lu);
    }

    /// The loudness of these tracks together while their main parts play. Ornaments count only if there is nothing
    /// else.
    double loudnessLu(const Indices& tracks) const {
        const Indices mains = only(Part::main, tracks);
        const Indices counted = withoutOrnaments(tracks);
        if (mains.empty() || mains == counted)
            return powerToDb(blender_.powerOf(asPlanned(counted.empty() ? tracks : counted)));
        return powerToDb(blender_.powerDuring(asPlanned(counted), asPlanned(mains)));
    }

    bool sameInstrument(std::size_t a, std::size_t b) const {
        const Role& role = *tracks_[a].role;
        if (&role != tracks_[b].role) return false;
        if (role.isKitPiece()) return true;
        constexpr double oneSource = 0.7;
        // "03 Gtr" and "04 Gtr" are two parts. Two microphones would have names that say which is which.
        const auto unnumbered = [this](std::size_t i) {
            const std::string_view name = tracks_[i].name;
            return name.substr(std::min(name.size(), name.find_first_not_of("0123456789")));
        };
        const bool namedAsOne = names_[a].instrument == names_[b].instrument && unnumbered(a) != unnumbered(b);
        return namedAsOne || std::abs(blender_.correlationOf(a, b)) >= oneSource;
    }

    std::vector<Indices> instrumentsAmong(const Indices& tracks) const {
        return cluster(tracks, [this](std::size_t a, std::size_t b) { return sameInstrument(a, b); });
    }

    /// The tracks in equal parts, at power 1.
    Blend inEqualParts(const Indices& tracks) const {
        std::vector<Blend> each;
        for (const std::size_t i : tracks) each.push_back({{{i, 1.0}}});
        return blender_.combine(each);
    }

    struct Instruments {
        std::vector<Blend> blends;
        std::vector<double> shares;
    };

    Instruments blendInstruments(const Indices& tracks) const {
        Instruments instruments;
        for (const Indices& set : instrumentsAmong(tracks)) {
            const auto share = template_.sharesLu.find(tracks_[set.front()].role);
            instruments.blends.push_back(inEqualParts(set));
            instruments.shares.push_back(share == template_.sharesLu.end() ? 1.0 : dbToPower(share->second));
        }
        return instruments;
    }

    /// Effects and percussion have an ornament's target already, so each of their tracks counts as a main part there.
    static bool isOrnamental(std::span<const Group> groups) {
        return std::ranges::all_of(groups, [](Group each) { return each == Group::fx || each == Group::percussion; });
    }

    /// Tracks make instruments in equal parts, and instruments make the section by their roles' shares.
    void divideSection(std::span<const Group> groups, double targetLu) {
        const Indices members = playingIn(groups);
        blender_.compare(members);
        const bool ornamental = isOrnamental(groups);
        const bool isLead = std::ranges::all_of(groups, isLeadGroup);

        const Instruments mains = blendInstruments(ornamental ? members : only(Part::main, members));
        const Blender::Crowding crowding = blender_.crowdingOf(mains.blends, mains.shares);
        for (std::size_t i = 0; i < mains.blends.size(); ++i) {
            // In a thin passage an instrument makes up only half, in dB, for those that rest. A singer makes up all.
            const double own = crowding.whileEachPlays[i];
            const double among = isLead ? own : std::sqrt(own * std::max(own, crowding.full));
            place(mains.blends[i], dbToPower(targetLu) * mains.shares[i] / among);
        }
        if (ornamental) return;

        // The others stand where they would beside the main parts, whether or not those are playing.
        const double powerOfShare = dbToPower(targetLu) / (isLead ? 1.0 : std::sqrt(crowding.usual * crowding.full));
        const Instruments accents = blendInstruments(only(Part::accent, members));
        for (std::size_t i = 0; i < accents.blends.size(); ++i)
            place(accents.blends[i], powerOfShare * accents.shares[i]);

        constexpr double highestOrnamentShareLu = -6.0;
        const Instruments ornaments = blendInstruments(only(Part::ornament, members));
        const auto atOnce = blender_.crowdingOf(ornaments.blends, std::vector(ornaments.blends.size(), 1.0));
        for (std::size_t i = 0; i < ornaments.blends.size(); ++i)
            place(ornaments.blends[i], powerOfShare * std::min(ornaments.shares[i], dbToPower(highestOrnamentShareLu)) /
                                           atOnce.whileEachPlays[i]);
    }

    Indices holdBackToms() {
        Indices heldBack;
        for (const std::size_t tom : playing([](const Role& role) { return role.name == "tom"; })) {
            const double excessLu = excessBleedLu(tom);
            shift({tom}, -excessLu);
            if (excessLu > 0.0) heldBack.push_back(tom);
        }
        return heldBack;
    }

    /// Sets the section's sum to its target. One with no main part, such as a lone hi-hat, stays under it.
    void levelSection(std::span<const Group> groups, double targetLu) {
        const Indices members = playingIn(groups);
        if (isOrnamental(groups) && !members.empty())
            shift(members, targetLu - powerToDb(blender_.powerOf(asPlanned(members))));
        else if (!only(Part::main, members).empty())
            shift(members, targetLu - loudnessLu(members));
    }

    /// The mean over an instrument's tracks, so that its microphones stay in equal parts.
    template <class Offset>
    double meanOffsetLu(const Indices& instrument, Offset offsetOf) const {
        double sum = 0.0;
        for (const std::size_t i : instrument)
            if (const auto character = characterOf(song_.tracks[i], activity_[i]))
                sum += offsetOf(*tracks_[i].role, *character);
        return sum / static_cast<double>(instrument.size());
    }

    void adjustBySound() {
        const auto offsetOf = [](const Role& role, const Character& character) {
            return lowEndOffsetLu(role.group, character) + staccatoOffsetLu(role, character);
        };
        for (const Indices& set :
             instrumentsAmong(playing([](const Role& role) { return role.group != Group::drums; })))
            shift(set, meanOffsetLu(set, offsetOf));

        // The pieces of a kit keep their shares. Only what is a beat by itself moves: a loop, or a kick with no kit.
        const Indices drums = playingIn(std::array{Group::drums});
        const auto isKick = [this](std::size_t i) { return tracks_[i].role->name == "kick"; };
        Indices restOfKit = only(Part::main, drums);
        std::erase_if(restOfKit, isKick);
        std::vector<std::pair<Indices, double>> beats;
        bool hasKit = false;
        for (const Indices& set : instrumentsAmong(only(Part::main, drums))) {
            const bool isLoneKick = isKick(set.front()) &&
                                    (restOfKit.empty() || blender_.overlap(asPlanned(set), asPlanned(restOfKit)) < 0.5);
            if (isLoneKick || !tracks_[set.front()].role->isKitPiece())
                beats.emplace_back(set, meanOffsetLu(set, offsetOf));
            else
                hasKit = hasKit || isKick(set.front());
        }
        // A beat with no low end is lowered only beside one that has it.
        double fullestLu = hasKit ? 0.0 : -mostTargetLu;
        for (const auto& beat : beats) fullestLu = std::max(fullestLu, beat.second);
        for (const auto& [set, offsetLu] : beats) shift(set, offsetLu - std::min(0.0, fullestLu));
    }

    void limitAccompaniment(double limitLu) {
        const Indices members =
            playing([this](const Role& role) { return isAccompaniment(role.group) && !isWholeBand(role); });
        if (!members.empty()) shift(members, std::min(0.0, limitLu - loudnessLu(members)));
    }

    /// A backing track stands for the whole band. Behind a singer, it gives way to the drums and bass that the song has
    /// as tracks of their own, down to a third of its power.
    void placeBackingTracks(double targetLu, bool hasSinger) {
        const Indices backing = playing([](const Role& role) { return role.isBackingTrack(); });
        if (backing.empty()) return;
        const Indices rhythmSection = withoutOrnaments(playingIn(std::array{Group::drums, Group::bass}));
        blender_.compare(backing);
        const Blend band = inEqualParts(backing);
        const double takenPower =
            hasSinger && !rhythmSection.empty() ? blender_.powerDuring(asPlanned(rhythmSection), band) : 0.0;
        place(band, std::max(dbToPower(targetLu) - takenPower, dbToPower(targetLu) / 3.0));
    }

    /// A fixed target leaves a singer further out in front of a trio than of a big band.
    void placeSingers(const Indices& singers, const MixTemplate::Range& range) {
        const Indices everyone = withoutOrnaments(playing([](const Role&) { return true; }));
        if (everyone.size() == singers.size()) return;

        // The singers are part of the mix, so each move closes only some of the gap. Against a lone shaker the gap
        // would close only by making them equals, hence the limit.
        constexpr double mostShiftLu = 3.0;
        constexpr int rounds = 6;
        double shiftedLu = 0.0;
        for (int round = 0; round < rounds; ++round) {
            const Blend voice = asPlanned(singers);
            const double voicePower = blender_.powerOf(voice);
            const double inSongLu = powerToDb(voicePower / blender_.powerOf(asPlanned(everyone)));
            const double whileSingingLu = powerToDb(voicePower / blender_.powerDuring(asPlanned(everyone), voice));
            // Long quiet passages elsewhere in the song are no reason to sink the singer into the chorus.
            const double roomToFallLu = std::max(0.0, whileSingingLu - range.lowestLu);
            const double gapLu =
                std::max(std::clamp(inSongLu, range.lowestLu, range.highestLu) - inSongLu, -roomToFallLu);
            const double stepLu = std::clamp(gapLu, -mostShiftLu - shiftedLu, mostShiftLu - shiftedLu);
            if (stepLu == 0.0) break;
            shift(singers, stepLu);
            shiftedLu += stepLu;
        }
    }

    /// The frame powers of these tracks together, as planned.
    std::vector<float> framesOf(const Indices& tracks) const {
        std::vector<float> sum;
        for (const std::size_t i : tracks) {
            const auto& frames = song_.tracks[i].framePowers;
            sum.resize(std::max(sum.size(), frames.size()));
            addScaled(frames, static_cast<float>(powers_[i] / activity_[i].power), sum.data());
        }
        return sum;
    }

    /// How far a tom must come down for the kick and snare to be well under their own microphones in it.
    double excessBleedLu(std::size_t tom) const {
        constexpr double marginLu = 12.0; // The spill in three toms together is then 7 LU down.
        const auto withRole = [this](std::string_view name) {
            return playing([name](const Role& role) { return role.name == name; });
        };
        std::vector sources{withRole("snare"), withRole("kick")};
        if (sources.front().empty()) sources.front() = withRole("overhead");

        double excessLu = 0.0;
        for (const Indices& source : sources)
            if (const auto ratio = drumBleedRatio(framesOf(source), framesOf({tom})))
                excessLu = std::max(excessLu, powerToDb(*ratio) + marginLu);
        return excessLu;
    }

    std::vector<Target> targets(const Indices& heldBack) const {
        std::vector<Target> all(tracks_.size());
        std::map<Group, Indices> groups;
        for (const std::size_t i : playing([](const Role&) { return true; }))
            groups[tracks_[i].role->group].push_back(i);
        for (const auto& [group, members] : groups) {
            const double groupLu = loudnessLu(members);
            for (const std::size_t i : members)
                all[i] = {.lu = powerToDb(powers_[i]),
                          .heldBackForBleed = std::ranges::count(heldBack, i) > 0,
                          .isOrnament = parts_[i] == Part::ornament,
                          .isAccent = parts_[i] == Part::accent,
                          .groupLu = groupLu};
        }
        for (std::size_t i = 0; i < all.size(); ++i) all[i].isReturn = parts_[i] == Part::effectReturn;
        return all;
    }

    std::span<const Track> tracks_;
    const MixTemplate& template_;
    const SongFeatures& song_;
    std::span<const Activity> activity_;
    std::vector<NameReading> names_;
    Blender blender_;
    std::vector<Part> parts_;
    std::vector<double> powers_; ///< Each track's target so far.
};

} // namespace

std::vector<Target> planTargets(std::span<const Track> tracks, const MixTemplate& mixTemplate, const SongFeatures& song,
                                std::span<const Activity> activity) {
    return Planner(tracks, mixTemplate, song, activity).plan();
}

} // namespace poise
