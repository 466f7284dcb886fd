#pragma once

#include "engine/project/text_edits.h"

#include <pugixml.hpp>

#include <filesystem>

namespace poise {

/// A project's XML, with the text that it was parsed from. Faults are `InputError`s that name the file and the line.
class XmlProject {
public:
    /// The text must be UTF-8, and no deeper than `Project::mostDepth`. No entity is defined or fetched.
    XmlProject(std::string text, std::filesystem::path path, std::string_view rootName);

    pugi::xml_node root() const { return document_.document_element(); }
    std::string_view text() const noexcept { return text_; }
    const std::filesystem::path& path() const noexcept { return path_; }

    [[noreturn]] void fail(pugi::xml_node element, std::string_view cause) const;

    /// A finite number, or `otherwise` if the element is null or lacks the attribute.
    double number(pugi::xml_node element, const char* attribute, double otherwise) const;

    /// Where an element lies in the text, from its "<" to the end of its closing tag.
    std::string_view placeOf(pugi::xml_node element) const;
    /// The same for its opening tag alone.
    std::string_view tagOf(pugi::xml_node element) const;

private:
    [[noreturn]] void failAt(std::ptrdiff_t offset, std::string_view cause) const;

    std::string text_;
    std::filesystem::path path_;
    pugi::xml_document document_;
};

/// Changes to a project's XML that leave every other byte as it was. New XML is given as lines, each of which gets the
/// indent of its place.
class XmlEdits {
public:
    explicit XmlEdits(const XmlProject& xml) : xml_(xml), edits_(xml.text()) {}

    /// It is added if the element lacks it. The value is plain text.
    void setAttribute(pugi::xml_node element, std::string_view name, std::string_view value);

    void replace(pugi::xml_node element, std::string_view lines);
    void insertBefore(pugi::xml_node element, std::string_view lines);
    void insertAfter(pugi::xml_node element, std::string_view lines);
    /// After its other children. Call it at most once for an element that has no closing tag.
    void append(pugi::xml_node parent, std::string_view lines);
    /// Replaces all that lies between its tags with this XML, as it is.
    void setContent(pugi::xml_node element, std::string_view content);

    std::string result() const { return edits_.result(); }

private:
    std::string indented(std::string_view lines, pugi::xml_node like, std::string_view more = {}) const;

    const XmlProject& xml_;
    TextEdits edits_;
};

/// Text as it may stand in an attribute or an element.
std::string xmlText(std::string_view text);

} // namespace poise
