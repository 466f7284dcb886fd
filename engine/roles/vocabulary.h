#pragma once

#include "engine/roles/roles.h"

#include <bitset>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace poise {

/// One bit for each entry under "words" in the vocabulary.
using Meanings = std::bitset<256>;

/// Gives a role to the names that hold certain meanings.
struct RoleRule {
    std::vector<Meanings> needs; ///< A name must have at least one meaning from each.
    const Role* role = nullptr;
    bool hint = false; ///< Its words suggest an instrument ("Room", "Lead") without naming one.
};

/// False for no rule, a hint, an effect and a track that is left out.
inline bool namesInstrument(const RoleRule* rule) noexcept {
    return rule != nullptr && !rule->hint && !rule->role->leftOut && rule->role->group != Group::fx;
}

/// The roles, words and rules of assets/roles.json and assets/role_translations.json.
class Vocabulary {
public:
    /// A word that is distinctive enough to be looked for inside longer ones.
    struct Stem {
        std::string text;
        Meanings meanings;
    };

    /// `translations` gives more words for the meanings, by language. Throws std::invalid_argument, naming the fault,
    /// if a rule, role or translation refers to something undefined.
    explicit Vocabulary(std::string_view json, std::string_view translations = "{}");

    // The rules point into the roles.
    Vocabulary(const Vocabulary&) = delete;
    Vocabulary& operator=(const Vocabulary&) = delete;

    /// Loaded on first use, from any thread.
    static const Vocabulary& builtIn();

    std::span<const Role> roles() const noexcept { return roles_; }
    const Role* findRole(std::string_view name) const noexcept;

    /// Any of the meanings in a list such as "soprano|range". Throws std::invalid_argument if one is undefined.
    Meanings meanings(std::string_view names) const;

    /// What a whole word or its plural means. Words are in lower case, and phrases are run together.
    Meanings lookUp(std::string_view word) const;

    /// As `lookUp`, for a piece of a longer word, which the easily mistaken words cannot be.
    Meanings lookUpPiece(std::string_view piece) const;

    std::span<const Stem> stems() const noexcept { return stems_; }

    /// The first rule that fits, or null.
    const RoleRule* decide(const Meanings& found) const noexcept;

private:
    struct TextHash {
        using is_transparent = void;
        std::size_t operator()(std::string_view text) const noexcept { return std::hash<std::string_view>{}(text); }
    };
    using Table = std::unordered_map<std::string, Meanings, TextHash, std::equal_to<>>;

    void addWord(std::string_view spelling, const Meanings& meaning);
    RoleRule parseRule(std::string_view text) const;

    std::vector<Role> roles_;
    Table meanings_, words_, exactWords_;
    std::vector<Stem> stems_;
    std::vector<RoleRule> rules_;
};

} // namespace poise
