#include "engine/project/reaper/copy.h"

#include "engine/project/reaper/curves.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace poise::reaper {
namespace {

void scaleField(const Line& line, std::size_t field, double factor, TextEdits& edits) {
    if (line.word(field).empty()) line.fail(fmt::format("{} lacks its value", line.key));
    edits.replace(line.word(field), projectNumber(line.number(field, 1.0) * factor));
}

/// Lines go in before a line of a block, or before its end, with the indent of the block's own lines.
void insertLines(const Line& block, std::string_view before, std::span<const std::string> lines, TextEdits& edits) {
    std::string text;
    for (const std::string& line : lines) text += fmt::format("{}  {}\n", edits.indentAt(block.text), line);
    edits.replace(edits.indentAt(before).substr(0, 0), text);
}

/// A track's own settings come before its plug-ins and items, and the master's before the tracks.
std::string_view endOfSettings(const Line& block) {
    const auto found = std::ranges::find_if(block.lines, [](const Line& line) {
        return line.isBlock() && (line.key.starts_with("FXCHAIN") || line.key == "ITEM" || line.key == "TRACK");
    });
    return found == block.lines.end() ? block.closing : found->text;
}

void scaleFader(const TrackLines& track, double factor, TextEdits& edits) {
    if (factor == 1.0) return;
    if (const Line& controls = track["VOLPAN"]) return scaleField(controls, 1, factor, edits);
    insertLines(track.block(), endOfSettings(track.block()),
                std::array{fmt::format("{} {} 0 -1 -1 1", track.keyFor("VOLPAN"), projectNumber(factor))}, edits);
}

/// Whether new points can take the place of an envelope's, and lose nothing. It may be missing.
bool canBeRedrawn(const Line& envelope) {
    const auto isCurved = [](const Line& line) { return line.key == "PT" && line.whole(3, 0) > 1; };
    if (envelope["POOLEDENVINST"]) return false;
    return !envelope["PT"] || (isActive(envelope) && envelope["VOLTYPE"].whole(1, 0) == 0 &&
                               std::ranges::none_of(envelope.lines, isCurved));
}

void drawEnvelope(const TrackLines& track, std::string_view key, const GainCurve& curve, TextEdits& edits) {
    const Line& envelope = track[key];
    std::vector<std::string> lines;
    if (!envelope.isBlock()) lines = {'<' + track.keyFor(key), "  ACT 1 -1", "  VIS 1 1 1"};
    for (const GainPoint& point : curve)
        lines.push_back(fmt::format("{}PT {} {} 0", envelope.isBlock() ? "" : "  ", projectNumber(point.seconds),
                                    projectNumber(point.gain)));
    if (!envelope.isBlock()) {
        lines.emplace_back(">");
        return insertLines(track.block(), endOfSettings(track.block()), lines, edits);
    }
    // An envelope that has no points may be off, or have fader scaling.
    if (envelope["ACT"].whole(1, 1) == 0) edits.replace(envelope["ACT"].word(1), "1");
    if (envelope["VOLTYPE"].whole(1, 0) != 0) edits.replace(envelope["VOLTYPE"].word(1), "0");
    for (const Line& line : envelope.lines)
        if (line.key == "PT" && !line.isBlock()) edits.replace(edits.wholeLineAt(line.text), "");
    insertLines(envelope, envelope.closing, lines, edits);
}

/// The volume envelope takes the moves if it can, and otherwise the trim envelope, which acts on top of it.
std::string_view envelopeForMoves(const TrackLines& track) {
    if (track.isInTrimMode() && canBeRedrawn(track["VOLENV2"])) return "VOLENV2";
    return canBeRedrawn(track["VOLENV3"]) ? "VOLENV3" : "";
}

} // namespace

bool changeVolume(const TrackLines& track, const FaderChange& change, TextEdits& edits) {
    double factor = change.factor;
    GainCurve moves = change.moves;
    const bool hasFader = !track.faderFollowsEnvelope();
    if (!hasFader && hasAutomationItems(track["VOLENV2"])) {
        moves = scaled(moves.empty() ? unityGain() : moves, factor);
        factor = 1.0;
    }
    const std::string_view key = moves.empty() ? "" : envelopeForMoves(track);
    if (!key.empty()) {
        const GainCurve curve = isActive(track[key]) ? exactProduct(curveOf(track[key]), moves) : moves;
        const double excess = hasFader ? std::max(1.0, highestGainOf(curve) / mostEnvelopeGain) : 1.0;
        drawEnvelope(track, key, scaled(curve, 1.0 / excess), edits);
        factor *= excess;
    }
    if (hasFader) scaleFader(track, factor, edits);
    for (const Line& line : track["VOLENV2"].lines)
        if (!hasFader && factor != 1.0 && line.key == "PT") scaleField(line, 2, factor, edits);
    return moves.empty() || !key.empty();
}

std::size_t changePaths(const Line& block, const std::filesystem::path& wayBack, TextEdits& edits) {
    std::size_t count = 0;
    for (const Line& line : block.lines) {
        count += changePaths(line, wayBack, edits);
        const std::string_view old = line.word(1);
        if (block.key != "SOURCE" || line.key != "FILE" || old.empty() || isFullPath(old)) continue;
        std::string slashed(old);
        std::ranges::replace(slashed, '\\', '/');
        const std::string path = (wayBack / slashed).lexically_normal().generic_string();
        const char quote = quoteFor(path);
        if (quote == '\0' || path.find_first_of("\r\n") != std::string::npos)
            line.fail("a REAPER project cannot hold the way to this file from the copy's folder; put the copy beside "
                      "the original");
        edits.replace(line.withQuotes(old), quote + path + quote);
        ++count;
    }
    return count;
}

} // namespace poise::reaper
