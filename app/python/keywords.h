#pragma once

#include "app/python/values.h"

#include <nanobind/stl/map.h>
#include <nanobind/stl/vector.h>

namespace poise::python {

/// Reads the keyword arguments of one call. One that is absent or None leaves its setting as it is. A wrong type, or a
/// keyword that nothing has read, raises a `TypeError` that names it.
class Keywords {
public:
    Keywords(const char* function, nb::dict given) : function_(function), given_(std::move(given)) {}

    /// For a keyword that takes several forms. It is None if it is absent.
    nb::object take(const char* name);

    template <class Setting>
    void read(const char* name, Setting& setting) {
        if (const nb::object value = take(name); !value.is_none()) convert(name, value, setting);
    }

    /// Call it when all have been read.
    void requireNoOthers() const;

    [[noreturn]] void refuse(const char* name, const char* expected, nb::handle value) const;

    void convert(const char* name, nb::handle value, bool& setting) const;
    void convert(const char* name, nb::handle value, double& setting) const;
    void convert(const char* name, nb::handle value, std::size_t& setting) const;
    void convert(const char* name, nb::handle value, std::string& setting) const;
    void convert(const char* name, nb::handle value, std::filesystem::path& setting) const;
    void convert(const char* name, nb::handle value, std::map<std::string, std::string>& setting) const;

    template <class Value>
    void convert(const char* name, nb::handle value, std::optional<Value>& setting) const {
        convert(name, value, setting.emplace());
    }

    /// A flag that may be repeated takes a list, or one value by itself.
    template <class Value>
    void convert(const char* name, nb::handle value, std::vector<Value>& setting) const {
        for (const nb::handle each : listOf(value)) convert(name, each, setting.emplace_back());
    }

    /// The keys and values of a mapping, in its order.
    std::vector<std::pair<std::string, nb::object>> itemsOf(const char* name, nb::handle mapping) const;

    static nb::list listOf(nb::handle oneOrSeveral);

private:
    const char* function_;
    nb::dict given_;
    nb::list known_;
};

} // namespace poise::python
