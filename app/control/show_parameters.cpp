#include "app/control/show_parameters.h"

#include "engine/roles/suggestions.h"
#include "engine/session/channel_edits.h"
#include "engine/session/scenes.h"

#include <fmt/format.h>

namespace poise {
namespace {

Parameter targetParameter(Show& show, std::size_t mix, std::size_t channel) {
    return Parameter::numberOrDefault(
        targetLimitsLu, [&show, mix, channel] { return show.targetLu(mix, channel); },
        [&show, mix, channel](std::optional<double> lu) { show.setTarget(mix, channel, lu); });
}

Parameter ridingParameter(Show& show, double Riding::*setting, Limits limits) {
    return Parameter::number(
        limits, [&show, setting] { return show.session().riding.*setting; },
        [&show, setting](double value) {
            Riding changed = show.session().riding;
            changed.*setting = value;
            changed.rangeIsGiven = changed.rangeIsGiven || setting == &Riding::rangeDb;
            show.setRiding(changed);
        });
}

/// How far a fader may ride one way.
Parameter rideLimitParameter(Show& show, std::size_t channel, double Limits::*side,
                             void (Show::*set)(std::size_t, std::optional<double>)) {
    return Parameter::numberOrDefault(
        rangeLimitsDb, [&show, channel, side] { return std::abs(show.controls().rideLimitsDb(channel).*side); },
        [&show, channel, set](std::optional<double> db) { (show.*set)(channel, db); });
}

Parameter highPassParameter(Show& show, std::size_t channel) {
    static constexpr Limits limitsHz = Processing::highPassLimitsHz;
    return Parameter::numberOrDefault(
        {0.0, limitsHz.highest}, [&show, channel] { return show.controls().channels[channel].highPassHz; },
        [&show, channel](std::optional<double> hz) {
            if (hz && *hz != 0.0 && !limitsHz.hold(*hz))
                throw UsageError(
                    fmt::format("expected 0, or a number from {} to {}", limitsHz.lowest, limitsHz.highest));
            show.setHighPass(channel, hz);
        });
}

std::size_t firstInputOf(const Show& show, std::size_t channel) {
    return show.session().tracks[channel].channel.inputs.front();
}

/// Its value is the input of another channel of the link, or 0.
Parameter linkParameter(Show& show, std::size_t channel) {
    return {[&show, channel] {
                for (const std::size_t other : linkedTracks(show.session(), channel))
                    if (other != channel) return static_cast<int>(firstInputOf(show, other));
                return 0;
            },
            [&show, channel](const ParameterValue& value) {
                if (numberIn(value) == 0.0) return show.setLink(channel, std::nullopt);
                for (std::size_t other = 0; other < show.session().tracks.size(); ++other)
                    if (numberIn(value) == static_cast<double>(firstInputOf(show, other)))
                        return show.setLink(channel, other);
                throw UsageError("expected the input of another channel, or 0");
            }};
}

const Role& playingRole(const std::string& name) {
    const Role* role = findRole(name);
    if (!role) throw UsageError(unknownRole(name));
    if (role->leftOut) throw UsageError("that role would leave the channel out; mute it instead");
    return *role;
}

/// Its state, unless something matters more. An automatic channel also tells how far its sound check has got.
std::string_view statusOf(Show& show, std::size_t channel) {
    const ChannelState state = show.session().tracks[channel].channel.state;
    const ChannelReading& reading = show.readings().channels[channel];
    if (reading.feedbackDb < -0.5 && state != ChannelState::muted) return "feedback";
    if (reading.guardDb < -0.5 && state != ChannelState::muted) return "too loud";
    if (state != ChannelState::automatic || reading.locked) return channelStates.nameOf(state);
    if (!reading.heard) return "unheard";
    return show.controls().checks(channel) ? "heard" : "learning";
}

void addChannelSettings(Show& show, std::size_t i, ParameterTable& all) {
    const auto add = [&](std::string_view name, Parameter one) {
        all.add(channelAddress(show, i, name), std::move(one));
    };
    const auto track = [&show, i]() -> const Track& { return show.session().tracks[i]; };
    const auto setter = [&show, i](auto set) { return [&show, i, set](auto value) { (show.*set)(i, value); }; };

    add("role", Parameter::text([track] { return track().role->name; },
                                [&show, i](const std::string& name) { show.setRole(i, playingRole(name)); }));
    add("state", Parameter::text([track] { return std::string(channelStates.nameOf(track().channel.state)); },
                                 [&show, i](const std::string& name) { show.setState(i, channelStates.parse(name)); }));
    add("mute", Parameter::toggle([track] { return isMutedOnStage(track()); }, setter(&Show::setMuted)));
    add("target", targetParameter(show, 0, i));
    add("fader",
        Parameter::number(
            faderLimitsDb, [&show, i] { return show.faderDb(i); }, [&show, i](double db) { show.setFader(i, db); }));
    add("pan", Parameter::number(
                   {-1.0, 1.0}, [track] { return track().pan; }, setter(&Show::setPan)));
    add("weight", Parameter::number(
                      weightLimitsDb, [track] { return track().channel.weightDb; }, setter(&Show::setWeight)));
    add("max-boost", rideLimitParameter(show, i, &Limits::highest, &Show::setMostBoost));
    add("max-cut", rideLimitParameter(show, i, &Limits::lowest, &Show::setMostCut));
    add("soloist", Parameter::toggle([track] { return track().channel.soloist; }, setter(&Show::setSoloist)));
    add("chair", Parameter::toggle([track] { return track().channel.chair; }, setter(&Show::setChair)));
    add("soundcheck", Parameter::toggle([&show, i] { return show.controls().channels[i].soundCheck; },
                                        [&show, i](bool on) { show.setSoundCheck(i, on); }));
    add("high-pass", highPassParameter(show, i));
    add("invert",
        Parameter::toggle([&show, i] { return show.controls().channels[i].inverted; }, setter(&Show::setInverted)));
    add("link", linkParameter(show, i));
}

void addChannelReadings(Show& show, std::size_t i, ParameterTable& all) {
    const auto add = [&](std::string_view name, Parameter one) {
        all.add(channelAddress(show, i, name), std::move(one));
    };
    const auto track = [&show, i]() -> const Track& { return show.session().tracks[i]; };
    const auto now = [&show, i]() -> const ChannelReading& { return show.readings().channels[i]; };

    add("name", Parameter::text([track] { return track().name; }));
    add("group", Parameter::text([track] { return std::string(groupName(track().role->group)); }));
    add("status", Parameter::text([&show, i] { return std::string(statusOf(show, i)); }));
    add("gate", Parameter::text([now] { return std::string(gateStates.nameOf(now().gate)); }));
    add("talker", Parameter::toggle([&show, i] { return show.isTalker(i); }));
    add("held", Parameter::toggle([track] { return track().channel.held; }));
    add("locked", Parameter::toggle([now] { return now().locked; }));
    add("capped", Parameter::toggle([now] { return now().ceilingDb.has_value(); }));
    add("howls", {[now] { return static_cast<int>(now().howls); }});
    add("peak", Parameter::level([now] { return now().peakDbfs; }));
    add("preamp", Parameter::level([now] { return now().preampDb; }));
    add("share", Parameter::level([now] { return now().shareDb; }));
    add("gain", Parameter::level([now] { return now().appliedDb(); }));
    add("loudness", Parameter::level([now] { return now().loudnessLu.value_or(silenceDb); }));
}

void addGroup(Show& show, Group group, ParameterTable& all) {
    all.add(groupAddress(group, "fader"),
            Parameter::number(
                groupFaderLimitsDb, [&show, group] { return show.session().groupFader(group).db; },
                [&show, group](double db) { show.setGroupFader(group, db); }));
    all.add(groupAddress(group, "mute"),
            Parameter::toggle([&show, group] { return show.session().groupFader(group).muted; },
                              [&show, group](bool on) { show.setGroupMuted(group, on); }));
}

void addScenes(Show& show, ParameterTable& all) {
    const auto setter = [&show](auto set) { return [&show, set](const std::string& name) { (show.*set)(name); }; };
    all.add("/poise/scene", Parameter::text([&show] { return show.session().scene; }, setter(&Show::recallScene)));
    all.add("/poise/scene/store", Parameter::text({}, setter(&Show::storeScene)));
    all.add("/poise/scene/delete", Parameter::text({}, setter(&Show::deleteScene)));
    all.add("/poise/scenes",
            Parameter::text([&show] { return fmt::format("{}", fmt::join(sceneNamesOf(show.session()), "\n")); }));
}

void addMix(Show& show, std::size_t m, ParameterTable& all) {
    const std::string path = m == 0 ? "/poise/main" : fmt::format("/poise/monitor/{}", m);
    const auto now = [&show, m]() -> const OutputReading& { return show.readings().buses[m]; };
    all.add(path + "/master", Parameter::number(
                                  faderLimitsDb, [&show, m] { return show.mix(m).masterDb; },
                                  [&show, m](double db) { show.setMaster(m, db); }));
    all.add(path + "/gain", Parameter::level([now] { return now().masterDb; }));
    all.add(path + "/limiter", Parameter::level([now] { return now().limiterDb; }));
    all.add(path + "/peak", Parameter::level([now] { return now().peakDbfs; }));
    if (m == 0) return;
    all.add(path + "/name", Parameter::text([&show, m] { return show.mix(m).name; }));
    for (std::size_t i = 0; i < show.session().tracks.size(); ++i)
        all.add(fmt::format("{}/ch/{}/target", path, firstInputOf(show, i)), targetParameter(show, m, i));
}

void addStream(Show& show, ParameterTable& all) {
    const auto now = [&show]() -> const StreamReading& { return show.readings().stream; };
    all.add("/poise/stream/target", Parameter::number(
                                        streamLimitsLufs, [&show] { return show.session().streamMix.loudnessLufs; },
                                        [&show](double lufs) { show.setStreamLoudness(lufs); }));
    all.add("/poise/stream/loudness", Parameter::level([now] { return now().shortTermLufs; }));
    all.add("/poise/stream/limiter", Parameter::level([now] { return now().limiterDb; }));
    all.add("/poise/stream/peak", Parameter::level([now] { return now().peakDbfs; }));
}

} // namespace

std::string channelAddress(const Show& show, std::size_t channel, std::string_view name) {
    return fmt::format("/poise/ch/{}/{}", firstInputOf(show, channel), name);
}

std::string groupAddress(Group group, std::string_view name) {
    return fmt::format("/poise/group/{}/{}", groupName(group), name);
}

ParameterTable parametersOf(Show& show) {
    ParameterTable all;
    all.add("/poise/freeze",
            Parameter::toggle([&show] { return show.controls().frozen; }, [&show](bool on) { show.setFrozen(on); }));
    all.add("/poise/bypass", Parameter::toggle([&show] { return show.controls().bypassed; },
                                               [&show](bool on) { show.setBypassed(on); }));
    all.add("/poise/hold", Parameter::button([&show] { show.holdMix(); }));
    all.add("/poise/soundcheck", Parameter::toggle([&show] { return show.controls().soundCheck; },
                                                   [&show](bool on) { show.setSoundCheck(on); }));
    all.add("/poise/template", Parameter::text([&show] { return show.session().mixTemplate.name; },
                                               [&show](const std::string& name) {
                                                   // It throws for any other name, as the network names no files.
                                                   builtInTemplateText(name);
                                                   show.setTemplate(loadTemplate(name));
                                               }));
    all.add("/poise/range", ridingParameter(show, &Riding::rangeDb, rangeLimitsDb));
    all.add("/poise/speed", ridingParameter(show, &Riding::speedDbPerSecond, speedLimitsDbPerSecond));
    all.add("/poise/ceiling", ridingParameter(show, &Riding::ceilingDbfs, ceilingLimitsDbfs));
    for (std::size_t i = 0; i < show.session().tracks.size(); ++i) {
        addChannelSettings(show, i, all);
        addChannelReadings(show, i, all);
    }
    for (std::size_t group = 0; group < groupNames.size(); ++group) addGroup(show, static_cast<Group>(group), all);
    for (std::size_t m = 0; m < show.mixes(); ++m) addMix(show, m, all);
    if (show.hasStream()) addStream(show, all);
    addScenes(show, all);
    return all;
}

} // namespace poise
