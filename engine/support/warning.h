#pragma once

#include <span>
#include <string>
#include <vector>

namespace poise {

/// A warning tells the user of something that did not stop the work.
struct Warning {
    Warning(std::string what, std::string advice = {}) : text(std::move(what)), flagAdvice(std::move(advice)) {}

    std::string text;
    std::string flagAdvice; ///< What to do about it on the command line, or empty. Windows and reports leave it out.

    std::string withAdvice() const { return flagAdvice.empty() ? text : text + "; " + flagAdvice; }
    bool operator==(const Warning&) const = default;
};

using Warnings = std::vector<Warning>;

inline std::vector<std::string> withAdvice(std::span<const Warning> warnings) {
    std::vector<std::string> texts;
    for (const Warning& warning : warnings) texts.push_back(warning.withAdvice());
    return texts;
}

} // namespace poise
