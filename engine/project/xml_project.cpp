#include "engine/project/xml_project.h"

#include "engine/project/project.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise {
namespace {

constexpr std::string_view xmlSpace = " \t\r\n";

/// The length of the tag, comment or other markup with which well-formed XML starts.
std::size_t lengthOfMarkup(std::string_view text) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 3> brackets{
        {{"<!--", "-->"}, {"<![CDATA[", "]]>"}, {"<?", "?>"}}};
    for (const auto& [start, end] : brackets)
        if (text.starts_with(start)) return text.find(end, start.size()) + end.size();
    std::size_t at = text.find_first_of("\"'>");
    while (text.at(at) != '>') at = text.find_first_of("\"'>", text.find(text[at], at + 1) + 1);
    return at + 1;
}

struct DepthCheck final : pugi::xml_tree_walker {
    bool for_each(pugi::xml_node& /*node*/) override { return static_cast<std::size_t>(depth()) < Project::mostDepth; }
};

} // namespace

XmlProject::XmlProject(std::string text, std::filesystem::path path, std::string_view rootName)
    : text_(std::move(text)), path_(std::move(path)) {
    if (text_.find('\0') != std::string::npos) throw InputError(path_, "it is not XML in UTF-8");
    const auto parsed = document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed) failAt(parsed.offset, fmt::format("its XML is damaged ({})", parsed.description()));
    if (root().name() != rootName) fail(root(), fmt::format("it does not start with <{}>", rootName));
    if (DepthCheck check; !document_.traverse(check))
        throw InputError(path_, fmt::format("its XML is nested more than {} deep", Project::mostDepth));
}

void XmlProject::failAt(std::ptrdiff_t offset, std::string_view cause) const {
    const auto line = std::ranges::count(text().substr(0, static_cast<std::size_t>(offset)), '\n') + 1;
    throw InputError(path_, fmt::format("line {}: {}", line, plainText(cause)));
}

void XmlProject::fail(pugi::xml_node element, std::string_view cause) const {
    failAt(std::max<std::ptrdiff_t>(element.offset_debug(), 0), cause);
}

double XmlProject::number(pugi::xml_node element, const char* attribute, double otherwise) const {
    const pugi::xml_attribute found = element.attribute(attribute);
    if (!found) return otherwise;
    const auto value = parseNumber(trimmed(found.value()));
    if (!value) fail(element, fmt::format("the {} of <{}> is not a number", attribute, element.name()));
    return *value;
}

std::string_view XmlProject::tagOf(pugi::xml_node element) const {
    const std::string_view rest = text().substr(static_cast<std::size_t>(element.offset_debug()) - 1);
    return rest.substr(0, lengthOfMarkup(rest));
}

std::string_view XmlProject::placeOf(pugi::xml_node element) const {
    const std::string_view rest = text().substr(static_cast<std::size_t>(element.offset_debug()) - 1);
    std::size_t end = 0;
    for (int depth = 0; end == 0 || depth > 0;) {
        const std::size_t start = rest.find('<', end);
        const std::string_view markup = rest.substr(start, lengthOfMarkup(rest.substr(start)));
        if (markup[1] == '/')
            --depth;
        else if (markup[1] != '!' && markup[1] != '?' && !markup.ends_with("/>"))
            ++depth;
        end = start + markup.size();
    }
    return rest.substr(0, end);
}

void XmlEdits::setAttribute(pugi::xml_node element, std::string_view name, std::string_view value) {
    const std::string_view tag = xml_.tagOf(element);
    std::size_t end = 1 + std::string_view(element.name()).size();
    for (const pugi::xml_attribute attribute : element.attributes()) {
        const std::size_t quote = tag.find_first_of("\"'", end);
        end = tag.find(tag[quote], quote + 1) + 1;
        if (attribute.name() == name) return edits_.replace(tag.substr(quote + 1, end - quote - 2), xmlText(value));
    }
    edits_.replace(tag.substr(end, 0), fmt::format(R"( {}="{}")", name, xmlText(value)));
}

std::string XmlEdits::indented(std::string_view lines, pugi::xml_node like, std::string_view more) const {
    const std::string lineStart = fmt::format("\n{}{}", edits_.indentAt(xml_.tagOf(like)), more);
    std::string text;
    for (const char c : lines) text += c == '\n' ? std::string_view(lineStart) : std::string_view(&c, 1);
    return text;
}

void XmlEdits::replace(pugi::xml_node element, std::string_view lines) {
    edits_.replace(xml_.placeOf(element), indented(lines, element));
}

void XmlEdits::insertBefore(pugi::xml_node element, std::string_view lines) {
    edits_.replace(xml_.tagOf(element).substr(0, 0), indented(fmt::format("{}\n", lines), element));
}

void XmlEdits::insertAfter(pugi::xml_node element, std::string_view lines) {
    const std::string_view place = xml_.placeOf(element);
    edits_.replace(place.substr(place.size()), indented(fmt::format("\n{}", lines), element));
}

void XmlEdits::append(pugi::xml_node parent, std::string_view lines) {
    const std::string children = indented(fmt::format("\n{}", lines), parent, "  ");
    const std::string_view place = xml_.placeOf(parent);
    if (place.ends_with("/>")) return setContent(parent, children + indented("\n", parent));
    edits_.replace(place.substr(place.find_last_not_of(xmlSpace, place.rfind('<') - 1) + 1, 0), children);
}

void XmlEdits::setContent(pugi::xml_node element, std::string_view content) {
    const std::string_view place = xml_.placeOf(element);
    const std::size_t start = xml_.tagOf(element).size();
    if (place.ends_with("/>"))
        edits_.replace(place.substr(start - 2), fmt::format(">{}</{}>", content, element.name()));
    else
        edits_.replace(place.substr(start, place.rfind('<') - start), content);
}

std::string xmlText(std::string_view text) {
    std::string escaped;
    for (const char c : plainText(text)) {
        if (std::string_view("&<>\"'").find(c) == std::string_view::npos)
            escaped += c;
        else
            escaped += fmt::format("&#{};", static_cast<int>(c));
    }
    return escaped;
}

} // namespace poise
