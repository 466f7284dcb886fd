#include "app/cli/options.h"

#include "engine/session/session_file.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

namespace fs = std::filesystem;

void chooseMode(const MixingOptions& options, Provenance provenance, Session& session) {
    if (!options.preset.empty()) {
        session.riding.preset = presets.parse(options.preset);
        if (session.mode == MixMode::fixed) session.mode = MixMode::ride;
    }
    if (!options.mode.empty()) session.mode = mixModes.parse(options.mode);
    const bool thesis = session.riding.preset != Preset::standard;
    if (thesis && session.mode == MixMode::speech) throw UsageError("the thesis has no speech mode");
    if (provenance == Provenance::saved) return;
    if (thesis) {
        session.mixTemplate = loadTemplate("equal");
        // The thesis names its headphones but not its calibration. This one is inferred from its Figure 5.8.
        session.model.listening = {.fullScaleSineDbSpl = 110.0, .field = SoundField::headphone};
    }
    if (session.mode == MixMode::speech) {
        session.mixTemplate = loadTemplate("speech");
        assignSpeechRoles(session);
    }
}

void applyRidingOptions(const MixingOptions& options, Session& session) {
    const bool given = options.rangeDb || options.speedDbPerSecond || options.ceilingDbfs || options.lookAhead;
    if (session.mode == MixMode::fixed && (given || !options.preset.empty()))
        throw UsageError("--preset, --range, --speed, --ceiling and --look-ahead need --mode ride or speech");
    if (given && session.riding.preset != Preset::standard)
        throw UsageError("the thesis has no range, top speed or limiter; use --preset default");
    if (!options.weights.empty() && session.mode != MixMode::speech) throw UsageError("--weight needs --mode speech");

    Riding& riding = session.riding;
    riding.rangeDb = within(options.rangeDb.value_or(riding.rangeDb), rangeLimitsDb, "--range");
    riding.speedDbPerSecond =
        within(options.speedDbPerSecond.value_or(riding.speedDbPerSecond), speedLimitsDbPerSecond, "--speed");
    riding.ceilingDbfs = within(options.ceilingDbfs.value_or(riding.ceilingDbfs), ceilingLimitsDbfs, "--ceiling");
    riding.lookAhead = riding.lookAhead || options.lookAhead;
    for (const std::string& assignment : options.weights) {
        const auto [track, db] = splitAssignment(assignment, "--weight TRACK=DB");
        session.track(track).channel.weightDb = numberFor("--weight", db, weightLimitsDb);
    }
}

bool choosesGating(const ModelOptions& options) {
    return options.blockSeconds || options.absoluteGateLufs || options.relativeGateLu;
}

