#pragma once

#include "app/plugin/insert.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace poise {

/// The plug-in's parameters. Hosts know them by their ids and their order, so neither may ever change, and new ones go
/// at the end.
struct HostParameters {
    using Parameter = juce::RangedAudioParameter;

    struct Channel {
        Parameter *target, *state, *gain, *pan, *weight;
    };

    /// Adds them to the processor, which owns them.
    explicit HostParameters(juce::AudioProcessor& processor);

    /// Any thread.
    InsertParameters values() const noexcept;

    std::map<std::string, double> byId() const;

    /// Those that are not given go to their defaults.
    void restore(const std::map<std::string, double>& values) const;

    static double valueOf(const Parameter& parameter) noexcept;
    static void set(Parameter& parameter, double value);

    Parameter *mode, *output, *freeze, *soundCheck, *range, *speed, *master;
    std::array<Channel, insertChannels> channels{};
    Parameter* loudspeakers = nullptr;

private:
    std::vector<Parameter*> all_;
};

} // namespace poise
