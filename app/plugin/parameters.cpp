#include "app/plugin/parameters.h"

namespace poise {
namespace {

using Parameter = HostParameters::Parameter;

/// Hosts keep a value as a fraction of its range, in single precision. Steps make it come back as it was set.
Parameter* numberParameter(const juce::String& id, const juce::String& name, Limits limits, double first,
                           const char* unit) {
    const juce::NormalisableRange range(static_cast<float>(limits.lowest), static_cast<float>(limits.highest), 0.01F);
    return new juce::AudioParameterFloat({id, 1}, name, range, static_cast<float>(first),
                                         juce::AudioParameterFloatAttributes().withLabel(unit));
}

Parameter* choiceParameter(const juce::String& id, const juce::String& name, const juce::StringArray& choices) {
    return new juce::AudioParameterChoice({id, 1}, name, choices, 0);
}

} // namespace

HostParameters::HostParameters(juce::AudioProcessor& processor)
    : mode(choiceParameter("mode", "Mode", {"Ride", "Speech"})),
      output(choiceParameter("output", "Output", {"Stereo mix", "In place"})),
      freeze(new juce::AudioParameterBool({"freeze", 1}, "Freeze", false)),
      soundCheck(new juce::AudioParameterBool({"sound_check", 1}, "Sound check", false)),
      range(numberParameter("range", "Range", rangeLimitsDb, Riding{}.rangeDb, "dB")),
      speed(numberParameter("speed", "Speed", speedLimitsDbPerSecond, Riding{}.speedDbPerSecond, "dB/s")),
      master(numberParameter("master", "Master", {-48.0, 18.0}, 0.0, "dB")), all_{mode,  output, freeze, soundCheck,
                                                                                  range, speed,  master} {
    for (std::size_t i = 0; i < channels.size(); ++i) {
        const juce::String id = "ch" + juce::String(i + 1) + "_";
        const juce::String name = "Ch " + juce::String(i + 1) + " ";
        Channel& own = channels[i];
        own = {numberParameter(id + "target", name + "target", {-36.0, 36.0}, 0.0, "LU"),
               choiceParameter(id + "state", name + "state", {"Auto", "Manual", "Frozen", "Muted"}),
               numberParameter(id + "gain", name + "gain", {-60.0, 40.0}, 0.0, "dB"),
               numberParameter(id + "pan", name + "pan", {-1.0, 1.0}, 0.0, ""),
               numberParameter(id + "weight", name + "weight", weightLimitsDb, 0.0, "dB")};
        all_.insert(all_.end(), {own.target, own.state, own.gain, own.pan, own.weight});
    }
    loudspeakers = all_.emplace_back(new juce::AudioParameterBool({"loudspeakers", 2}, "Loudspeakers", false));
    for (Parameter* parameter : all_) processor.addParameter(parameter);
}

double HostParameters::valueOf(const Parameter& parameter) noexcept {
    return roundToFaderStep(parameter.convertFrom0to1(parameter.getValue()));
}

void HostParameters::set(Parameter& parameter, double value) {
    parameter.setValueNotifyingHost(parameter.convertTo0to1(static_cast<float>(value)));
}

InsertParameters HostParameters::values() const noexcept {
    const auto isOn = [](const Parameter* parameter) { return parameter->getValue() >= 0.5F; };
    InsertParameters now{isOn(mode) ? MixMode::speech : MixMode::ride,
                         isOn(output),
                         isOn(freeze),
                         isOn(soundCheck),
                         isOn(loudspeakers),
                         valueOf(*range),
                         valueOf(*speed),
                         valueOf(*master)};
    for (std::size_t i = 0; i < channels.size(); ++i) {
        const Channel& own = channels[i];
        now.channels[i] = {valueOf(*own.target), static_cast<ChannelState>(std::lround(valueOf(*own.state))),
                           valueOf(*own.gain), valueOf(*own.pan), valueOf(*own.weight)};
    }
    return now;
}

std::map<std::string, double> HostParameters::byId() const {
    std::map<std::string, double> now;
    for (const Parameter* parameter : all_) now[parameter->paramID.toStdString()] = valueOf(*parameter);
    return now;
}

void HostParameters::restore(const std::map<std::string, double>& values) const {
    for (Parameter* parameter : all_) {
        const auto saved = values.find(parameter->paramID.toStdString());
        set(*parameter,
            saved != values.end() ? saved->second : parameter->convertFrom0to1(parameter->getDefaultValue()));
    }
}

} // namespace poise
