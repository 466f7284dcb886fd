#include "engine/session/finish_fields.h"

namespace poise {
namespace {

/// Empty if the object has neither key.
std::optional<Alignment> alignmentIn(const Field& object) {
    const auto invert = object.find("invert");
    const auto delay = object.find("delay_ms");
    if (!invert && !delay) return std::nullopt;
    constexpr Limits limits = Alignment::delayLimitsMs;
    return Alignment{invert && invert->flag(), delay ? delay->number(limits.lowest, limits.highest) : 0.0};
}

std::optional<double> highPassIn(const Field& object) {
    const auto field = object.find("high_pass_hz");
    return field ? std::optional(readHighPassHz(*field)) : std::nullopt;
}

} // namespace

void readFinishOfTrack(const Field& field, Track& track) {
    Processing& processing = track.processing;
    if (const auto found = field.find("found")) {
        found->allowOnly({"invert", "delay_ms", "high_pass_hz"});
        processing.alignment = alignmentIn(*found).value_or(Alignment{});
        processing.highPassHz = highPassIn(*found).value_or(0.0);
    }
    const auto alignment = alignmentIn(field);
    const auto highPassHz = highPassIn(field);
    track.alignmentIsGiven = alignment.has_value();
    track.highPassIsGiven = highPassHz.has_value();
    processing.alignment = alignment.value_or(processing.alignment);
    processing.highPassHz = highPassHz.value_or(processing.highPassHz);
}

void writeFinishOfTrack(const Track& track, Json& json) {
    const Processing& processing = track.processing;
    if (track.alignmentIsGiven || processing.alignment != Alignment{}) {
        Json& place = track.alignmentIsGiven ? json : json["found"];
        place["invert"] = processing.alignment.inverted;
        place["delay_ms"] = processing.alignment.delayMs;
    }
    if (track.highPassIsGiven || processing.highPassHz != 0.0)
        (track.highPassIsGiven ? json : json["found"])["high_pass_hz"] = processing.highPassHz;
}

void readFinishSettings(const Field& root, Session& session) {
    const auto isOn = [&root](const char* key) {
        const auto field = root.find(key);
        return field && field->flag();
    };
    const auto textOf = [&root](const char* key) {
        const auto field = root.find(key);
        return field ? field->text() : std::string();
    };
    session.finishing = {.aligns = isOn("align"), .highPasses = isOn("high_pass"), .limits = isOn("limit")};
    session.mono = isOn("mono");
    session.tags = {textOf("title"), textOf("artist")};
    session.processedFor = textOf("processed_for");
    if (const auto duck = root.find("duck_db"))
        session.duckDb = duck->number(Session::duckLimitsDb.lowest, Session::duckLimitsDb.highest);
}

void writeFinishSettings(const Session& session, Json& root) {
    if (session.finishing.aligns) root["align"] = true;
    if (session.finishing.highPasses) root["high_pass"] = true;
    if (session.finishing.limits) {
        root["limit"] = true;
        root["ceiling_dbfs"] = session.riding.ceilingDbfs;
    }
    if (!session.processedFor.empty()) root["processed_for"] = session.processedFor;
    if (session.mode == MixMode::speech) root["duck_db"] = session.duckDb;
    if (session.mono) root["mono"] = true;
    if (!session.tags.title.empty()) root["title"] = session.tags.title;
    if (!session.tags.artist.empty()) root["artist"] = session.tags.artist;
}

} // namespace poise
