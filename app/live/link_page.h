#pragma once

#include "app/live/terminal.h"
#include "app/web/show/web_remote.h"

/// A link to the web page, as a terminal shows it.
namespace poise::cli {

/// Such as "the page of the monitor Vox".
std::string pageName(const WebLink& link);

/// False for a link to loopback, which a phone cannot follow.
bool isForPhones(const WebLink& link);

/// A QR code, with two modules to a character and a quiet zone. It sets its own colours, so that it is dark on light
/// on any terminal.
std::vector<std::string> qrCodeLines(const std::string& url);

/// The code with the `notes` beside it, and the link under it. They fit the screen.
std::vector<std::string> linkPageLines(const WebLink& link, const std::vector<std::string>& notes, ScreenSize screen);

} // namespace poise::cli
