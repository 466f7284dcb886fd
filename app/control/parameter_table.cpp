#include "app/control/parameter_table.h"

#include "engine/support/errors.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

#include <cmath>

namespace poise {
namespace {

double numberWithin(const ParameterValue& value, Limits limits) {
    const auto number = numberIn(value);
    if (number && limits.hold(*number)) return *number;
    throw UsageError(fmt::format("expected a number from {} to {}", limits.lowest, limits.highest));
}

} // namespace

std::optional<double> numberIn(const ParameterValue& value) noexcept {
    if (const auto* whole = std::get_if<int>(&value)) return *whole;
    const auto* real = std::get_if<float>(&value);
    return real && std::isfinite(*real) ? std::optional<double>(*real) : std::nullopt;
}

Parameter Parameter::number(Limits limits, std::function<double()> get, std::function<void(double)> set) {
    return {[get = std::move(get)] { return static_cast<float>(roundToFaderStep(get())); },
            [limits, set = std::move(set)](const ParameterValue& value) { set(numberWithin(value, limits)); }, limits};
}

Parameter Parameter::numberOrDefault(Limits limits, std::function<double()> get,
                                     std::function<void(std::optional<double>)> set) {
    Parameter parameter = number(limits, std::move(get), {});
    parameter.set = [limits, set = std::move(set)](const ParameterValue& value) {
        set(value == ParameterValue("default") ? std::nullopt : std::optional(numberWithin(value, limits)));
    };
    return parameter;
}

Parameter Parameter::level(std::function<double()> get) {
    return {[get = std::move(get)] { return static_cast<float>(std::round(10.0 * get()) / 10.0); }};
}

Parameter Parameter::toggle(std::function<bool()> get, std::function<void(bool)> set) {
    Parameter parameter{[get = std::move(get)] { return get() ? 1 : 0; }};
    if (set)
        parameter.set = [set = std::move(set)](const ParameterValue& value) {
            set(numberWithin(value, {0.0, 1.0}) >= 0.5);
        };
    return parameter;
}

Parameter Parameter::text(std::function<std::string()> get, std::function<void(const std::string&)> set) {
    Parameter parameter{std::move(get)};
    if (set)
        parameter.set = [set = std::move(set)](const ParameterValue& value) {
            if (!std::holds_alternative<std::string>(value)) throw UsageError("expected a word");
            set(std::get<std::string>(value));
        };
    return parameter;
}

Parameter Parameter::button(std::function<void()> press) {
    return {.set = [press = std::move(press)](const ParameterValue& value) {
        if (numberIn(value) != 0.0) press();
    }};
}

const Parameter& ParameterTable::at(std::string_view address) const {
    const auto found = entries_.find(address);
    if (found == entries_.end()) throw UsageError("there is no such address");
    return found->second;
}

ParameterValue ParameterTable::get(std::string_view address) const {
    const Parameter& parameter = at(address);
    if (!parameter.get) throw UsageError("this cannot be read");
    return parameter.get();
}

void ParameterTable::set(std::string_view address, const ParameterValue& value) const {
    const Parameter& parameter = at(address);
    if (!parameter.set) throw UsageError("this can only be read");
    parameter.set(value);
}

void ParameterTable::setNearest(std::string_view address, double number) const {
    const std::optional<Limits> limits = at(address).limits;
    set(address, static_cast<float>(limits ? limits->clamp(number) : number));
}

} // namespace poise
