#pragma once

#include <nanobind/nanobind.h>

namespace poise::python {

/// Adds the class that poise/_live.py wraps.
void addLiveMixer(nanobind::module_& module);

} // namespace poise::python
