#include "app/live/show_flags.h"

#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise::cli {
namespace {

/// It is asked about each flag that is given, and says whether to take it out.
using FlagFilter = std::function<bool(const std::string& flag)>;

void filterFlag(std::string_view name, std::string& value, const FlagFilter& drops) {
    if (!value.empty() && drops(plainText(fmt::format("{} {}", name, value)))) value.clear();
}

void filterFlag(std::string_view name, std::vector<std::string>& values, const FlagFilter& drops) {
    for (std::string& value : values) filterFlag(name, value, drops);
    std::erase(values, "");
}

void filterFlag(std::string_view name, bool& isGiven, const FlagFilter& drops) {
    isGiven = isGiven && !drops(std::string(name));
}

template <class Value>
void filterFlag(std::string_view name, std::optional<Value>& value, const FlagFilter& drops) {
    if (value && drops(fmt::format("{} {}", name, *value))) value.reset();
}

/// Recovery files hold these names, so they can never change.
void filterShowFlags(LiveFlags& options, const FlagFilter& drops) {
    const auto filter = [&drops](std::string_view name, auto& value) { filterFlag(name, value, drops); };
    filter("--inputs", options.inputs);
    filter("--names", options.names);
    filter("--outputs", options.outputs);
    filter("--master", options.masterDb);
    filter("--monitor", options.monitors);
    filter("--monitor-target", options.monitorTargets);
    filter("--pre-fader", options.preFader);
    filter("--stream", options.stream);
    filter("--stream-outputs", options.streamOutputs);
    filter("--stream-loudness", options.streamLufs);
    filter("--sound-check", options.soundCheck);
    filter("--scene", options.scene);
    filter("--hold", options.holdsMix);
    filter("--link", options.links);
    filter("--invert", options.inverted);
    filter("--high-pass", options.highPass);
    filter("--role", options.song.roles);

    MixingFlags& mixing = options.mixing;
    filter("--template", mixing.mixTemplate);
    filter("--mode", mixing.mode);
    filter("--preset", mixing.preset);
    filter("--chair", mixing.chair);
    filter("--pan", mixing.pans);
    filter("--target", mixing.targets);
    filter("--weight", mixing.weights);
    filter("--max-boost", mixing.mostBoosts);
    filter("--max-cut", mixing.mostCuts);
    filter("--soloist", mixing.soloists);
    filter("--range", mixing.rangeDb);
    filter("--speed", mixing.speedDbPerSecond);
    filter("--ceiling", mixing.ceilingDbfs);
    filter("--look-ahead", mixing.lookAhead);

    ModelFlags& model = options.song.model;
    filter("--model", model.name);
    filter("--field", model.field);
    filter("--global", model.global);
    filter("--quality", model.quality);
    filter("--filter", model.filter);
    filter("--spl", model.dbSpl);
}

} // namespace

std::vector<std::string> showFlagsOf(LiveFlags options) {
    std::vector<std::string> flags;
    filterShowFlags(options, [&flags](const std::string& flag) {
        flags.push_back(flag);
        return false;
    });
    return flags;
}

LiveFlags withoutShowFlags(LiveFlags options, std::span<const std::string> applied) {
    filterShowFlags(options, [applied](const std::string& flag) { return std::ranges::count(applied, flag) > 0; });
    return options;
}

} // namespace poise::cli
