#include "app/cli/options.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

void parsePans(const std::vector<std::string>& texts, MixOptions& options) {
    for (const std::string& text : texts) {
        if (text == "centre" || text == "center") {
            options.panning = Panning::centre;
        } else if (text == "auto") {
            options.panning = Panning::automatic;
        } else if (text.find('=') != std::string::npos) {
            const auto [who, position] = splitAssignment(text, "--pan WHO=PAN");
            const auto pan = parsePan(position);
            if (!pan) throw UsageError(fmt::format("--pan takes L100 to R100, C, or -1 to 1, not \"{}\"", position));
            options.pans.emplace_back(who, *pan);
        } else if (!text.empty()) {
            throw UsageError(fmt::format("--pan takes centre or auto, or WHO=PAN, not \"{}\"", text));
        }
    }
}

/// `form` is such as "--target TRACK=LU". The engine checks the numbers' limits.
ByTrack<double> numbersByTrack(const std::vector<std::string>& assignments, std::string_view form) {
    ByTrack<double> numbers;
    for (const std::string& assignment : assignments) {
        auto [track, text] = splitAssignment(assignment, form);
        if (form.ends_with("DB") && asciiLower(text).ends_with("db")) text = trimmed(text.substr(0, text.size() - 2));
        numbers.emplace_back(track, numberFor(form.substr(0, form.find(' ')), text, {-HUGE_VAL, HUGE_VAL}));
    }
    return numbers;
}

} // namespace

std::pair<std::string, std::string> splitAssignment(const std::string& text, std::string_view form) {
    const auto at = text.rfind('=');
    if (at == std::string::npos) throw UsageError(fmt::format("expected {}, not \"{}\"", form, text));
    return {text.substr(0, at), text.substr(at + 1)};
}

double numberFor(std::string_view flag, std::string_view text, Limits limits) {
    const auto number = parseNumber(text);
    if (!number) throw UsageError(fmt::format("{} takes a number, such as -3.5, not \"{}\"", flag, text));
    return within(*number, limits, flag);
}

PcmFormat parseBits(const std::string& text) {
    if (const auto samples = findBits(text)) return *samples;
    throw UsageError(fmt::format("--bits takes 16, 24 or float, not \"{}\"", text));
}

ModelOptions parseModelFlags(const ModelFlags& flags) {
    ModelOptions options{.dbSpl = flags.dbSpl,
                         .blockSeconds = flags.blockSeconds,
                         .absoluteGateLufs = flags.absoluteGateLufs,
                         .relativeGateLu = flags.relativeGateLu};
    if (!flags.name.empty()) options.model = &parseModel(flags.name);
    if (!flags.field.empty()) options.field = parseField(flags.field);
    if (!flags.global.empty()) options.descriptor = parseDescriptor(flags.global);
    if (!flags.quality.empty()) options.quality = parseQuality(flags.quality);
    if (!flags.filter.empty()) options.filter = parseFilter(flags.filter);
    return options;
}

std::vector<ModelChoice> parseModelList(const ModelFlags& flags, std::string_view otherwise) {
    ModelFlags shared = flags;
    shared.name.clear();
    const ModelOptions options = parseModelFlags(shared);
    const std::string_view list = flags.name.empty() ? otherwise : flags.name;
    if (list == "all") return chooseModels(modelsThatHearAlone(options), options);

    std::vector<const ModelInfo*> models;
    for (const std::string& name : splitAt(",", list)) models.push_back(&parseModel(name));
    return chooseModels(models, options);
}

MixOptions parseSongFlags(const SongFlags& song, const MixingFlags& mixing) {
    MixOptions options;
    if (!song.multichannel.empty()) options.multichannel = multichannelChoices.parse(song.multichannel);
    options.placesByTimeStamps = song.timeStamps;
    options.model = parseModelFlags(song.model);
    for (const std::string& assignment : song.roles)
        options.roles.push_back(splitAssignment(assignment, "--role TRACK=ROLE"));

    if (!mixing.mixTemplate.empty()) options.mixTemplate = loadTemplate(mixing.mixTemplate);
    options.targetsLu = numbersByTrack(mixing.targets, "--target TRACK=LU");
    parsePans(mixing.pans, options);
    if (!mixing.mode.empty()) options.mode = mixModes.parse(mixing.mode);
    if (!mixing.preset.empty()) options.preset = presets.parse(mixing.preset);
    options.rangeDb = mixing.rangeDb;
    options.speedDbPerSecond = mixing.speedDbPerSecond;
    options.ceilingDbfs = mixing.ceilingDbfs;
    options.lookAhead = mixing.lookAhead;
    options.weightsDb = numbersByTrack(mixing.weights, "--weight TRACK=DB");
    options.mostBoostsDb = numbersByTrack(mixing.mostBoosts, "--max-boost WHO=DB");
    options.mostCutsDb = numbersByTrack(mixing.mostCuts, "--max-cut WHO=DB");
    options.soloists = mixing.soloists;
    options.chair = mixing.chair;
    return options;
}

MixOptions parseMixFlags(const MixFlags& flags) {
    MixOptions options = parseSongFlags(flags.song, flags.mixing);
    options.autoAmount = flags.amount == "auto";
    if (!flags.amount.empty() && !options.autoAmount) {
        options.amount = parseNumber(trimmed(flags.amount));
        if (!options.amount) throw UsageError(fmt::format("--amount takes 0 to 1, or auto, not \"{}\"", flags.amount));
    }
    options.keepsMaster = flags.keepsMaster;
    options.nudgesDb = numbersByTrack(flags.nudges, "--nudge WHO=DB");
    options.fadersDb = numbersByTrack(flags.faders, "--fader WHO=DB");
    options.muted = flags.muted;
    options.unmuted = flags.unmuted;
    options.loudnessLufs = flags.loudnessLufs;
    if (!flags.bits.empty()) options.samples = parseBits(flags.bits);
    options.focus = flags.focus;
    options.delimited = flags.delimited;
    options.delimiterWeights = flags.weights;
    options.rebalance = flags.rebalance;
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
