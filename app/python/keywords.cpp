#include "app/python/keywords.h"

namespace poise::python {

nb::object Keywords::take(const char* name) {
    known_.append(name);
    return given_.contains(name) ? nb::object(given_[name]) : nb::none();
}

void Keywords::requireNoOthers() const {
    for (const auto& item : given_) {
        if (PySequence_Contains(known_.ptr(), item.first.ptr()) == 1) continue;
        const nb::object near = nb::module_::import_("difflib").attr("get_close_matches")(item.first, known_, 1);
        const nb::str advice = nb::len(near) == 0 ? nb::str("") : nb::str("; did you mean {!r}?").format(near[0]);
        throw nb::type_error(nb::str("{}() has no option {!r}{}").format(function_, item.first, advice).c_str());
    }
}

void Keywords::refuse(const char* name, const char* expected, nb::handle value) const {
    throw nb::type_error(
        nb::str("in {}(), {} takes {}, not {!r:.80}").format(function_, name, expected, value).c_str());
}

void Keywords::convert(const char* name, nb::handle value, bool& setting) const {
    if (!nb::isinstance<nb::bool_>(value) && !nb::isinstance(value, nb::module_::import_("numpy").attr("bool_")))
        refuse(name, "True or False", value);
    setting = static_cast<bool>(nb::bool_(value));
}

void Keywords::convert(const char* name, nb::handle value, double& setting) const {
    if (nb::isinstance<nb::bool_>(value) || !nb::try_cast(value, setting)) refuse(name, "a number", value);
}

void Keywords::convert(const char* name, nb::handle value, std::size_t& setting) const {
    constexpr std::size_t most = 1024;
    if (!nb::try_cast(value, setting) || setting > most) refuse(name, "a whole number from 0 to 1024", value);
}

void Keywords::convert(const char* name, nb::handle value, std::string& setting) const {
    if (!nb::try_cast(value, setting)) refuse(name, "a string", value);
}

void Keywords::convert(const char* name, nb::handle value, std::filesystem::path& setting) const {
    if (!nb::try_cast(value, setting)) refuse(name, "a path", value);
}

void Keywords::convert(const char* name, nb::handle value, std::map<std::string, std::string>& setting) const {
    for (const auto& [key, text] : itemsOf(name, value)) convert(name, text, setting[key]);
}

std::vector<std::pair<std::string, nb::object>> Keywords::itemsOf(const char* name, nb::handle mapping) const {
    if (!nb::hasattr(mapping, "items")) refuse(name, "a dict, with names as its keys", mapping);
    std::vector<std::pair<std::string, nb::object>> items;
    for (const nb::handle item : mapping.attr("items")()) convert(name, item[0], items.emplace_back("", item[1]).first);
    return items;
}

nb::list Keywords::listOf(nb::handle oneOrSeveral) {
    const bool several = nb::isinstance<nb::list>(oneOrSeveral) || nb::isinstance<nb::tuple>(oneOrSeveral) ||
                         nb::isinstance<nb::set>(oneOrSeveral);
    return several ? nb::list(oneOrSeveral) : nb::list(nb::make_tuple(oneOrSeveral));
}

} // namespace poise::python
