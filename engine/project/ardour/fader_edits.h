#pragma once

#include "engine/project/ardour/processors.h"

namespace poise::ardour {

/// Changes a route's fader or its automation. The trim takes what is beyond the fader's range, if it is free to.
void editFader(const SessionXml& session, const Processors& processors, const FaderChange& change,
               const std::string& name, XmlEdits& edits, Warnings& warnings);

} // namespace poise::ardour
