#pragma once

#include "engine/support/limits.h"

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <variant>

namespace poise {

/// A switch is 0 or 1.
using ParameterValue = std::variant<int, float, std::string>;

/// Empty for text, NaN and infinity.
std::optional<double> numberIn(const ParameterValue& value) noexcept;

/// A setting, a reading or a command.
struct Parameter {
    using Getter = std::function<ParameterValue()>;
    using Setter = std::function<void(const ParameterValue&)>;

    Getter get{};                   ///< Empty for a command.
    Setter set{};                   ///< Empty for a reading. It throws if the value will not do.
    std::optional<Limits> limits{}; ///< Of a setting that is a number.

    static Parameter number(Limits limits, std::function<double()> get, std::function<void(double)> set);

    /// A number that also takes the word "default", which `set` gets as an empty value.
    static Parameter numberOrDefault(Limits limits, std::function<double()> get,
                                     std::function<void(std::optional<double>)> set);

    /// A reading to a tenth, so that a change is sent only if it could be seen.
    static Parameter level(std::function<double()> get);

    // With no `set`, each is a reading.
    static Parameter toggle(std::function<bool()> get, std::function<void(bool)> set = {});
    static Parameter text(std::function<std::string()> get, std::function<void(const std::string&)> set = {});

    /// It passes over a value of 0, which a button sends when it is let go.
    static Parameter button(std::function<void()> press);
};

/// The parameters of a show, by their OSC addresses. OSC, the web page, the terminal and the app all work a show
/// through this one table, on the show's own thread. docs/osc.md lists the addresses.
class ParameterTable {
public:
    using Entries = std::map<std::string, Parameter, std::less<>>;

    void add(const std::string& address, Parameter parameter) { entries_[address] = std::move(parameter); }
    const Entries& entries() const noexcept { return entries_; }

    // These throw a `UsageError` for an unknown address, or for what the parameter cannot do.
    const Parameter& at(std::string_view address) const;
    ParameterValue get(std::string_view address) const;
    double number(std::string_view address) const { return numberIn(get(address)).value_or(0.0); }
    bool isOn(std::string_view address) const { return number(address) != 0.0; }
    std::string text(std::string_view address) const { return std::get<std::string>(get(address)); }

    void set(std::string_view address, const ParameterValue& value) const;
    void flip(std::string_view address) const { set(address, isOn(address) ? 0 : 1); }

    /// It takes the nearest number within the limits, as a fader does at the end of its travel.
    void setNearest(std::string_view address, double number) const;

private:
    Entries entries_;
};

} // namespace poise
