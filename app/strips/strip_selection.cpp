#include "app/strips/strip_selection.h"

#include <algorithm>

namespace poise {

void StripSelection::selectOnly(const std::string& name) {
    names_ = {name};
    current_ = anchor_ = name;
}

void StripSelection::selectAll(Names names) {
    if (names.empty()) return;
    names_ = {names.begin(), names.end()};
    if (!names_.contains(current_)) current_ = anchor_ = names.front();
}

void StripSelection::makeCurrent(const std::string& name) {
    if (!names_.contains(name)) return selectOnly(name);
    current_ = anchor_ = name;
}

void StripSelection::toggle(const std::string& name) {
    if (names_.insert(name).second) return makeCurrent(name);
    if (names_.size() > 1) names_.erase(name);
    if (!names_.contains(current_)) makeCurrent(*names_.begin());
}

void StripSelection::extendTo(const std::string& name, Names shown) {
    const auto from = std::ranges::find(shown, anchor_);
    const auto to = std::ranges::find(shown, name);
    if (from == shown.end() || to == shown.end()) return selectOnly(name);
    names_ = {std::min(from, to), std::max(from, to) + 1};
    current_ = name;
}

void StripSelection::keepWithin(Names existing) {
    std::erase_if(names_, [existing](const std::string& name) { return std::ranges::count(existing, name) == 0; });
    if (names_.contains(current_)) return;
    if (!names_.empty())
        makeCurrent(*names_.begin());
    else if (!existing.empty())
        selectOnly(existing.front());
}

} // namespace poise
