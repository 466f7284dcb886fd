#pragma once

#include "engine/io/text/json_document.h"
#include "engine/listening/protocol.h"

/// The words on a test's pages. assets/listen/texts.json has the English ones, in groups by where they are shown.
namespace poise::listening {

/// By key, every text that this test can show.
Json pageTexts(const Protocol& protocol, Method method);

/// Refuses a plan's "texts" if one has an unknown key, or a placeholder that the page would not fill.
void checkTexts(const Field& texts, Method method);

} // namespace poise::listening
