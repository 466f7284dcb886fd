#pragma once

#include "app/python/keywords.h"

#include <poise/gain.h>
#include <poise/live.h>
#include <poise/measure.h>

/// The library's settings, from keywords that have the names of the flags. poise/_options.py gives their types.
namespace poise::python {

void read(Keywords& keywords, MeasureSettings& settings);
void read(Keywords& keywords, MatchSettings& settings);
void read(Keywords& keywords, DelimitSettings& settings);
void read(Keywords& keywords, MixSettings& settings);
void read(Keywords& keywords, BalanceSettings& settings);
void read(Keywords& keywords, LiveSettings& settings);

template <class Settings>
Settings settingsOf(Keywords keywords) {
    Settings settings;
    read(keywords, settings);
    keywords.requireNoOthers();
    return settings;
}

} // namespace poise::python
