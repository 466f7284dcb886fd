#include "engine/session/panning.h"

#include "engine/roles/side_names.h"
#include "engine/support/quantity.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <cmath>
#include <numbers>

namespace poise {
namespace {

constexpr double wide = 0.8;
constexpr double narrow = 0.4;

/// Tracks that take one position.
struct Player {
    std::string instrument;
    std::string part;
    std::vector<Track*> tracks;
    std::size_t takesOfPart = 1;

    void panTo(double pan) const {
        for (Track* track : tracks) track->pan = std::round(pan * 100.0) / 100.0 + 0.0; // Adding zero turns -0 to 0.
    }
    const Role& role() const { return *tracks.front()->role; }
};

bool staysInCentre(const Role& role) {
    return role.group == Group::bass || role.group == Group::speech || role.name == "lead_vocal" ||
           role.name == "kick" || role.name == "snare" || role.name == "drums" || role.isMusic();
}

/// These often carry the tune alone, which sounds lopsided from the far side.
bool takesSolos(Group group) {
    return group == Group::leadVocal || group == Group::brass || group == Group::woodwind || group == Group::other;
}

bool hearsWholeKit(const Role& role) {
    return role.name == "overhead" || role.name == "room";
}

/// Mirrored pairs from the outside in, with an odd one in the centre. Pairs take turns to start on the left.
void mirror(std::span<const Player> players, double width) {
    const std::size_t pairs = players.size() / 2;
    for (std::size_t pair = 0; pair < pairs; ++pair) {
        const double offset = width * static_cast<double>(pairs - pair) / static_cast<double>(pairs);
        const double first = pair % 2 == 0 ? -offset : offset;
        players[2 * pair].panTo(first);
        players[2 * pair + 1].panTo(-first);
    }
}

/// Evenly from left to right, as the drummer sees the toms.
void lineUp(std::span<const Player> players, double width) {
    for (std::size_t i = 0; i < players.size(); ++i)
        players[i].panTo(width * (2.0 * static_cast<double>(i) / static_cast<double>(players.size() - 1) - 1.0));
}

/// Parts that are doubled come first, so that each take falls opposite its double.
void sortForMirroring(std::vector<Player>& players) {
    for (Player& player : players)
        player.takesOfPart = static_cast<std::size_t>(std::ranges::count(players, player.part, &Player::part));
    std::ranges::sort(players, [](const Player& a, const Player& b) {
        if (a.takesOfPart % 2 != b.takesOfPart % 2) return a.takesOfPart % 2 == 0;
        return a.part != b.part ? naturalLess(a.part, b.part) : naturalLess(a.instrument, b.instrument);
    });
}

/// The players of each family of similar tracks: a role within the drums, otherwise a group.
std::map<std::string_view, std::vector<Player>> findFamilies(std::span<Track> tracks, std::span<const Width> widths) {
    const auto readings = readNamesOf(tracks);
    std::map<std::string_view, std::vector<Player>> families;
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        Track& track = tracks[i];
        const Role& role = *track.role;
        if (widths[i] != Width::mono || staysInCentre(role) || (!track.follows.empty() && !readSide(track.name)))
            continue;
        if (const auto side = readSide(track.name)) {
            track.pan = side->side == Side::left ? -wide : wide;
            continue;
        }
        auto& players = families[role.group == Group::drums ? role.name : groupName(role.group)];
        const std::string& instrument = hearsWholeKit(role) ? track.name : readings[i].instrument;
        const auto known = std::ranges::find(players, instrument, &Player::instrument);
        if (known != players.end())
            known->tracks.push_back(&track);
        else
            players.push_back({instrument, readings[i].part, {&track}});
    }
    return families;
}

} // namespace

std::array<double, 2> panGains(double pan, std::size_t channels) noexcept {
    const double centre = std::sin(std::numbers::pi / 4.0);
    const auto side = [=](double towards) {
        return std::sin((1.0 + towards) * std::numbers::pi / 4.0) / (channels == 1 ? 1.0 : centre);
    };
    return {side(-pan), side(pan)};
}

std::array<float, 2> panPowerGains(double gainDb, double pan, std::size_t channels) noexcept {
    const auto power = [gainDb](double side) { return static_cast<float>(side * side * dbToPower(gainDb)); };
    const auto sides = panGains(pan, channels);
    return {power(sides[0]), power(sides[1])};
}

std::string panText(double pan) {
    return pan == 0.0 ? "" : (pan < 0.0 ? "L" : "R") + std::to_string(std::lround(100.0 * std::abs(pan)));
}

std::optional<double> parsePan(std::string_view text) {
    std::string rest = asciiLower(plainTyping(text));
    if (rest == "c" || rest == "centre" || rest == "center") return 0.0;
    if (rest == "left" || rest == "right") rest.resize(1);
    const std::size_t letter = rest.find_first_of("lr");
    if (letter == std::string::npos) return parseQuantity(rest, {Unit::share, {-1.0, 1.0}});
    if (letter != 0 && letter + 1 != rest.size()) return std::nullopt;
    const double side = rest[letter] == 'l' ? -1.0 : 1.0;
    const auto percent = rest.erase(letter, 1).empty() ? 100.0 : parseQuantity(rest, {Unit::percent, {0.0, 100.0}});
    return percent ? std::optional(side * *percent / 100.0 + 0.0) : std::nullopt; // Adding zero turns -0 to 0.
}

void setPans(std::span<Track> tracks, std::span<const Width> widths, Panning panning) {
    if (panning == Panning::asInSession) return;
    for (Track& track : tracks) track.pan = 0.0;
    if (panning == Panning::centre) return;

    // A player with no one alike is set against another such, but never a main instrument against a shaker.
    std::vector<Player> loneInstruments;
    std::vector<Player> loneOrnaments;
    for (auto& [family, players] : findFamilies(tracks, widths)) {
        sortForMirroring(players);
        const Player& first = players.front();
        const Group group = first.role().group;
        if (players.size() > 1 && family == "tom")
            lineUp(players, narrow);
        else if (players.size() > 1)
            mirror(players, takesSolos(group) ? narrow : wide);
        else if (family == "hihat" || group == Group::leadVocal)
            first.panTo(-narrow / 2.0);
        else if (group == Group::percussion || group == Group::fx || group == Group::backingVocal)
            loneOrnaments.push_back(first);
        else if (group != Group::drums)
            loneInstruments.push_back(first);
    }
    mirror(loneInstruments, narrow);
    mirror(loneOrnaments, narrow);
}

} // namespace poise
