#include "engine/session/selection.h"

#include "engine/roles/name_words.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <set>

namespace poise {
namespace {

using Names = std::vector<std::string>;

/// How many bytes all names share at their start, up to the beginning of a word.
std::size_t sharedStart(std::span<const std::string> names) {
    std::size_t shared = names.front().size();
    for (const std::string& name : names)
        shared =
            std::min(shared, static_cast<std::size_t>(std::ranges::mismatch(name, names.front()).in1 - name.begin()));
    const auto startsWord = [&shared](const std::string& name) {
        return std::ranges::count(splitWords(name), shared, &NameWord::begin) > 0;
    };
    const auto isAfterSeparator = [&] {
        return std::string_view(" _-.").find(names.front()[shared - 1]) != std::string::npos;
    };
    while (shared > 0 && !isAfterSeparator() && !std::ranges::all_of(names, startsWord)) --shared;
    return shared;
}

/// How many bytes all names share at their end, from a separator on.
std::size_t sharedEnd(std::span<const std::string> names) {
    std::string_view end = names.front();
    for (const std::string& name : names)
        while (!name.ends_with(end)) end.remove_prefix(1);
    return end.size() - std::min(end.size(), end.find_first_of(" _-."));
}

bool tellApart(const Names& names) {
    const auto hasLetters = [](const std::string& name) {
        return !std::ranges::all_of(splitWords(name), isNumber, &NameWord::text);
    };
    return std::ranges::all_of(names, hasLetters) && std::set(names.begin(), names.end()).size() == names.size();
}

/// Whether `text` fits a pattern in which * stands for any characters and ? for one.
bool fitsPattern(std::string_view text, std::string_view pattern) {
    const auto afterCharacter = [text](std::size_t at) {
        ++at;
        while (at < text.size() && (static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80U) ++at;
        return at;
    };
    std::size_t inText = 0;
    std::size_t inPattern = 0;
    std::size_t afterStar = 0; // Where the pattern resumes if the last * must take more. Zero before the first.
    std::size_t starEnd = 0;
    while (inText < text.size()) {
        const char wanted = inPattern < pattern.size() ? pattern[inPattern] : '\0';
        if (wanted == '*') {
            afterStar = ++inPattern;
            starEnd = inText;
        } else if (wanted == '?' || wanted == text[inText]) {
            inText = wanted == '?' ? afterCharacter(inText) : inText + 1;
            ++inPattern;
        } else if (afterStar > 0) {
            inText = starEnd = afterCharacter(starEnd);
            inPattern = afterStar;
        } else {
            return false;
        }
    }
    return pattern.find_first_not_of('*', inPattern) == std::string_view::npos;
}

Selection tracksFitting(const Session& session, std::string_view pattern) {
    const std::string folded = foldedText(std::string(pattern));
    const Names shortNames = shortNamesOf(session);
    Selection found;
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        if (fitsPattern(foldedText(session.tracks[i].name), folded) || fitsPattern(foldedText(shortNames[i]), folded))
            found.names.push_back(session.tracks[i].name);
    return found;
}

/// Every group's name is also a role. It means the group, unless "role:" stands before it.
Selection tracksOfKind(const Session& session, const std::string& lowerCase) {
    const auto after = [&lowerCase](std::string_view prefix) {
        return std::string_view(lowerCase).substr(lowerCase.starts_with(prefix) ? prefix.size() : 0);
    };
    Selection found{.names = {}, .group = findGroup(after("group:"))};
    const Role* role = findRole(after("role:"));
    for (const Track& track : session.tracks)
        if (found.group ? track.role->group == found.group : track.role == role) found.names.push_back(track.name);
    return found;
}

std::string nothingCalled(const Session& session, std::string_view who) {
    if (namesRole(who))
        return fmt::format("\"{}\" names no track of this mix, by its name, its role or its group", who);
    if (who.find_first_of("*?") != std::string_view::npos) return fmt::format("no track's name fits \"{}\"", who);
    Names known = shortNamesOf(session);
    known.resize(session.tracks.size());
    for (const Track& track : session.tracks)
        for (const std::string& kind : {track.role->name, std::string(groupName(track.role->group))})
            if (std::ranges::count(known, kind, asciiLower) == 0) known.push_back(kind);
    return unknownName("track", who, known);
}

} // namespace

std::vector<std::string> shortNamesOf(std::span<const std::string> names) {
    Names kept(names.begin(), names.end());
    if (names.size() < 2) return kept;
    const auto cut = [&kept](std::size_t start, std::size_t end) {
        Names shorter;
        for (const std::string& name : kept) shorter.push_back(trimmed(name.substr(start, name.size() - start - end)));
        if (tellApart(shorter)) kept = std::move(shorter);
    };
    cut(sharedStart(kept), 0);
    cut(0, sharedEnd(kept));
    return kept;
}

std::vector<std::string> shortNamesOf(const Session& session) {
    const auto namesOf = [](std::span<const Track> tracks) {
        Names names;
        for (const Track& track : tracks) names.push_back(track.name);
        return names;
    };
    // A click or a finished mix is often named otherwise than the tracks, so those that are left out keep their names.
    Names names = shortNamesOf(namesOf(session.tracks));
    std::ranges::move(namesOf(session.leftOut), std::back_inserter(names));
    return names;
}

std::vector<const Track*> tracksNamed(const Session& session, std::string_view name) {
    std::vector<const Track*> all;
    Names names;
    for (const auto* list : {&session.tracks, &session.leftOut}) {
        for (const Track& track : *list) {
            if (track.name == name) return {&track};
            all.push_back(&track);
            names.push_back(track.name);
        }
    }

    const std::string folded = foldedText(std::string(name));
    const auto isFile = [&folded](const std::filesystem::path& file) {
        return foldedText(file.stem().string()) == folded || foldedText(file.filename().string()) == folded;
    };
    std::vector<const Track*> found;
    for (const Track* track : all)
        if (foldedText(track->name) == folded || std::ranges::any_of(track->source.files(), isFile))
            found.push_back(track);
    const auto findAmong = [&](const Names& shortNames) {
        for (std::size_t i = 0; i < all.size(); ++i)
            if (foldedText(shortNames[i]) == folded) found.push_back(all[i]);
    };
    if (found.empty()) findAmong(shortNamesOf(session));
    if (found.empty()) findAmong(shortNamesOf(names));
    return found;
}

bool namesRole(std::string_view who) {
    return findRole(asciiLower(who.substr(who.find(':') + 1))) != nullptr;
}

Selection selectTracks(const Session& session, std::string_view who, Prefer prefer, Warnings& warnings) {
    const std::string lowerCase = asciiLower(who);
    const auto named = tracksNamed(session, who);
    Selection ofKind = tracksOfKind(session, lowerCase);
    if (named.size() == 1) {
        const Track& track = *named.front();
        // "Drums" is a track and "drums" a group. The group's spelling gives way to a track's whole name only.
        const bool isWholeName = foldedText(track.name) == lowerCase || ofKind.names.empty();
        const bool meansKind =
            who == lowerCase && !ofKind.names.empty() &&
            (track.role->leftOut || (track.name != who && (prefer == Prefer::group || !isWholeName)));
        if (meansKind) return ofKind;
        if (who == lowerCase && std::ssize(ofKind.names) > std::ranges::count(ofKind.names, track.name)) {
            const std::string_view kind = ofKind.group ? "group" : "role";
            warnings.emplace_back(fmt::format(R"("{}" is taken for the track "{}" alone)", who, track.name),
                                  fmt::format("write {0}:{1} for every track of the {0}", kind, who));
        }
        return {{track.name}};
    }
    if (!ofKind.names.empty()) return ofKind;
    if (who.find_first_of("*?") != std::string_view::npos)
        if (Selection fitting = tracksFitting(session, who); !fitting.names.empty()) return fitting;
    throw UsageError(nothingCalled(session, who));
}

} // namespace poise
