#include "app/python/settings.h"

namespace poise::python {
namespace {

using Kind = TrackSetting::Kind;

void readListening(Keywords& keywords, ListeningSettings& settings) {
    keywords.read("spl", settings.splDb);
    keywords.read("field", settings.field);
    keywords.read("global_", settings.global);
    keywords.read("filter", settings.filter);
}

void readGating(Keywords& keywords, GatingSettings& settings) {
    keywords.read("block_size", settings.blockSeconds);
    keywords.read("absolute_gate", settings.absoluteLufs);
    keywords.read("relative_gate", settings.relativeLu);
}

void readOpening(Keywords& keywords, OpeningSettings& settings) {
    keywords.read("multichannel", settings.multichannel);
    keywords.read("parts", settings.parts);
    keywords.read("timestamps", settings.timestamps);
}

void addByTrack(const Keywords& keywords, const char* name, nb::handle mapping, Kind kind,
                std::vector<TrackSetting>& all) {
    for (const auto& [who, value] : keywords.itemsOf(name, mapping))
        keywords.convert(name, value, all.emplace_back(TrackSetting{kind, who, 0.0}).value);
}

void readByTrack(Keywords& keywords, const char* name, Kind kind, std::vector<TrackSetting>& all) {
    if (const nb::object mapping = keywords.take(name); !mapping.is_none())
        addByTrack(keywords, name, mapping, kind, all);
}

/// Returns true for "auto" and false for "centre".
std::optional<bool> readPans(Keywords& keywords, std::vector<TrackSetting>& all) {
    std::optional<bool> automatic;
    for (const nb::handle each : Keywords::listOf(keywords.take("pan"))) {
        std::string word;
        if (nb::try_cast(each, word) && (word == "auto" || word == "centre" || word == "center"))
            automatic = word == "auto";
        else if (nb::hasattr(each, "items"))
            addByTrack(keywords, "pan", each, Kind::pan, all);
        else if (!each.is_none())
            keywords.refuse("pan", R"("auto", "centre" or a dict)", each);
    }
    return automatic;
}

/// Those that a mix and a show share.
template <class Settings>
void readMixing(Keywords& keywords, Settings& settings) {
    keywords.read("model", settings.model);
    readListening(keywords, settings.listening);
    keywords.read("mode", settings.mode);
    std::filesystem::path nameOrFile;
    keywords.read("template", nameOrFile);
    settings.mixTemplate = nameOrFile.string();
    keywords.read("role", settings.roles);
    readByTrack(keywords, "target", Kind::targetLu, settings.trackSettings);
    readByTrack(keywords, "weight", Kind::weightDb, settings.trackSettings);
    readByTrack(keywords, "max_boost", Kind::mostBoostDb, settings.trackSettings);
    readByTrack(keywords, "max_cut", Kind::mostCutDb, settings.trackSettings);

    RidingSettings& riding = settings.riding;
    keywords.read("preset", riding.preset);
    keywords.read("range", riding.rangeDb);
    keywords.read("speed", riding.speedDbPerSecond);
    keywords.read("ceiling", riding.ceilingDbfs);
    keywords.read("look_ahead", riding.lookAhead);
    keywords.read("soloist", riding.soloists);
    keywords.read("chair", riding.chair);
}

void readFinishing(Keywords& keywords, MixSettings& settings) {
    keywords.read("finish", settings.finish);
    // A flag can only turn a step on, but finish=True with limit=False plainly means the other two steps.
    const bool finishes = settings.finish == true;
    settings.align = settings.highPass = settings.limit = finishes;
    keywords.read("align", settings.align);
    keywords.read("high_pass", settings.highPass);
    keywords.read("limit", settings.limit);
    if (finishes) {
        settings.finish = settings.align && settings.highPass && settings.limit;
        if (*settings.finish) settings.align = settings.highPass = settings.limit = false;
    }
    keywords.read("invert", settings.inverted);
    readByTrack(keywords, "delay", Kind::delayMs, settings.trackSettings);
    keywords.read("duck", settings.duckDb);
    keywords.read("mono", settings.mono);
    keywords.read("delimit", settings.delimited);
    keywords.read("weights", settings.delimiterWeights);
}

void readOutputs(Keywords& keywords, MixSettings& settings) {
    if (const nb::object bits = keywords.take("bits"); !bits.is_none()) settings.bits = nb::str(bits).c_str();
    keywords.read("title", settings.title);
    keywords.read("artist", settings.artist);
    keywords.read("stems", settings.stemsFolder);
    keywords.read("group_stems", settings.groupStemsFolder);
    keywords.read("export", settings.exports);
    keywords.read("report", settings.report);
    keywords.read("moves", settings.moves);
    keywords.read("save", settings.sessionToSave);
    keywords.read("force", settings.force);
}

} // namespace

void read(Keywords& keywords, MeasureSettings& settings) {
    std::vector<std::string> models;
    keywords.read("model", models);
    for (const std::string& model : models) settings.model += (settings.model.empty() ? "" : ",") + model;
    readListening(keywords, settings.listening);
    readGating(keywords, settings.gating);
    keywords.read("quality", settings.quality);
    keywords.read("dynamics", settings.dynamics);
    keywords.read("window", settings.windowSeconds);
    keywords.read("pattern", settings.patterns);
    keywords.read("threads", settings.threads);
}

void read(Keywords& keywords, MatchSettings& settings) {
    keywords.read("model", settings.model);
    readListening(keywords, settings.listening);
    readGating(keywords, settings.gating);
    keywords.read("threads", settings.threads);
}

void read(Keywords& keywords, DelimitSettings& settings) {
    keywords.read("mix", settings.share);
    keywords.read("loudness", settings.loudnessLufs);
    keywords.read("weights", settings.weights);
    keywords.read("threads", settings.threads);
}

void read(Keywords& keywords, MixSettings& settings) {
    readMixing(keywords, settings);
    const std::optional<bool> autoPan = readPans(keywords, settings.trackSettings);
    settings.autoPan = autoPan == true;
    settings.centrePan = autoPan == false;
    const nb::object amount = keywords.take("amount");
    settings.autoAmount = amount.equal(nb::str("auto"));
    if (!settings.autoAmount && !amount.is_none()) keywords.convert("amount", amount, settings.amount);
    keywords.read("loudness", settings.loudnessLufs);
    readByTrack(keywords, "nudge", Kind::nudgeDb, settings.trackSettings);
    readByTrack(keywords, "fader", Kind::faderDb, settings.trackSettings);
    keywords.read("mute", settings.muted);
    keywords.read("unmute", settings.unmuted);
    keywords.read("keep_master", settings.keepMaster);
    keywords.read("focus", settings.focus);
    keywords.read("rebalance", settings.rebalance);
    readFinishing(keywords, settings);
    readOpening(keywords, settings.opening);
    readOutputs(keywords, settings);
    keywords.read("threads", settings.threads);
}

void read(Keywords& keywords, BalanceSettings& settings) {
    keywords.read("model", settings.model);
    readListening(keywords, settings.listening);
    readOpening(keywords, settings.opening);
    keywords.read("role", settings.roles);
    keywords.read("save_template", settings.templateToSave);
    keywords.read("force", settings.force);
    keywords.read("threads", settings.threads);
}

void read(Keywords& keywords, LiveSettings& settings) {
    readMixing(keywords, settings);
    settings.autoPan = readPans(keywords, settings.trackSettings);
    keywords.read("master", settings.masterDb);
    keywords.read("hold", settings.hold);
    keywords.read("sound_check", settings.soundCheck);
    keywords.read("stream", settings.stream);
    keywords.read("stream_outputs", settings.streamOutputs);
    keywords.read("stream_loudness", settings.streamLufs);
    keywords.read("scene", settings.scene);
    keywords.read("high_pass", settings.highPass);
    keywords.read("invert", settings.inverted);
}

} // namespace poise::python
