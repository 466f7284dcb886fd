#include "app/remote/osc_parameters.h"

#include "engine/roles/suggestions.h"

#include <fmt/format.h>

namespace poise {
namespace {

double numberWithin(const OscValue& value, Limits limits) {
    const auto number = numberIn(value);
    if (number && limits.hold(*number)) return *number;
    throw UsageError(fmt::format("expected a number from {} to {}", limits.lowest, limits.highest));
}

OscParameter number(Limits limits, std::function<double()> get, std::function<void(double)> set) {
    return {[get = std::move(get)] { return static_cast<float>(roundToFaderStep(get())); },
            [limits, set = std::move(set)](const OscValue& value) { set(numberWithin(value, limits)); }};
}

OscParameter toggle(std::function<bool()> get, std::function<void(bool)> set) {
    return {[get = std::move(get)] { return get() ? 1 : 0; },
            [set = std::move(set)](const OscValue& value) {
                set(numberWithin(value, {0.0, 1.0}) >= 0.5);
            }};
}

OscParameter word(std::function<std::string_view()> get, std::function<void(const std::string&)> set = {}) {
    OscParameter parameter{[get = std::move(get)] { return std::string(get()); }};
    if (set)
        parameter.set = [set = std::move(set)](const OscValue& value) {
            if (!std::holds_alternative<std::string>(value)) throw UsageError("expected a word");
            set(std::get<std::string>(value));
        };
    return parameter;
}

OscParameter target(Show& show, std::size_t mix, std::size_t channel) {
    return {[&show, mix, channel] { return static_cast<float>(roundToFaderStep(show.targetLu(mix, channel))); },
            [&show, mix, channel](const OscValue& value) {
                if (value == OscValue("default")) return show.setTarget(mix, channel, std::nullopt);
                show.setTarget(mix, channel, numberWithin(value, targetLimitsLu));
            }};
}

OscParameter riding(Show& show, double Riding::*setting, Limits limits) {
    return number(
        limits, [&show, setting] { return show.session().riding.*setting; },
        [&show, setting](double value) {
            Riding changed = show.session().riding;
            changed.*setting = value;
            changed.rangeIsGiven = changed.rangeIsGiven || setting == &Riding::rangeDb;
            show.setRiding(changed);
        });
}

/// How far a fader may ride one way.
OscParameter rideLimit(Show& show, std::size_t channel, double Limits::*side,
                       void (Show::*set)(std::size_t, std::optional<double>)) {
    return {
        [&show, channel, side] { return static_cast<float>(std::abs(show.controls().rideLimitsDb(channel).*side)); },
        [&show, channel, set](const OscValue& value) {
            if (value == OscValue("default")) return (show.*set)(channel, std::nullopt);
            (show.*set)(channel, numberWithin(value, rangeLimitsDb));
        }};
}

const Role& playingRole(const std::string& name) {
    const Role* role = findRole(name);
    if (!role) throw UsageError(unknownRole(name));
    if (role->leftOut) throw UsageError("that role would leave the channel out; mute it instead");
    return *role;
}

std::string channelPath(const Show& show, std::size_t channel) {
    return fmt::format("/ch/{}", show.session().tracks[channel].channel.inputs.front());
}

void addChannel(Show& show, std::size_t i, OscParameters& all) {
    const std::string path = "/poise" + channelPath(show, i);
    const auto track = [&show, i]() -> const Track& { return show.session().tracks[i]; };
    const auto now = [&show, i]() -> const ChannelReading& { return show.readings().channels[i]; };

    all[path + "/role"] = word([track]() -> std::string_view { return track().role->name; },
                               [&show, i](const std::string& name) { show.setRole(i, playingRole(name)); });
    all[path + "/state"] = word([track] { return channelStates.nameOf(track().channel.state); },
                                [&show, i](const std::string& name) { show.setState(i, channelStates.parse(name)); });
    all[path + "/target"] = target(show, 0, i);
    all[path + "/fader"] = number(
        faderLimitsDb, [&show, i] { return show.faderDb(i); }, [&show, i](double db) { show.setFader(i, db); });
    all[path + "/pan"] = number(
        {-1.0, 1.0}, [track] { return track().pan; }, [&show, i](double pan) { show.setPan(i, pan); });
    all[path + "/weight"] = number(
        weightLimitsDb, [track] { return track().channel.weightDb; }, [&show, i](double db) { show.setWeight(i, db); });
    all[path + "/max-boost"] = rideLimit(show, i, &Limits::highest, &Show::setMostBoost);
    all[path + "/max-cut"] = rideLimit(show, i, &Limits::lowest, &Show::setMostCut);
    all[path + "/soloist"] =
        toggle([track] { return track().channel.soloist; }, [&show, i](bool on) { show.setSoloist(i, on); });
    all[path + "/chair"] =
        toggle([track] { return track().channel.chair; }, [&show, i](bool on) { show.setChair(i, on); });
    all[path + "/soundcheck"] = toggle([&show, i] { return show.controls().channels[i].soundCheck; },
                                       [&show, i](bool on) { show.setSoundCheck(i, on); });

    all[path + "/held"] = {[track] { return track().channel.held ? 1 : 0; }};
    all[path + "/howls"] = {[now] { return static_cast<int>(now().howls); }};
    all[path + "/name"] = word([track]() -> std::string_view { return track().name; });
    all[path + "/gate"] = word([now] { return gateStates.nameOf(now().gate); });
    all[path + "/locked"] = {[now] { return now().locked ? 1 : 0; }};
    all[path + "/peak"] = oscReading([now] { return now().peakDbfs; });
    all[path + "/preamp"] = oscReading([now] { return now().preampDb; });
    all[path + "/gain"] = oscReading([now] { return now().appliedDb(); });
    all[path + "/loudness"] = oscReading([now] { return now().loudnessLu.value_or(silenceDb); });
}

void addMix(Show& show, std::size_t m, OscParameters& all) {
    const std::string path = m == 0 ? "/poise/main" : fmt::format("/poise/monitor/{}", m);
    const auto now = [&show, m]() -> const OutputReading& { return show.readings().buses[m]; };
    all[path + "/master"] = number(
        faderLimitsDb, [&show, m] { return show.mix(m).masterDb; }, [&show, m](double db) { show.setMaster(m, db); });
    all[path + "/gain"] = oscReading([now] { return now().masterDb; });
    all[path + "/limiter"] = oscReading([now] { return now().limiterDb; });
    all[path + "/peak"] = oscReading([now] { return now().peakDbfs; });
    if (m == 0) return;
    all[path + "/name"] = word([&show, m]() -> std::string_view { return show.mix(m).name; });
    for (std::size_t i = 0; i < show.session().tracks.size(); ++i)
        all[path + channelPath(show, i) + "/target"] = target(show, m, i);
}

} // namespace

OscParameter oscReading(std::function<double()> get) {
    return {[get = std::move(get)] { return static_cast<float>(std::round(10.0 * get()) / 10.0); }};
}

OscParameters oscParametersOf(Show& show) {
    OscParameters all;
    all["/poise/freeze"] = toggle([&show] { return show.controls().frozen; }, [&show](bool on) { show.setFrozen(on); });
    all["/poise/bypass"] =
        toggle([&show] { return show.controls().bypassed; }, [&show](bool on) { show.setBypassed(on); });
    all["/poise/hold"].set = [&show](const OscValue& value) {
        if (numberIn(value) != 0.0) show.holdMix(); // A button sends 0 when it is let go.
    };
    all["/poise/soundcheck"] =
        toggle([&show] { return show.controls().soundCheck; }, [&show](bool on) { show.setSoundCheck(on); });
    all["/poise/template"] = word([&show]() -> std::string_view { return show.session().mixTemplate.name; },
                                  [&show](const std::string& name) {
                                      builtInTemplateText(name); // Throws for any other: the network names no files.
                                      show.setTemplate(loadTemplate(name));
                                  });
    all["/poise/range"] = riding(show, &Riding::rangeDb, rangeLimitsDb);
    all["/poise/speed"] = riding(show, &Riding::speedDbPerSecond, speedLimitsDbPerSecond);
    all["/poise/ceiling"] = riding(show, &Riding::ceilingDbfs, ceilingLimitsDbfs);
    for (std::size_t i = 0; i < show.session().tracks.size(); ++i) addChannel(show, i, all);
    for (std::size_t m = 0; m < show.mixes(); ++m) addMix(show, m, all);
    return all;
}

} // namespace poise
