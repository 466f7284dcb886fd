#pragma once

#include "engine/io/text/json_document.h"
#include "engine/listening/protocol.h"

/// A protocol has the same keys in a plan and in a manifest.
namespace poise::listening {

/// What a protocol must fit.
struct TrialsOutline {
    std::vector<std::string> names;
    std::set<Purpose> purposes;
    std::size_t pages = 0;
};

std::vector<std::string> protocolKeys(Method method);

Protocol readProtocol(const Field& root, Method method, const TrialsOutline& trials);

/// With each default that was used, and all the words of the pages.
void writeProtocol(const Protocol& protocol, Method method, Json& root);

Json scaleJson(const Scale& scale);
Json questionJson(const Question& question);

/// Fit to show, and not empty.
std::string nameIn(const Field& field);

} // namespace poise::listening
