#include "app/python/values.h"

namespace poise::python {

AudioView viewOf(const Samples& samples, int sampleRateHz) {
    AudioView view{{}, samples.shape(0), samples.shape(1), sampleRateHz, samples.stride(0), samples.stride(1)};
    if (samples.dtype() == nb::dtype<float>())
        view.samples = static_cast<const float*>(samples.data());
    else if (samples.dtype() == nb::dtype<double>())
        view.samples = static_cast<const double*>(samples.data());
    else
        throw nb::type_error("the samples must be float32 or float64");
    return view;
}

PathOrAudio InputReader::input(nb::handle given) {
    if (!nb::isinstance<nb::tuple>(given)) return nb::cast<std::filesystem::path>(given);
    const Samples& samples = arrays_.emplace_back(nb::cast<Samples>(given[1], false));
    return NamedAudio{nb::cast<std::string>(given[0]), viewOf(samples, nb::cast<int>(given[2]))};
}

std::vector<PathOrAudio> InputReader::inputs(const nb::list& given) {
    std::vector<PathOrAudio> all;
    for (const nb::handle each : given) all.push_back(input(each));
    return all;
}

nb::object arrayOf(std::vector<double> values) {
    const std::size_t count = values.size();
    return arrayOf(std::move(values), {count});
}

nb::tuple soundOf(InterleavedAudio audio) {
    const std::size_t frames = audio.view().frames;
    return nb::make_tuple(audio.channels == 1 ? arrayOf(std::move(audio.samples), {frames})
                                              : arrayOf(std::move(audio.samples), {frames, audio.channels}),
                          audio.sampleRateHz);
}

nb::list soundsOf(std::vector<InterleavedAudio> sounds) {
    nb::list all;
    for (InterleavedAudio& audio : sounds) all.append(soundOf(std::move(audio)));
    return all;
}

nb::str textOf(std::string_view text) {
    return nb::str(nb::bytes(text.data(), text.size()).attr("decode")("utf-8", "replace"));
}

nb::list textsOf(const std::vector<std::string>& texts) {
    nb::list all;
    for (const std::string& text : texts) all.append(textOf(text));
    return all;
}

} // namespace poise::python
