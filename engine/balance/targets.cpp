#include "engine/balance/targets.h"

#include "engine/analysis/drum_bleed.h"
#include "engine/balance/blend.h"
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
    return group != Group::leadVocal && group != Group::speech && group != Group::drums && group != Group::bass;
}

class Planner {
public:
    Planner(std::span<const Track> tracks, const MixTemplate& mixTemplate, const SongFeatures& song,
            std::span<const Activity> activity)
        : tracks_(tracks), template_(mixTemplate), song_(song), activity_(activity), names_(readNamesOf(tracks)),
          blender_(song, activity), powers_(tracks.size(), dbToPower(mixTemplate.eachOtherTrackLu)) {}

    std::vector<Target> plan() {
        const Indices singers = playing([](const Role& role) { return role.group == Group::leadVocal; });
        const auto choose = singers.empty() ? &BySinger::withoutSinger : &BySinger::withSinger;

        for (const auto& section : template_.sections) divideSection(section.groups, section.targetLu.*choose);
        const Indices heldBack = holdBackToms();
        for (const auto& section : template_.sections) fillSection(section.groups, section.targetLu.*choose);
        limitAccompaniment(template_.accompanimentLimitLu.*choose);
        if (template_.singerInMix && !singers.empty()) placeSingers(singers, *template_.singerInMix);

        std::vector<Target> targets(tracks_.size());
        for (std::size_t group = 0; group < groupNames.size(); ++group) {
            const Indices members = playingIn(std::array{static_cast<Group>(group)});
            if (members.empty()) continue;
            const double groupLu = powerToDb(blender_.powerOf(asPlanned(members)));
            for (const std::size_t i : members)
                targets[i] = {.lu = powerToDb(powers_[i]),
                              .heldBackForBleed = std::ranges::count(heldBack, i) > 0,
                              .groupLu = groupLu};
        }
        return targets;
    }

private:
    template <class Wanted>
    Indices playing(Wanted wanted) const {
        Indices found;
        for (std::size_t i = 0; i < tracks_.size(); ++i)
            if (!activity_[i].silent && wanted(*tracks_[i].role)) found.push_back(i);
        return found;
    }

    Indices playingIn(std::span<const Group> groups) const {
        return playing([groups](const Role& role) { return std::ranges::count(groups, role.group) > 0; });
    }

    Blend asPlanned(const Indices& tracks) const {
        Blend blend;
        for (const std::size_t i : tracks) blend.parts.push_back({i, powers_[i]});
        return blend;
    }

    void shift(const Indices& tracks, double lu) {
        for (const std::size_t i : tracks) powers_[i] *= dbToPower(lu);
    }

    bool sameInstrument(std::size_t a, std::size_t b) const {
        const Role& role = *tracks_[a].role;
        if (&role != tracks_[b].role) return false;
        if (role.isKitPiece()) return true;
        constexpr double oneSource = 0.7;
        return names_[a].instrument == names_[b].instrument || std::abs(blender_.correlationOf(a, b)) >= oneSource;
    }

