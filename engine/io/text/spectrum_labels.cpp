#include "engine/io/text/spectrum_labels.h"

#include "engine/support/quantity.h"
#include "engine/support/text.h"

#include <algorithm>

namespace poise {
namespace {

template <class Choice, std::size_t Count>
bool takeLabel(const std::string& word, const Choices<Choice, Count>& choices, std::optional<Choice>& choice,
               bool& conflict) {
    const auto& names = choices.names;
    const auto* const found = std::ranges::find(names, word);
    if (found == names.end()) return false;
    const auto named = static_cast<Choice>(found - names.begin());
    conflict = conflict || choice.value_or(named) != named;
    choice = named;
    return true;
}

} // namespace

std::string SpectrumLabels::takeFrom(const std::string& text) {
    SpectrumLabels found = *this;
    const auto take = [&found](std::string_view word) {
        const std::string lower = asciiLower(word);
        return takeLabel(lower, kinds, found.kind, found.conflict) || takeLabel(lower, ears, found.ear, found.conflict);
    };
    std::string_view rest = text;
    while (!rest.empty()) {
        const std::size_t firstEnd = std::min(rest.find(' '), rest.size());
        if (firstEnd > 0 && !take(rest.substr(0, firstEnd))) break;
        rest.remove_prefix(std::max<std::size_t>(firstEnd, 1));
    }
    while (!rest.empty()) {
        const std::string_view last = rest.substr(rest.rfind(' ') + 1);
        if (!last.empty() && !take(last)) break;
        rest.remove_suffix(std::max<std::size_t>(last.size(), 1));
    }
    if (!rest.empty() && !startsAsNumber(rest)) return text;
    *this = found;
    return std::string(rest);
}

bool startsAsNumber(std::string_view cell) {
    return plainTyping(cell).find_first_of("0123456789+-.") == 0;
}

} // namespace poise
