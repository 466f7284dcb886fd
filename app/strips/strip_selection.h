#pragma once

#include <set>
#include <span>
#include <string>

namespace poise {

/// The strips that are selected, by name. One of them is the current one, which the keys and the panels are about.
class StripSelection {
public:
    using Names = std::span<const std::string>;

    const std::set<std::string>& names() const noexcept { return names_; }
    const std::string& current() const noexcept { return current_; }

    void selectOnly(const std::string& name);

    /// The current strip stays so if it is among them.
    void selectAll(Names names);

    /// Makes a strip the current one. The others stay selected only if it was one of them.
    void makeCurrent(const std::string& name);

    /// Adds a strip or takes it away, but never the last.
    void toggle(const std::string& name);

    /// Selects from the strip that was last chosen by itself to this one, in the order in which they are shown.
    void extendTo(const std::string& name, Names shown);

    /// Forgets the strips that have gone. If none is left, it selects the first of these.
    void keepWithin(Names existing);

private:
    std::set<std::string> names_;
    std::string current_, anchor_;
};

} // namespace poise
