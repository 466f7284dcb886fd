#include "engine/project/reaper/takes.h"

#include "engine/project/reaper/curves.h"
#include "engine/project/reaper/pan_law.h"
#include "engine/project/reaper/plug_ins.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace poise::reaper {
namespace {

/// A take has no block. Its lines run from its TAKE line to the next, and those of the first are among the item's own.
std::vector<Line> takesThatPlay(const Line& item) {
    std::vector<Line> takes(1);
    std::size_t active = 0;
    for (const Line& line : item.lines) {
        if (line.key != "TAKE") {
            takes.back().lines.push_back(line);
            continue;
        }
        if (std::ranges::count(line.fields(), "SEL") > 0) active = takes.size();
        takes.emplace_back();
    }
    return item["ALLTAKES"].whole(1, 0) != 0 ? takes : std::vector{std::move(takes[active])};
}

/// REAPER takes a still picture for a video.
bool isPicture(const std::filesystem::path& file) {
    constexpr std::array extensions{".bmp", ".gif", ".ico", ".jpeg", ".jpg", ".lcf", ".pcx", ".png"};
    return std::ranges::count(extensions, asciiLower(file.extension().string())) > 0;
}

/// False for a source that has no audio that Poise can read.
bool readFile(const Line& source, ProjectClip& clip, std::vector<Unheard>& unheard) {
    constexpr std::array audioTypes{"WAVE", "AIFF", "FLAC", "MP3", "VORBIS", "OPUS", "WAVPACK", "VIDEO"};
    const std::string_view type = source.word(1);
    clip.file = source["FILE"].word(1);
    if (std::ranges::count(audioTypes, type) > 0)
        return !clip.file.empty() && !isPicture(clip.file) && source["AUDIO"].whole(1, 1) != 0;
    if (type.starts_with("MIDI"))
        unheard.push_back({Unheard::Kind::other, "MIDI"});
    else if (type == "RPP_PROJECT")
        unheard.push_back({Unheard::Kind::other, "a subproject"});
    else if (!type.empty() && type != "EMPTY" && !type.starts_with("_OFFLINE"))
        unheard.push_back({Unheard::Kind::other, fmt::format("an item of the type {}", type)});
    return false;
}

/// A section is a part of a source, which then loops or ends as a whole file would. It may also be reversed.
void applySection(const Line& section, ProjectClip& clip, std::vector<Unheard>& unheard) {
    const std::int64_t mode = section["MODE"].whole(1, 0);
    const bool isWholeSource = (mode & 1) != 0;
    const double seconds = section["LENGTH"].number(1, 0.0);
    const double startSeconds = isWholeSource ? 0.0 : section["STARTPOS"].number(1, 0.0);
    if ((mode & 2) != 0) { // The same stretch is played forwards, which is as loud.
        unheard.push_back({Unheard::Kind::other, "reversing"});
        clip.offsetSeconds = std::max(0.0, seconds - clip.offsetSeconds - clip.seconds * clip.speed);
    }
    if (isWholeSource) return;
    if (clip.loop)
        clip.loop = {startSeconds, startSeconds + seconds};
    else
        clip.seconds = std::min(clip.seconds, (seconds - clip.offsetSeconds) / clip.speed);
    clip.offsetSeconds += startSeconds;
}

void applyChannelMode(std::int64_t mode, ProjectClip& clip) {
    const auto number = [mode](std::int64_t modeOfZero) { return static_cast<std::size_t>(mode - modeOfZero); };
    if (mode == 1) clip.channels = {2, 1};
    if (mode == 2) clip.pan = chained(fixedPan({{{0.5, 0.5}, {0.5, 0.5}}}), clip.pan.value_or(unpanned()));
    if (mode >= 3 && mode <= 66) clip.channels = {number(2)};
    if (mode >= 67 && mode <= 130) clip.channels = {number(66), number(65)};
    if (mode >= 131 && mode <= 194) clip.channels = {number(66)};
    if (mode >= 195) clip.channels = {number(130), number(129)};
}

/// A take's envelopes run on the time of its source, so they follow its rate.
GainCurve inItemTime(GainCurve curve, double speed) {
    for (GainPoint& point : curve) point.seconds /= speed;
    return curve;
}

void applyVolumeAndPan(const Line& take, ProjectClip& clip, std::vector<Unheard>& unheard) {
    // The first take's pan and volume follow the item's volume on its line.
    const Line& later = take["TAKEVOLPAN"];
    const auto field = [&](std::size_t number, double otherwise) {
        return later ? later.number(number, otherwise) : take["VOLPAN"].number(number + 1, otherwise);
    };
    const GainCurve envelope = inItemTime(gainOf({&take["VOLENV"], &take["MUTEENV"]}, unheard), clip.speed);
    clip.gain = exactProduct(clip.gain, scaled(envelope, field(2, 1.0)));
    if (field(1, 0.0) == 0.0 && !isActive(take["PANENV"])) return;
    clip.pan = PanLaw{}.gainsOf(field(1, 0.0), take["PANENV"]);
    for (auto& output : *clip.pan)
        for (GainCurve& curve : output) curve = inItemTime(std::move(curve), clip.speed);
}

/// A stretch marker ties a time in the item to one in its source. These are the two, in seconds.
std::vector<std::pair<double, double>> stretchMarkersOf(const Line& take, double speed) {
    std::vector<std::pair<double, double>> markers;
    for (const Line& line : take.lines) {
        if (line.key != "SM") continue;
        const auto fields = line.fields();
        for (std::size_t i = 0; i + 1 < fields.size(); ++i)
            if (i == 0 || fields[i - 1] == "+")
                markers.emplace_back(line.numberIn(fields[i]) / speed, line.numberIn(fields[i + 1]));
    }
    std::ranges::sort(markers);
    return markers;
}

/// A clip for each stretch between markers, and for those before the first and after the last.
std::vector<ProjectClip> splitAtMarkers(ProjectClip whole, std::vector<std::pair<double, double>> markers) {
    const auto extended = [&whole](const std::pair<double, double>& marker, double seconds) {
        return std::pair(seconds, marker.second + (seconds - marker.first) * whole.speed);
    };
    markers.insert(markers.begin(), extended(markers.front(), std::min(0.0, markers.front().first)));
    markers.push_back(extended(markers.back(), std::max(whole.seconds, markers.back().first)));

    const GainCurve gain = std::exchange(whole.gain, {});
    const auto pan = std::exchange(whole.pan, {});
    std::vector<ProjectClip> clips;
    for (std::size_t i = 1; i < markers.size(); ++i) {
        const auto& [seconds, sourceSeconds] = markers[i - 1];
        const double from = std::max(seconds, 0.0);
        const double to = std::min(markers[i].first, whole.seconds);
        if (to <= from) continue;
        ProjectClip& clip = clips.emplace_back(whole);
        clip.startSeconds += from;
        clip.seconds = to - from;
        clip.speed = ProjectClip::speedLimits.clamp((markers[i].second - sourceSeconds) / (markers[i].first - seconds));
        clip.offsetSeconds = sourceSeconds + (from - seconds) * clip.speed;
        clip.gain = stretchOf(gain, from, to);
        if (pan) clip.pan = stretchOf(*pan, from, to);
    }
    return clips;
}

std::vector<ProjectClip> clipsOfTake(const Line& take, ProjectClip clip, std::vector<Unheard>& unheard) {
    const Line& rate = take["PLAYRATE"];
    clip.speed = rate.number(1, 1.0);
    if (!ProjectClip::speedLimits.hold(clip.speed)) rate.fail("this item is stretched more than a hundredfold");
    clip.offsetSeconds = take["SOFFS"].number(1, 0.0);
    const Line* source = &take["SOURCE"];
    for (; source->word(1) == "SECTION"; source = &(*source)["SOURCE"]) applySection(*source, clip, unheard);
    notePlugIns(take["TAKEFX"], unheard);
    if (!readFile(*source, clip, unheard)) return {};

    applyVolumeAndPan(take, clip, unheard);
    applyChannelMode(take["CHANMODE"].whole(1, 0), clip);
    if (rate.number(3, 0.0) != 0.0 || isActive(take["PITCHENV"]))
        unheard.push_back({Unheard::Kind::other, "pitch shifting"});
    const auto markers = stretchMarkersOf(take, clip.speed);
    auto clips = markers.empty() ? std::vector{std::move(clip)} : splitAtMarkers(std::move(clip), markers);
    if (std::ranges::any_of(clips, [](const ProjectClip& each) { return std::abs(each.speed - 1.0) > 1e-5; }))
        unheard.push_back({Unheard::Kind::stretching});
    return clips;
}

} // namespace

std::vector<ProjectClip> clipsOfItem(const Line& item, const GainCurve& gain, std::vector<Unheard>& unheard) {
    ProjectClip clip{.file = {},
                     .startSeconds = item["POSITION"].number(1, 0.0),
                     .seconds = item["LENGTH"].number(1, 0.0),
                     .gain = gain};
    if (item["LOOP"].whole(1, 0) != 0) clip.loop = ProjectClip::Loop{};
    std::vector<ProjectClip> clips;
    for (const Line& take : takesThatPlay(item))
        std::ranges::move(clipsOfTake(take, clip, unheard), std::back_inserter(clips));
    return clips;
}

} // namespace poise::reaper
