#include "engine/project/dawproject/source.h"

#include "engine/project/project.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <cmath>

namespace poise::dawproject {

Source::Source(std::string text, std::filesystem::path path) : XmlProject(std::move(text), std::move(path), "Project") {
    index(root());
}

void Source::index(pugi::xml_node element) {
    if (const std::string_view id = textOf(element, "id"); !id.empty()) byId_.emplace(id, element);
    if (isNamed(element, "Points")) {
        automationByTarget_[textOf(element.child("Target"), "parameter")].push_back(element);
        return; // A copy may replace it whole, so nothing within it may be edited as well.
    }
    if (element.attribute("external").as_bool()) externalFiles_.push_back(element);
    for (const pugi::xml_node child : element.children()) index(child);
}

pugi::xml_node Source::elementWithId(std::string_view id) const {
    const auto found = byId_.find(id);
    return found == byId_.end() ? pugi::xml_node() : found->second;
}

std::span<const pugi::xml_node> Source::automationOf(pugi::xml_node parameter) const {
    const std::string_view id = textOf(parameter, "id");
    const auto found = automationByTarget_.find(id);
    if (!parameter || elementWithId(id) != parameter || found == automationByTarget_.end()) return {};
    return found->second;
}

double Source::time(pugi::xml_node element, const char* attribute, double otherwise) const {
    constexpr double latest = 1e7; // Months, in either unit.
    const double found = number(element, attribute, otherwise);
    if (std::abs(found) > latest)
        fail(element, fmt::format("the {} of <{}> is out of range", attribute, element.name()));
    return found;
}

double Source::value(pugi::xml_node element, const char* attribute, double otherwise) const {
    const std::string word = asciiLower(trimmed(textOf(element, attribute)));
    if (word == "true") return 1.0;
    if (word == "false") return 0.0;
    if (word == "inf" || word == "infinity") return HUGE_VAL;
    if (word == "-inf" || word == "-infinity") return -HUGE_VAL;
    return number(element, attribute, otherwise);
}

void Source::countReading(pugi::xml_node element) {
    constexpr std::size_t leastBytes = 100;
    countBytes(std::max(leastBytes, element.type() == pugi::node_element ? tagOf(element).size() : 0));
}

void Source::countPoints(std::size_t points) {
    countBytes(points * sizeof(GainPoint));
}

void Source::countBytes(std::size_t bytes) {
    countedBytes_ += bytes;
    if (countedBytes_ > Project::mostBytes + 2 * text().size()) failAsTooLarge();
}

void Source::failAsTooLarge() const {
    throw InputError(path(), fmt::format("with its loops and shared clips written out, it has more than {} clips, or "
                                         "more than {} MB of clips and automation",
                                         Project::mostClips, Project::mostBytes >> 20U));
}

std::string labelOf(pugi::xml_node element, const char* attribute) {
    constexpr std::size_t mostBytes = 250;
    return plainText(cutToBytes(textOf(element, attribute), mostBytes));
}

} // namespace poise::dawproject