std::vector<std::string> namesInList(const std::string& list, const ModelOptions& options) {
    if (list != "all") return splitAt(",", list);
    std::vector<std::string> names;
    for (const ModelInfo& model : allModels())
        if (!model.hearsOtherTracks && (!model.takesFilter || !options.filter.empty())) names.emplace_back(model.name);
    return names;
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

Panning parsePanning(const std::string& text) {
    if (text.empty()) return Panning::asInSession;
    if (text == "centre" || text == "center") return Panning::centre;
    if (text == "auto") return Panning::automatic;
    throw UsageError(fmt::format("--pan takes centre or auto, not \"{}\"", text));
}

void applyModelOptions(const ModelOptions& options, ModelChoice& model) {
    if (!options.name.empty()) model.setModel(options.name);
    if (!options.filter.empty()) {
        if (options.name.empty()) model.setModel("ebu-custom");
        if (!model.info->takesFilter) throw UsageError("--filter is for the model ebu-custom");
        model.setFilter(options.filter);
    }
    if (!options.field.empty()) model.setField(options.field);
    if (!options.global.empty()) model.setDescriptor(options.global);
    if (!options.quality.empty()) model.setQuality(options.quality);
    if (options.dbSpl)
        model.listening.fullScaleSineDbSpl =
            within(*options.dbSpl, {Listening::lowestDbSpl, Listening::highestDbSpl}, "--spl");
    if (!choosesGating(options)) return;
    if (!model.info->isEnergy()) throw UsageError(fmt::format("{} has no blocks or gates to set", model.info->name));
    const Gating usual;
    model.chosenGating = {
        within(options.blockSeconds.value_or(usual.blockSeconds), {0.01, 60.0}, "--block-size"),
        within(options.absoluteGateLufs.value_or(usual.absoluteLufs), {-200.0, 0.0}, "--absolute-gate"),
        within(options.relativeGateLu.value_or(usual.relativeLu), {-200.0, 0.0}, "--relative-gate")};
}

std::vector<ModelChoice> chooseModels(const ModelOptions& options, std::string_view otherwise) {
    const auto names = namesInList(options.name.empty() ? std::string(otherwise) : options.name, options);
    std::vector<ModelChoice> models;
    for (const std::string& name : names) {
        ModelOptions own = options;
        ModelChoice model;
        model.setModel(own.name = name);
        if (names.size() > 1 && !model.info->takesFilter) own.filter.clear();
        if (names.size() > 1 && !model.info->isEnergy())
            own.blockSeconds = own.absoluteGateLufs = own.relativeGateLu = {};
        applyModelOptions(own, model);
        if (std::ranges::count(models, model.info, &ModelChoice::info) == 0) models.push_back(model);
    }
    if (!options.filter.empty() && std::ranges::none_of(models, &ModelInfo::takesFilter, &ModelChoice::info))
        throw UsageError("--filter is for the model ebu-custom");
    if (choosesGating(options) && std::ranges::none_of(models, &ModelInfo::isEnergy, &ModelChoice::info))
        throw UsageError("these models have no blocks or gates to set");
    return models;
}

Session openInputs(const SongOptions& options, ImportOptions import, JobContext& job) {
    const std::vector<fs::path> inputs(options.inputs.begin(), options.inputs.end());

    if (!options.multichannel.empty()) import.multichannel = multichannelChoices.parse(options.multichannel);
    import.placesByTimeStamps = options.timeStamps;
    if ((options.timeStamps || !options.multichannel.empty()) && std::ranges::any_of(inputs, isSessionFile))
        throw UsageError("a session has its tracks already, so leave out --multichannel and --timestamps");
    return openSong(inputs, import, job);
}

void applySongOptions(const SongOptions& options, Session& session) {
    applyModelOptions(options.model, session.model);
    for (const std::string& assignment : options.roles) {
        const auto [track, name] = splitAssignment(assignment, "--role TRACK=ROLE");
        session.setRole(track, name);
    }
    session.arrange();
}

void applyMixingOptions(const MixingOptions& options, const SongOptions& song, Provenance provenance,
                        Session& session) {
    session.arrange();
    chooseMode(options, provenance, session);
    applySongOptions(song, session);
    applyRidingOptions(options, session);
    if (!options.mixTemplate.empty()) session.mixTemplate = loadTemplate(options.mixTemplate);
    for (const std::string& assignment : options.targets) {
        const auto [track, lu] = splitAssignment(assignment, "--target TRACK=LU");
        session.setTarget(track, numberFor("--target", lu, targetLimitsLu));
    }
}

void applyMixOptions(const MixOptions& options, Provenance provenance, Session& session) {
    applyMixingOptions(options.mixing, options.song, provenance, session);
    if (!options.bits.empty()) session.samples = parseBits(options.bits);
    if (!options.weights.empty() && options.delimited.empty()) throw UsageError("--weights needs --delimit TRACK");
    for (const std::string& track : options.delimited) session.track(track).processing.delimiter = options.weights;
    if (options.amount) session.amount = within(*options.amount, {0.0, 1.0}, "--amount");
    if (options.loudnessLufs)
        session.loudnessLufs = within(*options.loudnessLufs, {Session::lowestLoudnessLufs, 0.0}, "--loudness");
    if (options.rebalance) session.solvedFor.clear();
    if (!options.focus.empty()) session.focus = session.track(options.focus).name;
}

} // namespace poise::cli
