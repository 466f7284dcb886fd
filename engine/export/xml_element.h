#pragma once

#include <pugixml.hpp>

#include <string>
#include <utility>

namespace poise {

using XmlAttributes = std::initializer_list<std::pair<const char*, std::string>>;

inline pugi::xml_node addElement(pugi::xml_node parent, const char* name, XmlAttributes attributes = {}) {
    pugi::xml_node element = parent.append_child(name);
    for (const auto& [key, value] : attributes) element.append_attribute(key) = value.c_str();
    return element;
}

} // namespace poise
