#include "app/cli/options.h"

#include "engine/session/nudge.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

void parsePans(const std::vector<std::string>& texts, MixOptions& options) {
    for (const std::string& text : texts) {
        const std::string word = asciiLower(plainTyping(text));
        if (word == "centre" || word == "center") {
            options.panning = Panning::centre;
        } else if (word == "auto") {
            options.panning = Panning::automatic;
        } else if (word.find('=') != std::string::npos) {
            const auto [who, position] = splitAssignment(text, "--pan WHO=PAN");
            const auto pan = parsePan(position);
            if (!pan) throw UsageError(fmt::format("--pan takes L100 to R100, C, or -1 to 1, not \"{}\"", position));
            options.pans.emplace_back(who, *pan);
        } else {
            throw UsageError(fmt::format("--pan takes centre or auto, or WHO=PAN, not \"{}\"", text));
        }
    }
}

/// `form` is such as "--target WHO=LU".
ByTrack<double> numbersByTrack(const std::vector<std::string>& assignments, std::string_view form,
                               const Quantity& quantity) {
    ByTrack<double> numbers;
    for (const std::string& assignment : assignments) {
        const auto [track, text] = splitAssignment(assignment, form);
        numbers.emplace_back(track, quantityFor(form.substr(0, form.find(' ')), text, quantity));
    }
    return numbers;
}

} // namespace

std::pair<std::string, std::string> splitAssignment(const std::string& text, std::string_view form) {
    for (const std::string_view sign : {"=", "\uFF1D"}) { // The second is the full-width one.
        const auto at = text.rfind(sign);
        if (at == std::string::npos) continue;
        std::pair sides(withoutOuterSpaces(text.substr(0, at)), withoutOuterSpaces(text.substr(at + sign.size())));
        if (!sides.first.empty() && !sides.second.empty()) return sides;
    }
    throw UsageError(fmt::format("expected {}, not \"{}\"", form, text));
}

std::string plainAmount(const std::string& text) {
    if (text == "auto") return text;
    if (const auto amount = parseQuantity(text, {Unit::share, {0.0, 1.0}})) return fmt::format("{}", *amount);
    throw UsageError(fmt::format("--amount takes 0 to 1, or auto, not \"{}\"", text));
}

PcmFormat parseBits(const std::string& text) {
    for (const std::string_view unit : {"", "bit", "bits", " bit", " bits", "-bit"})
        if (const auto samples = findBits(text.substr(0, text.size() - unit.size())); samples && text.ends_with(unit))
            return *samples;
    throw UsageError(fmt::format("--bits takes 16, 24 or float, not \"{}\"", text));
}

MixOptions parseSongFlags(const SongFlags& song, const MixingFlags& mixing) {
    MixOptions options;
    if (!song.multichannel.empty()) options.multichannel = multichannelChoices.parse(song.multichannel);
    if (!song.parts.empty()) options.parts = partsChoices.parse(song.parts);
    options.placesByTimeStamps = song.timeStamps;
    options.model = parseModelFlags(song.model);
    for (const std::string& assignment : song.roles)
        options.roles.push_back(splitAssignment(assignment, "--role TRACK=ROLE"));

    if (!mixing.mixTemplate.empty()) options.mixTemplate = loadTemplate(mixing.mixTemplate);
    options.targetsLu = numbersByTrack(mixing.targets, "--target WHO=LU", {Unit::lu, targetLimitsLu});
    parsePans(mixing.pans, options);
    if (!mixing.mode.empty()) options.mode = mixModes.parse(mixing.mode);
    if (!mixing.preset.empty()) options.preset = presets.parse(mixing.preset);
    options.rangeDb = mixing.rangeDb;
    options.speedDbPerSecond = mixing.speedDbPerSecond;
    options.ceilingDbfs = mixing.ceilingDbfs;
    options.lookAhead = mixing.lookAhead;
    options.ceilingIsInDbtp = mixing.ceilingIsInDbtp;
    options.weightsDb = numbersByTrack(mixing.weights, "--weight TRACK=DB", {Unit::db, weightLimitsDb});
    options.mostBoostsDb = numbersByTrack(mixing.mostBoosts, "--max-boost WHO=DB", {Unit::db, rangeLimitsDb});
    options.mostCutsDb = numbersByTrack(mixing.mostCuts, "--max-cut WHO=DB", {Unit::db, rangeLimitsDb});
    options.soloists = mixing.soloists;
    options.chair = mixing.chair;
    return options;
}

MixOptions parseMixFlags(const MixFlags& flags) {
    MixOptions options = parseSongFlags(flags.song, flags.mixing);
    options.ceilingIsInDbtp = false; // Over files, the ceiling always holds true peaks.
    options.autoAmount = flags.amount == "auto";
    options.amount = parseNumber(flags.amount);
    options.keepsMaster = flags.keepsMaster;
    options.nudgesDb = numbersByTrack(flags.nudges, "--nudge WHO=DB", {Unit::db, nudgeLimitsDb});
    options.fadersDb = numbersByTrack(flags.faders, "--fader WHO=DB", {Unit::db, faderLimitsDb});
    options.muted = flags.muted;
    options.unmuted = flags.unmuted;
    options.loudnessLufs = flags.loudnessLufs;
    if (!flags.bits.empty()) options.samples = parseBits(flags.bits);
    options.focus = flags.focus;
    options.delimited = flags.delimited;
    options.delimiterWeights = flags.weights;
    options.rebalance = flags.rebalance;
    options.finish = flags.finish;
    options.align = flags.align;
    options.highPass = flags.highPass;
    options.limit = flags.limit;
    options.inverted = flags.inverted;
    options.delaysMs = numbersByTrack(flags.delays, "--delay WHO=MS", {Unit::ms, Alignment::delayLimitsMs});
    options.duckDb = flags.duckDb;
    options.mono = flags.mono;
    options.tags = {flags.title, flags.artist};
    return options;
}

Delivery deliveryOf(const MixFlags& flags) {
    return {.mix = flags.output,
            .stemsFolder = flags.stems,
            .session = flags.save,
            .moves = flags.moves,
            .report = flags.report,
            .groupStemsFolder = flags.groupStems,
            .exports = {flags.exports.begin(), flags.exports.end()},
            .inputs = {flags.song.inputs.begin(), flags.song.inputs.end()},
            .overwrite = flags.overwrite};
}

} // namespace poise::cli
