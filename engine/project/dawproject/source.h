#pragma once

#include "engine/project/xml_project.h"

#include <map>
#include <span>

/// The parts of the reader of DAWproject files.
namespace poise::dawproject {

/// A project.xml, with an index of the references between its elements.
class Source : public XmlProject {
public:
    Source(std::string text, std::filesystem::path path);

    /// Null if there is none. Of two elements with one id, the first has it.
    pugi::xml_node elementWithId(std::string_view id) const;

    /// Every <Points> whose target is this parameter, in the file's order.
    std::span<const pugi::xml_node> automationOf(pugi::xml_node parameter) const;

    /// The references to files outside the ZIP file: media, and the states of plug-ins.
    std::span<const pugi::xml_node> externalFiles() const noexcept { return externalFiles_; }

    /// A place or a length on a timeline.
    double time(pugi::xml_node element, const char* attribute, double otherwise = 0.0) const;

    /// A parameter's value or limit, which may be infinite. True is 1, and false is 0.
    double value(pugi::xml_node element, const char* attribute, double otherwise) const;

    // Loops and references let a small file describe any amount of work, so the reader counts what it reads and makes.
    // These throw when that passes a limit.
    void countReading(pugi::xml_node element);
    void countPoints(std::size_t points);
    [[noreturn]] void failAsTooLarge() const;

private:
    void index(pugi::xml_node element);
    void countBytes(std::size_t bytes);

    std::map<std::string_view, pugi::xml_node> byId_;
    std::map<std::string_view, std::vector<pugi::xml_node>> automationByTarget_;
    std::vector<pugi::xml_node> externalFiles_;
    std::size_t countedBytes_ = 0;
};

inline bool isNamed(pugi::xml_node element, std::string_view name) {
    return element.name() == name;
}

/// Empty if the element is null or lacks the attribute.
inline std::string_view textOf(pugi::xml_node element, const char* attribute) {
    return element.attribute(attribute).value();
}

/// An attribute as a name to show: one line, of a bounded length.
std::string labelOf(pugi::xml_node element, const char* attribute = "name");

} // namespace poise::dawproject
