#include "engine/project/unheard.h"

#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace poise {
namespace {

using Kind = Unheard::Kind;

std::string phraseForDevices(std::string_view one, std::string_view several, std::span<const std::string> names) {
    if (names.empty()) return std::string(one);
    return fmt::format("{} ({})", names.size() == 1 ? one : several, fmt::join(names, ", "));
}

std::string phraseForSends(std::span<const std::string> names) {
    if (names.empty()) return "a send";
    return fmt::format("{} to {}", names.size() == 1 ? "a send" : "sends", quotedList(names));
}

} // namespace

std::vector<std::string> phrasesFor(std::span<const Unheard> unheard) {
    std::map<Kind, std::vector<std::string>> namesByKind;
    std::set<std::pair<Kind, std::string>> seen;
    for (const Unheard& each : unheard) {
        std::vector<std::string>& names = namesByKind[each.kind];
        const std::string name = trimmed(plainText(each.name));
        if (!name.empty() && seen.emplace(each.kind, name).second) names.push_back(name);
    }
    std::vector<std::string> phrases;
    for (const auto& [kind, names] : namesByKind) {
        switch (kind) {
        case Kind::plugIn: phrases.push_back(phraseForDevices("a plug-in", "plug-ins", names)); break;
        case Kind::instrument: phrases.push_back(phraseForDevices("an instrument", "instruments", names)); break;
        case Kind::send: phrases.push_back(phraseForSends(names)); break;
        case Kind::stretching: phrases.emplace_back("stretching"); break;
        case Kind::other: std::ranges::copy(names, std::back_inserter(phrases)); break;
        }
    }
    return phrases;
}

std::vector<std::string> phrasesForBus(const ProjectStrip& bus) {
    std::vector<Unheard> effects = bus.unheard;
    std::erase_if(effects,
                  [](const Unheard& each) { return each.kind == Kind::instrument || each.kind == Kind::stretching; });
    std::vector<std::string> phrases = phrasesFor(effects);
    for (std::string& phrase : phrases) phrase += fmt::format(" on \"{}\"", plainText(bus.name));
    return phrases;
}

} // namespace poise
