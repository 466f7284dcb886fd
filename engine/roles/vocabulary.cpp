#include "engine/roles/vocabulary.h"

#include "engine/roles/name_words.h"
#include "engine/support/assets.h"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace poise {
namespace {

struct Plural {
    std::string_view ending;
    std::size_t shortestSingular;
};

// The German endings need a long singular, or "Tomen" and "Hatn" would be drums.
constexpr std::array<Plural, 4> plurals{{{"s", 2}, {"es", 4}, {"n", 5}, {"en", 5}}};

[[noreturn]] void reject(std::string_view fault, std::string_view name) {
    throw std::invalid_argument("role vocabulary: " + std::string(fault) + " \"" + std::string(name) + '"');
}

nlohmann::json parseWithComments(std::string_view json) {
    return nlohmann::json::parse(json, nullptr, /*allow_exceptions=*/true, /*ignore_comments=*/true);
}

/// The pieces between separators, trimmed, less the empty ones.
std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> pieces;
    while (!text.empty()) {
        const auto piece = text.substr(0, text.find(separator));
        text.remove_prefix(std::min(piece.size() + 1, text.size()));
        if (const auto first = piece.find_first_not_of(' '); first != std::string_view::npos)
            pieces.push_back(piece.substr(first, piece.find_last_not_of(' ') + 1 - first));
    }
    return pieces;
}

/// JSON strings cannot span lines, so a long list is an array of them.
std::vector<std::string_view> items(const nlohmann::json& lines, char separator) {
    std::vector<std::string_view> all;
    for (const auto& line : lines) { // A lone string iterates as itself.
        const auto pieces = split(line.get_ref<const std::string&>(), separator);
        all.insert(all.end(), pieces.begin(), pieces.end());
    }
    return all;
}

std::vector<Role> parseRoles(const nlohmann::json& document) {
    const auto& members = document.at("roles");
    for (const auto& entry : members.items())
        if (!findGroup(entry.key())) reject("there is no group", entry.key());

    std::vector<Role> roles;
    for (std::size_t index = 0; index < groupNames.size(); ++index) {
        const auto group = static_cast<Group>(index);
        const std::string general(groupName(group));
        roles.push_back({general, group, false});
        if (!members.contains(general)) continue;
        for (const auto name : items(members.at(general), ' ')) roles.push_back({std::string(name), group, false});
    }
    for (const auto name : items(document.at("left_out"), ' '))
        roles.push_back({std::string(name), Group::other, true});
    return roles;
}

template <typename Table>
Meanings find(const Table& table, std::string_view key) {
    const auto found = table.find(key);
    return found == table.end() ? Meanings{} : found->second;
}

} // namespace

Vocabulary::Vocabulary(std::string_view json, std::string_view translations) {
    const auto document = parseWithComments(json);
    roles_ = parseRoles(document);

    for (const auto& entry : document.at("words").items()) {
        if (meanings_.size() == Meanings{}.size()) reject("too many meanings at", entry.key());
        const auto meaning = Meanings{}.set(meanings_.size());
        meanings_.emplace(entry.key(), meaning);
        for (const auto spelling : items(entry.value(), ' ')) addWord(spelling, meaning);
    }
    for (const auto& language : parseWithComments(translations))
        for (const auto& entry : language.items())
            for (const auto spelling : items(entry.value(), ' ')) addWord(spelling, meanings(entry.key()));

    for (const auto text : items(document.at("rules"), ',')) rules_.push_back(parseRule(text));
    for (const auto text : items(document.at("hints"), ',')) rules_.emplace_back(parseRule(text)).hint = true;
}

const Vocabulary& Vocabulary::builtIn() {
    static const Vocabulary vocabulary(asset("roles.json"), asset("role_translations.json"));
    return vocabulary;
}

void Vocabulary::addWord(std::string_view spelling, const Meanings& meaning) {
    std::string text;
    for (const auto& word : splitWords(spelling)) text += word.text;
    if (text.empty()) reject("there are no letters in", spelling);
    if (spelling.ends_with('*')) stems_.push_back({text, meaning});
    (spelling.ends_with('!') ? exactWords_ : words_)[std::move(text)] |= meaning;
}

RoleRule Vocabulary::parseRule(std::string_view text) const {
    const auto sides = split(text, '>');
    if (sides.empty() || sides.size() > 2) reject("cannot read the rule", text);
    RoleRule rule;
    for (const auto need : split(sides.front(), '+')) rule.needs.push_back(meanings(need));
    rule.role = findRole(sides.back());
    if (!rule.role) reject("there is no role", sides.back());
    return rule;
}

const Role* Vocabulary::findRole(std::string_view name) const noexcept {
    const auto found = std::ranges::find(roles_, name, &Role::name);
    return found == roles_.end() ? nullptr : &*found;
}

Meanings Vocabulary::meanings(std::string_view names) const {
    Meanings any;
    for (const auto name : split(names, '|')) {
        if (!meanings_.contains(name)) reject("there are no words for", name);
        any |= find(meanings_, name);
    }
    return any;
}

Meanings Vocabulary::lookUp(std::string_view word) const {
    const auto exact = find(exactWords_, word);
    return exact.any() ? exact | find(words_, word) : lookUpPiece(word);
}

Meanings Vocabulary::lookUpPiece(std::string_view piece) const {
    auto found = find(words_, piece);
    for (const auto& [ending, shortestSingular] : plurals)
        if (found.none() && piece.ends_with(ending) && piece.size() >= shortestSingular + ending.size())
            found = find(words_, piece.substr(0, piece.size() - ending.size()));
    return found;
}

const RoleRule* Vocabulary::decide(const Meanings& found) const noexcept {
    const auto present = [&](const Meanings& need) { return (need & found).any(); };
    for (const auto& rule : rules_)
        if (std::ranges::all_of(rule.needs, present)) return &rule;
    return nullptr;
}

} // namespace poise