    /// Tracks make instruments in equal parts, and instruments make the section by their roles' shares.
    void divideSection(std::span<const Group> groups, double targetLu) {
        const Indices members = playingIn(groups);
        if (members.empty()) return;
        blender_.compare(members);

        std::vector<Blend> instruments;
        std::vector<double> shares;
        for (const Indices& set :
             cluster(members, [this](std::size_t a, std::size_t b) { return sameInstrument(a, b); })) {
            std::vector<Blend> microphones;
            for (const std::size_t i : set) microphones.push_back({{{i, 1.0}}});
            instruments.push_back(blender_.combine(microphones, std::vector(set.size(), 1.0)));
            const auto share = template_.sharesLu.find(tracks_[set.front()].role);
            shares.push_back(share == template_.sharesLu.end() ? 1.0 : dbToPower(share->second));
        }
        for (const Blend::Part& part : blender_.combine(instruments, shares).parts)
            powers_[part.track] = part.power * dbToPower(targetLu);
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

    /// Gives what the toms gave up to the rest of their section.
    void fillSection(std::span<const Group> groups, double targetLu) {
        const Indices members = playingIn(groups);
        if (std::ranges::count(groups, Group::drums) > 0 && !members.empty())
            shift(members, targetLu - powerToDb(blender_.powerOf(asPlanned(members))));
    }

    void limitAccompaniment(double limitLu) {
        const Indices members = playing([](const Role& role) { return isAccompaniment(role.group); });
        if (!members.empty()) shift(members, std::min(0.0, limitLu - powerToDb(blender_.powerOf(asPlanned(members)))));
    }

    /// A fixed target leaves a singer further out in front of a trio than of a big band.
    void placeSingers(const Indices& singers, const MixTemplate::Range& range) {
        const Indices everyone = playing([](const Role&) { return true; });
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

    std::span<const Track> tracks_;
    const MixTemplate& template_;
    const SongFeatures& song_;
    std::span<const Activity> activity_;
    std::vector<NameReading> names_;
    Blender blender_;
    std::vector<double> powers_; ///< Each track's target so far.
};

void setGroupTargets(std::span<Target> targets, std::span<const Track> tracks,
                     const std::map<Group, double>& groupTargetsLu) {
    for (std::size_t i = 0; i < targets.size(); ++i) {
        const auto own = groupTargetsLu.find(tracks[i].role->group);
        Target& target = targets[i];
        if (own == groupTargetsLu.end() || !target.lu || !target.groupLu) continue;
        *target.lu += own->second - *target.groupLu;
        target.groupLu = own->second;
    }
}

} // namespace

std::vector<Target> planTargets(std::span<const Track> tracks, const MixTemplate& mixTemplate, const SongFeatures& song,
                                std::span<const Activity> activity) {
    return Planner(tracks, mixTemplate, song, activity).plan();
}

std::vector<Target> withOwnChoices(std::vector<Target> planned, const Session& session,
                                   std::span<const Activity> activity) {
    setGroupTargets(planned, session.tracks, session.groupTargetsLu);
    // What each group's free tracks were to give, and how much more than their share its locked ones give.
    std::map<Group, double> free;
    std::map<Group, double> excess;
    for (std::size_t i = 0; i < planned.size(); ++i) {
        const Track& track = session.tracks[i];
        if (activity[i].silent) continue;
        if (track.targetLu) {
            planned[i].lu = track.targetLu;
            planned[i].heldBackForBleed = false;
        }
        if (planned[i].isReturn) continue;
        if (track.locked)
            excess[track.role->group] +=
                activity[i].power * dbToPower(track.gainBeforeNudgeDb() - zeroLuInLufs) - dbToPower(*planned[i].lu);
        else if (!track.targetLu)
            free[track.role->group] += dbToPower(*planned[i].lu);
    }
    // Under another model or amount, a gain does not tell a K-weighted target.
    if (!session.model.isKWeightedMean() || session.amount != 1.0 || session.autoAmount) return planned;
    for (std::size_t i = 0; i < planned.size(); ++i) {
        const Track& track = session.tracks[i];
        const Group group = track.role->group;
        if (planned[i].lu && !track.locked && !track.targetLu && excess.contains(group))
            *planned[i].lu += powerToDb(std::clamp(1.0 - excess[group] / free[group], 0.5, 2.0));
    }
    return planned;
}

std::vector<double> planTargetsUnheard(std::span<const Track> tracks, const MixTemplate& mixTemplate,
                                       const std::map<Group, double>& groupTargetsLu) {
    SongFeatures song;
    song.tracks.resize(tracks.size());
    for (TrackFeatures& track : song.tracks) track.blockPowers = {1.0F};
    const std::vector activity(tracks.size(), Activity{.silent = false, .power = 1.0});
    std::vector<Target> targets = planTargets(tracks, mixTemplate, song, activity);
    setGroupTargets(targets, tracks, groupTargetsLu);
    std::vector<double> targetsLu;
    for (const Target& target : targets) targetsLu.push_back(*target.lu);
    return targetsLu;
}

} // namespace poise
