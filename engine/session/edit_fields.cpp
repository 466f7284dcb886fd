#include "engine/session/edit_fields.h"

#include "engine/project/project.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// A gain is a number, or points in one text, as a song may have a hundred thousand of them.
GainCurve readCurve(const Field& field) {
    constexpr double most = Envelope::mostGain;
    if (field.json().is_number()) return {{0.0, field.number(-most, most)}};
    GainCurve curve;
    for (const std::string& point : splitAt(",", field.text())) {
        const auto numbers = splitAt(":", point);
        const auto seconds = parseNumber(numbers.front());
        const auto gain = parseNumber(numbers.back());
        if (numbers.size() != 2 || !seconds || !gain || std::abs(*gain) > most || *seconds < 0.0 ||
            *seconds > 2.0 * Clip::latestStartSeconds || (!curve.empty() && *seconds <= curve.back().seconds))
            field.fail(R"(expected a factor, or rising times with their factors, such as "0:1, 2.5:0.5")");
        curve.push_back({*seconds, *gain});
    }
    if (curve.empty()) field.fail("it has no points");
    return curve;
}

Json jsonOfCurve(const GainCurve& curve) {
    if (curve.size() == 1) return curve.front().gain;
    std::string text;
    for (const GainPoint& point : curve)
        text += fmt::format("{}{}:{}", text.empty() ? "" : ", ", point.seconds, point.gain);
    return text;
}

std::vector<std::string> readTexts(const Field& holder, const std::string& key) {
    std::vector<std::string> texts;
    if (const auto list = holder.find(key))
        for (const Field& item : list->items()) texts.push_back(item.text());
    return texts;
}

} // namespace

Envelope readEnvelope(const Field& holder) {
    Envelope envelope;
    if (const auto gain = holder.find("envelope")) envelope.gain = readCurve(*gain);
    if (const auto matrix = holder.find("pan_matrix")) {
        const auto gains = matrix->items();
        if (gains.size() != 4) matrix->fail("expected four gains: two into the left, and two into the right");
        envelope.pan = {{{readCurve(gains[0]), readCurve(gains[1])}, {readCurve(gains[2]), readCurve(gains[3])}}};
    }
    return envelope;
}

void writeEnvelope(const Envelope& envelope, Json& holder) {
    if (!envelope.gain.empty()) holder["envelope"] = jsonOfCurve(envelope.gain);
    if (!envelope.pan) return;
    for (const auto& output : *envelope.pan)
        for (const GainCurve& curve : output) holder["pan_matrix"].push_back(jsonOfCurve(curve));
}

ClipEdit readClipEdit(const Field& clip) {
    ClipEdit edit{.envelope = readEnvelope(clip)};
    if (const auto offset = clip.find("offset_s")) edit.offsetSeconds = offset->number(0.0, Clip::latestStartSeconds);
    if (const auto length = clip.find("length_s")) edit.seconds = length->number(0.0, Clip::latestStartSeconds);
    if (const auto speed = clip.find("speed"))
        edit.speed = speed->number(ProjectClip::speedLimits.lowest, ProjectClip::speedLimits.highest);
    return edit;
}

void writeClipEdit(const ClipEdit& edit, Json& clip) {
    if (edit.offsetSeconds != 0.0) clip["offset_s"] = edit.offsetSeconds;
    if (edit.seconds) clip["length_s"] = *edit.seconds;
    if (edit.speed != 1.0) clip["speed"] = edit.speed;
    writeEnvelope(edit.envelope, clip);
}

std::optional<ProjectTrack> readProjectTrack(const Field& track) {
    const auto field = track.find("in_project");
    if (!field) return std::nullopt;
    field->allowOnly({"strip", "gain_db", "pan", "folders", "unheard"});
    return ProjectTrack{.strip = (*field)["strip"].wholeNumber(0, 1'000'000),
                        .gainDb = (*field)["gain_db"].number(-400.0, 400.0),
                        .pan = (*field)["pan"].number(-1.0, 1.0),
                        .folders = readTexts(*field, "folders"),
                        .unheard = readTexts(*field, "unheard")};
}

void writeProjectTrack(const ProjectTrack& inProject, Json& track) {
    track["in_project"] = {{"strip", inProject.strip},
                           {"gain_db", inProject.gainDb},
                           {"pan", inProject.pan},
                           {"folders", inProject.folders},
                           {"unheard", inProject.unheard}};
}

std::vector<TrackLeftAlone> readTracksLeftAlone(const Field& list) {
    std::vector<TrackLeftAlone> tracks;
    for (const Field& track : list.items()) {
        track.allowOnly({"name", "reason", "unheard"});
        tracks.push_back({track["name"].text(), track["reason"].text(), readTexts(track, "unheard")});
    }
    return tracks;
}

Json jsonOfTracksLeftAlone(std::span<const TrackLeftAlone> tracks) {
    Json list = Json::array();
    for (const TrackLeftAlone& track : tracks)
        list.push_back({{"name", track.name}, {"reason", track.reason}, {"unheard", track.unheard}});
    return list;
}

} // namespace poise
