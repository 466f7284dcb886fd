#pragma once

#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/string.h>
#include <poise/audio.h>

/// Audio and text, between Python and the library. No samples are copied either way.
namespace poise::python {

namespace nb = nanobind;

/// Frames by channels, of float32 or float64.
using Samples = nb::ndarray<nb::ro, nb::ndim<2>, nb::device::cpu>;

AudioView viewOf(const Samples& samples, int sampleRateHz);

/// Reads inputs, each of which is a path or a tuple of a name, an array and a sample rate. It keeps the arrays alive.
class InputReader {
public:
    PathOrAudio input(nb::handle given);
    std::vector<PathOrAudio> inputs(const nb::list& given);

private:
    std::vector<Samples> arrays_;
};

/// An array that owns the values.
template <class Value>
nb::object arrayOf(std::vector<Value> values, std::initializer_list<std::size_t> shape) {
    auto kept = std::make_unique<std::vector<Value>>(std::move(values));
    const nb::capsule owner(kept.get(), [](void* all) noexcept { delete static_cast<std::vector<Value>*>(all); });
    return nb::cast(nb::ndarray<nb::numpy, Value>(kept.release()->data(), shape, owner));
}

nb::object arrayOf(std::vector<double> values);

/// The array and its sample rate. As with soundfile, mono has one dimension.
nb::tuple soundOf(InterleavedAudio audio);
nb::list soundsOf(std::vector<InterleavedAudio> sounds);

/// A message may hold a file name that is not UTF-8.
nb::str textOf(std::string_view text);
nb::list textsOf(const std::vector<std::string>& texts);

} // namespace poise::python
