#include "engine/project/ardour/session_xml.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise::ardour {
namespace {

double formatVersionOf(const XmlProject& xml) {
    // Earlier versions are written like "2.0.0".
    const auto version = parseNumber(xml.root().attribute("version").value());
    if (!version || *version < 3000)
        throw InputError(xml.path(),
                         "it is older than the release of Ardour 3; open it in a newer Ardour, and save it there");
    return *version;
}

} // namespace

SessionXml::SessionXml(std::string text, std::filesystem::path path)
    : XmlProject(std::move(text), std::move(path), "Session"), formatVersion_(formatVersionOf(*this)),
      timeline_(*this, formatVersion_) {}

pugi::xml_node SessionXml::option(const char* name) const {
    return root().child("Config").find_child_by_attribute("Option", "name", name);
}

Time SessionXml::timeIn(pugi::xml_node element, std::string_view text) const {
    const auto time = timeline_.parse(text);
    if (!time) fail(element, fmt::format("\"{}\" in <{}> is not a time", text.substr(0, 40), element.name()));
    return *time;
}

void PointBudget::spend(std::size_t points) {
    spent_ += points;
    if (spent_ > mostPoints)
        throw InputError(xml_.path(), fmt::format("its regions, fades and automation come to more than the {} million "
                                                  "points that Poise reads",
                                                  mostPoints / 1'000'000));
}

bool hasFlag(pugi::xml_attribute list, std::string_view flag) {
    return std::ranges::count(splitAt(",", list.value()), flag) > 0;
}

pugi::xml_node controlOf(pugi::xml_node owner, const char* name) {
    return owner.find_child_by_attribute("Controllable", "name", name);
}

} // namespace poise::ardour
