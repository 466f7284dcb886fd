// The extension module poise._core. It sees only the installed headers. The package beside it checks the arrays, and
// makes results of the JSON. poise/_core.pyi gives the types.

#include "app/python/calls.h"
#include "app/python/live_mixer.h"
#include "app/python/settings.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>

namespace poise::python {
namespace {

/// `work(settings)`, which Ctrl-C can end.
template <class Settings, class Work>
auto runWith(Settings& settings, const Work& work) {
    return callInterruptibly([&](const OnProgress& onProgress) {
        settings.onProgress = onProgress;
        return work();
    });
}

nb::tuple readFile(const std::filesystem::path& path) {
    DecodedFile file = callInterruptibly([&](const OnProgress& onProgress) { return readAudio(path, onProgress); });
    return nb::make_tuple(soundOf(std::move(file.audio)), textsOf(file.warnings));
}

nb::dict arraysOf(SoundReading reading) {
    const std::size_t frames = reading.timesSeconds.size();
    const std::size_t places = reading.patternHz.size();
    nb::dict arrays;
    arrays["time_s"] = arrayOf(std::move(reading.timesSeconds));
    arrays["instantaneous"] = arrayOf(std::move(reading.instantaneous));
    arrays["short_term"] = arrayOf(std::move(reading.shortTerm));
    arrays["long_term"] = arrayOf(std::move(reading.longTerm));
    arrays["running_global"] = arrayOf(std::move(reading.runningGlobal));
    arrays["frequency_hz"] = arrayOf(std::move(reading.patternHz));
    arrays["specific_loudness"] = arrayOf(std::move(reading.specificLoudness), {frames, 2, places});
    return arrays;
}

nb::tuple measure(const nb::list& given, const nb::dict& options) {
    auto settings = settingsOf<MeasureSettings>({"measure", options});
    InputReader reader;
    const auto inputs = reader.inputs(given);
    MeasuredSounds measured = runWith(settings, [&] { return measureSounds(inputs, settings); });
    nb::list sounds;
    for (MeasuredSound& sound : measured.sounds) {
        nb::list models;
        for (SoundReading& reading : sound.models) models.append(arraysOf(std::move(reading)));
        sounds.append(nb::make_tuple(sound.json, models));
    }
    return nb::make_tuple(sounds, textsOf(measured.warnings));
}

/// Each part is the fields of a `SpectrumPart`.
using PartFields = std::tuple<std::string, double, double, double, std::string>;

nb::tuple spectra(const std::vector<std::vector<PartFields>>& given, const std::string& model,
                  const std::string& field) {
    std::vector<std::vector<SpectrumPart>> sounds;
    for (const auto& parts : given) {
        sounds.emplace_back();
        for (const auto& [kind, hz, dbSpl, highHz, ear] : parts)
            sounds.back().push_back({kind, hz, dbSpl, highHz, ear});
    }
    const MeasuredSpectra measured = callBriefly([&] { return measureSpectra(sounds, {model, field}); });
    nb::list texts;
    for (const MeasuredSpectrum& sound : measured.sounds) texts.append(sound.json);
    return nb::make_tuple(texts, textsOf(measured.warnings));
}

nb::tuple blocks(const Samples& samples, int sampleRateHz, const std::string& model, const std::string& filter,
                 double gainDb, double blockSeconds, double overlap, double silenceAfterSeconds) {
    const AudioView view = viewOf(samples, sampleRateHz);
    BlockLoudness loudness = callOn(view, [&](const OnProgress& onProgress) {
        return measureBlocks(view, {model, filter, blockSeconds, overlap, gainDb, silenceAfterSeconds, onProgress});
    });
    return nb::make_tuple(loudness.integratedLufs, loudness.blocksLufs, textsOf(loudness.warnings));
}

/// The stems of a mix, with the arrays that they are made from.
struct Stems {
    decltype(MixedAudio::renderStem) render;
    InputReader arrays;
};

nb::tuple mix(const nb::list& given, const nb::dict& options) {
    Keywords keywords("mix", options);
    std::filesystem::path output;
    keywords.read("output", output);
    auto settings = settingsOf<MixSettings>(keywords);
    InputReader reader;
    const auto inputs = reader.inputs(given);
    MixedAudio mixed = runWith(settings, [&] { return mixAudio(inputs, settings, output); });
    return nb::make_tuple(mixed.summary.json, soundOf(std::move(mixed.audio)),
                          Stems{std::move(mixed.renderStem), std::move(reader)});
}

nb::tuple renderStem(const Stems& stems, const std::vector<std::size_t>& tracks) {
    return soundOf(callInterruptibly([&](const OnProgress& onProgress) { return stems.render(tracks, onProgress); }));
}

std::string balance(const nb::list& given, const nb::dict& options) {
    auto settings = settingsOf<BalanceSettings>({"balance", options});
    InputReader reader;
    const auto inputs = reader.inputs(given);
    return runWith(settings, [&] { return describeBalance(inputs, settings); }).json;
}

nb::tuple match(const nb::list& given, nb::handle goal, const nb::dict& options) {
    auto settings = settingsOf<MatchSettings>({"match", options});
    InputReader reader;
    const auto inputs = reader.inputs(given);
    if (nb::isinstance<nb::float_>(goal))
        settings.meanLufs = nb::cast<double>(goal);
    else if (!goal.is_none())
        settings.like = reader.input(goal);
    MatchedAudio matched = runWith(settings, [&] { return matchLoudness(inputs, settings); });
    return nb::make_tuple(matched.json, soundsOf(std::move(matched.sounds)));
}

nb::tuple delimit(nb::handle given, const nb::list& stems, const nb::dict& options) {
    auto settings = settingsOf<DelimitSettings>({"delimit", options});
    InputReader reader;
    const PathOrAudio input = reader.input(given);
    for (const PathOrAudio& stem : reader.inputs(stems)) settings.stems.push_back(std::get<NamedAudio>(stem));
    DelimitedAudio restored = runWith(settings, [&] { return delimitSound(input, settings); });
    return nb::make_tuple(restored.json, soundOf(std::move(restored.audio)), soundsOf(std::move(restored.stems)));
}

nb::list roles(const std::vector<std::string>& names) {
    nb::list all;
    for (const NamedRole& each : callBriefly([&] { return readRoles(names); }))
        all.append(nb::make_tuple(each.role, each.group, each.leftOut));
    return all;
}

void translateError(const std::exception_ptr& error, void* /*payload*/) {
    const auto raise = [](const char* type, const char* message) {
        PyErr_SetObject(nb::module_::import_("poise._errors").attr(type).ptr(), textOf(message).ptr());
    };
    try {
        std::rethrow_exception(error);
    } catch (const BadUsage& usage) {
        raise("UsageError", usage.what());
    } catch (const BadInput& input) {
        raise("InputError", input.what());
    }
}

} // namespace
} // namespace poise::python

NB_MODULE(_core, module) {
    using namespace poise::python;
    nb::set_leak_warnings(false); // A mix that a script still holds when it ends is no leak.
    nb::register_exception_translator(translateError);
    Py_AtExit(endCallsForExit);
    module.attr("version") = POISE_VERSION;
    module.def("pause_calls", pauseCallsForFork);
    module.def("resume_calls", resumeCallsAfterFork);
    module.def("read", readFile);
    module.def("measure", measure);
    module.def("spectra", spectra);
    module.def("blocks", blocks);
    module.def("mix", mix);
    module.def("balance", balance);
    module.def("match", match, nb::arg(), nb::arg().none(), nb::arg());
    module.def("delimit", delimit);
    module.def("roles", roles);
    nb::class_<Stems>(module, "Stems").def("render", renderStem);
    addLiveMixer(module);
}
