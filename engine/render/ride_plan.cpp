#include "engine/render/ride_plan.h"

#include "engine/analysis/speech_bleed.h"
#include "engine/balance/gains.h"
#include "engine/live/session_core.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// How loud a track is in its first seconds. It is empty for one that comes in later.
std::optional<double> openingLufs(const TrackFeatures& track, const Activity& activity) {
    constexpr std::size_t blocksWanted = 30;
    const double accident = activity.power * dbToPower(15.0);
    double sum = 0.0;
    double blocks = 0.0;
    for (const float power : std::span(track.blockPowers).first(std::min(blocksWanted, track.blockPowers.size()))) {
        if (power <= activity.threshold || power > accident) continue;
        sum += power;
        ++blocks;
    }
    return blocks > 0.0 ? levelOfPower(sum / blocks) : std::nullopt;
}

void settle(const Session& session, std::size_t i, const TrackFeatures& features, const Activity& activity,
            const TrackBalance& balance, RidePlan& plan) {
    const Track& track = session.tracks[i];
    ChannelControls& controls = plan.controls.channels[i];
    controls.modelTargetLu = balance.target.lu.value_or(0.0);
    if (session.riding.preset != Preset::standard) return;
    if (track.isFollowing()) {
        ChannelSetup& channel = plan.setup.channels[i];
        channel.follows = sourcesOfReturn(session.tracks, i);
        channel.aboveSourcesDb =
            track.gainDb - withReturnsFollowing(session, gainsOf(session))[static_cast<Eigen::Index>(i)];
    }
    if (activity.silent || track.isFollowing() || (track.locked && session.mode == MixMode::ride)) {
        controls.state = ChannelState::manual;
        controls.faderDb = track.gainDb;
        return;
    }
    ChannelSetup& channel = plan.setup.channels[i];
    channel.levelLufs = powerToDb(activity.power);
    channel.openingLufs = openingLufs(features, activity);
    // Whatever made the static gains, a model, a focus or a hand, the faders ride around them.
    controls.targetLu = *channel.levelLufs + track.gainDb - zeroLuInLufs;
    controls.modelTargetLu = balance.achievedLu.value_or(controls.modelTargetLu);
    controls.leewayDb = balance.achievedLu ? session.amount * leewayDbOf(session, track) : 0.0;
}

using BlockMask = Eigen::Array<bool, Eigen::Dynamic, 1>;

/// The blocks in which any channel of a kind is above its `floor`. If the song has none of that kind, that is all of
/// them.
BlockMask blocksOf(bool (ChannelSetup::*isOfKind)() const, double Activity::*floor, const SongFeatures& song,
                   std::span<const Activity> activity, const CoreSetup& setup) {
    std::size_t length = 0;
    for (const TrackFeatures& track : song.tracks) length = std::max(length, track.blockPowers.size());
    BlockMask mask = BlockMask::Constant(static_cast<Eigen::Index>(length), false);
    for (std::size_t i = 0; i < setup.channels.size(); ++i) {
        if (!(setup.channels[i].*isOfKind)() || activity[i].silent) continue;
        Eigen::Index block = 0;
        for (const float power : song.tracks[i].blockPowers) mask[block++] |= power > activity[i].*floor;
    }
    if (!mask.any()) mask.fill(true);
    return mask;
}

/// How loud a track plays in these blocks. It is empty if it plays in too few of them.
std::optional<double> lufsWithin(const BlockMask& mask, const TrackFeatures& track, const Activity& activity) {
    constexpr double leastBlocks = 50.0;
    double sum = 0.0;
    double blocks = 0.0;
    for (Eigen::Index block = 0; const float power : track.blockPowers) {
        if (!mask[block++] || power <= activity.threshold) continue;
        sum += power;
        ++blocks;
    }
    return blocks >= leastBlocks ? levelOfPower(sum / blocks) : std::nullopt;
}

/// A track's usual level is that at which it plays with the whole band, as in a sound check. If a solo or a ballad
/// counted, the rest of the song would be ridden towards it. The gain around which the track is ridden stays.
void takeLevelsFromWholeBand(const SongFeatures& song, std::span<const Activity> activity, RidePlan& plan) {
    const BlockMask rhythm = blocksOf(&ChannelSetup::isRhythmSection, &Activity::threshold, song, activity, plan.setup);
    // Only the louder half of the singing counts, as the bleed of a solo may pass the threshold.
    const BlockMask sung =
        rhythm && blocksOf(&ChannelSetup::isLeadSinger, &Activity::power, song, activity, plan.setup);
    for (std::size_t i = 0; i < plan.setup.channels.size(); ++i) {
        ChannelSetup& channel = plan.setup.channels[i];
        if (channel.isRhythmSection() || !channel.levelLufs) continue;
        double lufs = lufsWithin(rhythm, song.tracks[i], activity[i]).value_or(*channel.levelLufs);
        if (channel.takesSolos()) lufs = std::min(lufs, lufsWithin(sung, song.tracks[i], activity[i]).value_or(lufs));
        const double changeLu = lufs - std::exchange(*channel.levelLufs, lufs);
        plan.controls.channels[i].targetLu += changeLu;
        plan.controls.channels[i].modelTargetLu += changeLu;
    }
}

/// A microphone that has no talker of its own gets the gain of the least amplified one that has.
void holdBackSpares(const Session& session, std::span<const std::size_t> spares, RidePlan& plan, Warnings& warnings) {
    for (const std::size_t spare : spares) {
        double gainDb = session.tracks[spare].gainDb;
        for (std::size_t i = 0; i < session.tracks.size(); ++i)
            if (session.tracks[i].role->isTalker() && plan.setup.channels[i].levelLufs)
                gainDb = std::min(gainDb, session.tracks[i].gainDb);
        plan.controls.channels[spare].targetLu += gainDb - session.tracks[spare].gainDb;
        warnings.emplace_back(
            fmt::format("\"{}\" is never the loudest microphone, so it is not raised to the others' level",
                        session.tracks[spare].name));
    }
}

} // namespace

RidePlan planRide(const Session& session, const SongFeatures& song, std::span<const Activity> activity,
                  std::span<const TrackBalance> balance, Warnings& warnings) {
    RidePlan plan{coreSetupOf(session, song.sampleRateHz), controlsOf(session)};
    plan.setup.pace = Pace::offline;
    plan.setup.levelsTalkers = false;
    plan.controls.rangeDb *= session.amount;
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        plan.setup.channels[i].lines = song.tracks[i].channels;
        plan.controls.channels[i].state = ChannelState::automatic;
        for (auto* limitDb : {&plan.controls.channels[i].mostBoostDb, &plan.controls.channels[i].mostCutDb})
            if (*limitDb) **limitDb *= session.amount;
        settle(session, i, song.tracks[i], activity[i], balance[i], plan);
    }
    if (session.mode == MixMode::ride) takeLevelsFromWholeBand(song, activity, plan);
    if (session.mode == MixMode::speech && session.riding.preset == Preset::standard) {
        plan.setup.model = {}; // It has set the gains, and they do not ride.
        holdBackSpares(session, findSpareMicrophones(session.tracks, song, activity), plan, warnings);
    }
    return plan;
}

void applyMutes(const Session& session, RidePlan& plan) {
    const MixerState mixer = mixerStateOf(session);
    for (std::size_t i = 0; i < mixer.strips.size(); ++i) {
        if (!mixer.strips[i].muted) continue;
        if (session.mode == MixMode::speech)
            plan.controls.channels[i].state = ChannelState::muted;
        else
            plan.setup.channels[i].unheard = true;
    }
}

} // namespace poise
