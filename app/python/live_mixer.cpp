#include "app/python/live_mixer.h"

#include "app/python/calls.h"
#include "app/python/settings.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>

namespace poise::python {
namespace {

/// Without the GIL, any number of Python's threads could be in the mixer at once.
struct LockedMixer {
    explicit LockedMixer(const LiveSettings& settings) : mixer(callBriefly([&] { return LiveMixer(settings); })) {}

    LiveMixer mixer;
    std::mutex mutex;
};

template <class Result, class... Arguments, class Method>
auto lockedCall(Method method) {
    return [method](LockedMixer& self, Arguments... arguments) -> Result {
        return callBriefly([&] {
            const std::scoped_lock lock(self.mutex);
            return (self.mixer.*method)(arguments...);
        });
    };
}

template <class Result, class... Arguments>
auto locked(Result (LiveMixer::*method)(Arguments...)) {
    return lockedCall<Result, Arguments...>(method);
}

template <class Result>
auto locked(Result (LiveMixer::*method)() const) {
    return lockedCall<Result>(method);
}

void construct(LockedMixer* self, const std::vector<std::pair<std::string, std::size_t>>& channels,
               const std::filesystem::path& session, int sampleRateHz, const nb::dict& options) {
    auto settings = settingsOf<LiveSettings>({"LiveMixer", options});
    for (const auto& [name, inputs] : channels) settings.channels.push_back({name, inputs});
    settings.session = session;
    settings.sampleRateHz = sampleRateHz;
    settings.realTime = false;
    new (self) LockedMixer(settings);
}

nb::object process(LockedMixer& self, const Samples& block) {
    const AudioView view = viewOf(block, 0);
    InterleavedAudio mixed = callOn(view, [&](const OnProgress& onProgress) {
        const std::scoped_lock lock(self.mutex);
        return self.mixer.process(view, onProgress);
    });
    return arrayOf(std::move(mixed.samples), {view.frames, mixed.channels});
}

} // namespace

void addLiveMixer(nb::module_& module) {
    nb::class_<LockedMixer>(module, "LiveMixer")
        .def("__init__", construct)
        .def("process", process)
        .def("inputs", locked(&LiveMixer::inputs))
        .def("outputs", locked(&LiveMixer::outputs))
        .def("latency_frames", locked(&LiveMixer::latencyFrames))
        .def("stream_latency_frames", locked(&LiveMixer::streamLatencyFrames))
        .def("tracks", locked(&LiveMixer::tracks))
        .def("gains_db", locked(&LiveMixer::gainsDb))
        .def("set_target", locked(&LiveMixer::setTarget), nb::arg(), nb::arg().none())
        .def("set_fader", locked(&LiveMixer::setFader))
        .def("set_pan", locked(&LiveMixer::setPan))
        .def("set_state", locked(&LiveMixer::setState))
        .def("set_master", locked(&LiveMixer::setMaster))
        .def("set_stream_loudness", locked(&LiveMixer::setStreamLoudness))
        .def("set_high_pass", locked(&LiveMixer::setHighPass), nb::arg(), nb::arg().none())
        .def("set_inverted", locked(&LiveMixer::setInverted))
        .def("set_link", locked(&LiveMixer::setLink))
        .def("set_group_fader", locked(&LiveMixer::setGroupFader))
        .def("set_group_muted", locked(&LiveMixer::setGroupMuted))
        .def("scenes", locked(&LiveMixer::scenes))
        .def("store_scene", locked(&LiveMixer::storeScene))
        .def("recall_scene", locked(&LiveMixer::recallScene))
        .def("is_frozen", locked(&LiveMixer::isFrozen))
        .def("set_frozen", locked(&LiveMixer::setFrozen))
        .def("is_sound_check", locked(&LiveMixer::isSoundCheck))
        .def("set_sound_check", locked(&LiveMixer::setSoundCheck))
        .def("take_warnings", [](LockedMixer& self) { return textsOf(locked(&LiveMixer::takeWarnings)(self)); })
        .def("json", locked(&LiveMixer::json))
        .def("save", locked(&LiveMixer::save));
}

} // namespace poise::python
