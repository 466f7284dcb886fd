#include "engine/project/dawproject/arrangement.h"

#include "engine/project/dawproject/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise::dawproject {
namespace {

/// Times are often rounded to single precision, which leaves slivers at the ends of loops.
constexpr double shortestSeconds = 1e-5;

/// Where the clips of one track go.
struct TrackClips {
    ProjectStrip* strip;
    double monoFileGain = 1.0;
};

/// What a timeline inherits from the elements around it.
struct Scope {
    TimeScale scale;
    TrackClips track;
    double fromSeconds = 0.0, toSeconds = TimeScale::endlessSeconds; ///< The part of the song in which it plays.
    std::size_t depth = 0;
    bool isInClip = false;

    bool isEmpty() const noexcept { return toSeconds - fromSeconds < shortestSeconds; }
    std::vector<ProjectClip>& clips() const noexcept { return track.strip->clips; }

    Scope narrowed(const TimeScale& inner, double from, double to) const {
        return {inner, track, std::max(fromSeconds, from), std::min(toSeconds, to), depth, isInClip};
    }
};

/// Rounding makes the speed of unstretched audio differ a little from 1.
bool isUnstretched(double speed, double seconds) {
    constexpr double mostDriftSeconds = 5e-4;
    return std::abs(speed - 1.0) < std::min(1e-3, mostDriftSeconds / seconds);
}

/// Whether the second plays on from where the first ends, with nothing to tell them apart.
bool continues(const ProjectClip& first, const ProjectClip& second) {
    return first.file == second.file && first.speed == 1.0 && second.speed == 1.0 && !first.pan && !second.pan &&
           first.gain.size() == 1 && first.gain == second.gain &&
           std::abs(first.startSeconds + first.seconds - second.startSeconds) < 2.0 * shortestSeconds &&
           std::abs(first.offsetSeconds + first.seconds - second.offsetSeconds) < 10.0 * shortestSeconds;
}

/// Joins those from `first` on that continue each other, so that no seam is heard.
void joinClips(std::vector<ProjectClip>& clips, std::size_t first) {
    std::size_t kept = first;
    for (std::size_t i = first; i < clips.size(); ++i) {
        if (kept > first && continues(clips[kept - 1], clips[i]))
            clips[kept - 1].seconds = clips[i].startSeconds + clips[i].seconds - clips[kept - 1].startSeconds;
        else
            std::swap(clips[kept++], clips[i]);
    }
    clips.resize(kept);
}

class ArrangementReader {
public:
    ArrangementReader(Source& source, const Routing& routing, const TempoMap& tempo, const PanLaw& law,
                      Project& project)
        : source_(source), tempo_(tempo), warnings_(project.warnings) {
        for (std::size_t i = 0; i < routing.channels.size(); ++i) {
            const Channel& channel = routing.channels[i];
            const TrackClips track{&project.strips[i], channel.audioChannels() == 1 ? 1.0 : law.monoFileGain};
            for (const pugi::xml_node element : {channel.track, channel.element})
                if (element) tracks_.emplace(element, track);
        }
    }

    void read() {
        const Scope song{TimeScale(tempo_, TimeUnit::beats), {&unplaced_}};
        readContent(source_.root().child("Arrangement"), song);
        if (!unplaced_.clips.empty())
            warnings_.emplace_back(fmt::format("Poise leaves out audio that is on no track with a channel, such as {}",
                                               unplaced_.clips.front().file));
    }

private:
    /// The scope within a timeline, which may name its own track and unit.
    Scope scopeIn(pugi::xml_node timeline, Scope scope) {
        if (++scope.depth > Project::mostDepth)
            source_.fail(timeline, "a clip contains itself, or clips are nested too deeply");
        // Shared content plays on the track of the clip that refers to it.
        if (!scope.isInClip && !timeline.attribute("track").empty()) {
            const auto found = tracks_.find(source_.elementWithId(textOf(timeline, "track")));
            scope.track = found == tracks_.end() ? TrackClips{&unplaced_} : found->second;
        }
        scope.scale = scope.scale.ofContent(timeUnitOf(timeline, "timeUnit", scope.scale.unit()), {0.0, 0.0});
        return scope;
    }

    void readTimeline(pugi::xml_node timeline, const Scope& outer) {
        source_.countReading(timeline);
        const std::string_view kind = timeline.name();
        if (kind == "Lanes" || kind == "Clips") readContent(timeline, scopeIn(timeline, outer));
        if (kind == "Clip") readClip(timeline, scopeIn(timeline, outer));
        if (kind == "Warps") readWarps(timeline, scopeIn(timeline, outer));
        if (kind == "Audio") readAudio(timeline, scopeIn(timeline, outer));
        if (kind == "Notes" && !timeline.first_child().empty()) addInstrument(*scopeIn(timeline, outer).track.strip);
        if (kind == "Video" && timeline.attribute("channels").as_int() > 0)
            addUnheard(*scopeIn(timeline, outer).track.strip, Unheard::Kind::other, "the sound of a video");
    }

    static void addInstrument(ProjectStrip& strip) {
        if (std::ranges::count(strip.unheard, Unheard::Kind::instrument, &Unheard::kind) == 0)
            addUnheard(strip, Unheard::Kind::instrument);
    }

    /// Reads an element's children. Expressions among them act on the audio among them.
    void readContent(pugi::xml_node parent, const Scope& scope) {
        const std::size_t first = scope.clips().size();
        for (const pugi::xml_node child : parent.children()) readTimeline(child, scope);
        for (const pugi::xml_node lane : parent.children("Points")) {
            const Scope inner = scopeIn(lane, scope);
            applyExpression(lane, inner, inner.track.strip == scope.track.strip ? first : 0);
        }
    }

    void applyExpression(pugi::xml_node lane, const Scope& scope, std::size_t first) {
        if (first == scope.clips().size()) return;
        for (const pugi::xml_node child : lane.children()) source_.countReading(child);
        const std::string_view expression = textOf(lane.child("Target"), "expression");
        if (expression == "gain") applyGain(gainCurveOf(source_, {}, lane, scope.scale), scope, first);
        if (expression == "pan") applyPan(panCurveOf(source_, {}, lane, scope.scale), scope, first);
        const auto isShifted = [](pugi::xml_node point) { return point.attribute("value").as_double() != 0.0; };
        if ((expression == "transpose" || expression == "formant") && !lane.find_child(isShifted).empty())
            addUnheard(*scope.track.strip, Unheard::Kind::other, "pitch shifting");
    }

    /// Multiplies the track's clips from `first` on by a curve in the song's time.
    void applyGain(const GainCurve& curve, const Scope& scope, std::size_t first) {
        for (ProjectClip& clip : std::span(scope.clips()).subspan(first)) {
            clip.gain = exactProduct(clip.gain, stretchOf(curve, clip.startSeconds, clip.startSeconds + clip.seconds));
            countCurve(clip.gain);
            if (highestGainOf(clip.gain) > mostGain) source_.fail(source_.root(), "a clip's gain is out of range");
        }
    }

    void applyPan(const GainCurve& position, const Scope& scope, std::size_t first) {
        if (highestGainOf(position) == 0.0) return;
        for (ProjectClip& clip : std::span(scope.clips()).subspan(first)) {
            const StereoGains pan =
                movingPan(stretchOf(position, clip.startSeconds, clip.startSeconds + clip.seconds), balanceGainsAt);
            clip.pan = clip.pan ? chained(*clip.pan, pan) : pan;
            for (const auto& output : *clip.pan)
                for (const GainCurve& gain : output) countCurve(gain);
        }
    }

    void countCurve(const GainCurve& curve) {
        constexpr std::size_t overheadPoints = 8;
        source_.countPoints(curve.size() + overheadPoints);
    }

    void readClip(pugi::xml_node clip, Scope scope) {
        if (!clip.attribute("enable").as_bool(true)) return;
        const double time = source_.time(clip, "time");
        const TimeScale content = scope.scale.ofContent(timeUnitOf(clip, "contentTimeUnit", scope.scale.unit()),
                                                        {time, source_.time(clip, "playStart")});
        const double loopStart = source_.time(clip, "loopStart");
        const double loopEnd = source_.time(clip, "loopEnd", loopStart);
        const bool hasDuration = !clip.attribute("duration").empty();
        const bool loops = hasDuration && loopEnd > std::max(loopStart, source_.time(clip, "playStart"));

        const double start = scope.scale.secondsAt(time);
        double end = TimeScale::endlessSeconds;
        if (hasDuration) end = scope.scale.secondsAt(time + source_.time(clip, "duration"));
        if (!loops && !clip.attribute("playStop").empty())
            end = std::min(end, content.secondsAt(source_.time(clip, "playStop")));

        // A negative fade is a crossfade, which lies outside the clip.
        const TimeUnit fadeUnit = timeUnitOf(clip, "fadeTimeUnit", scope.scale.unit());
        const double fadedIn = TimeScale(tempo_, fadeUnit, start).secondsAt(source_.time(clip, "fadeInTime"));
        const double fadingOut = TimeScale(tempo_, fadeUnit, end).secondsAt(-source_.time(clip, "fadeOutTime"));
        scope = scope.narrowed(content, std::min(start, fadedIn), std::max(end, fadingOut));
        scope.isInClip = true;
        if (end <= start || scope.isEmpty()) return;

        const std::size_t first = scope.clips().size();
        if (loops)
            readLoop(clip, scope, loopStart, loopEnd);
        else
            readClipContent(clip, scope);
        applyFade(std::minmax(start, fadedIn), 0.0, scope, first);
        applyFade(std::minmax(end, fadingOut), 1.0, scope, first);
    }

    /// The format gives a fade no shape, so it is a straight line.
    void applyFade(std::pair<double, double> seconds, double firstGain, const Scope& scope, std::size_t first) {
        if (seconds.second - seconds.first >= shortestSeconds)
            applyGain({{seconds.first, firstGain}, {seconds.second, 1.0 - firstGain}}, scope, first);
    }

    /// Pass 0 runs from the clip's start to the end of the loop, and each later pass is the loop.
    void readLoop(pugi::xml_node clip, const Scope& scope, double loopStart, double loopEnd) {
        const double length = loopEnd - loopStart;
        const auto passAt = [&](double seconds) {
            return std::max(0.0, std::floor((scope.scale.timeAt(seconds) - loopStart) / length));
        };
        const double firstPass = passAt(scope.fromSeconds);
        const double passes = passAt(scope.toSeconds) - firstPass + 1.0;
        if (!std::isfinite(passes) || passes > Project::mostClips) source_.failAsTooLarge();
        for (int i = 0; i < passes; ++i) {
            source_.countReading(clip);
            const double pass = firstPass + i;
            const TimeScale scale = scope.scale.ofContent(scope.scale.unit(), {pass * length, 0.0});
            const double start = pass == 0.0 ? scope.fromSeconds : scale.secondsAt(loopStart);
            const Scope inner = scope.narrowed(scale, start, scale.secondsAt(loopEnd));
            if (!inner.isEmpty()) readClipContent(clip, inner);
        }
    }

    void readClipContent(pugi::xml_node clip, const Scope& scope) {
        if (!clip.attribute("reference")) return readContent(clip, scope);
        const pugi::xml_node shared = source_.elementWithId(textOf(clip, "reference"));
        if (!shared) return addUnheard(*scope.track.strip, Unheard::Kind::other, "a clip whose content is missing");
        readTimeline(shared, scope);
    }

    /// Content runs at a steady pace from one warp to the next, and keeps its pace before the first and after the last.
    void readWarps(pugi::xml_node element, const Scope& scope) {
        std::vector<Warp> warps;
        std::vector<pugi::xml_node> content;
        for (const pugi::xml_node child : element.children()) {
            source_.countReading(child);
            if (isNamed(child, "Warp"))
                warps.push_back({source_.time(child, "time"), source_.time(child, "contentTime")});
            else
                content.push_back(child);
        }
        std::ranges::stable_sort(warps, {}, &Warp::time);
        const TimeUnit unit = timeUnitOf(element, "contentTimeUnit", TimeUnit::seconds);
        const auto readBetween = [&](const TimeScale& scale, double from, double to) {
            if (const Scope inner = scope.narrowed(scale, from, to); !inner.isEmpty())
                for (const pugi::xml_node timeline : content) readTimeline(timeline, inner);
        };
        if (warps.size() < 2)
            return readBetween(scope.scale.ofContent(unit, warps.empty() ? Warp{0.0, 0.0} : warps.front()),
                               scope.fromSeconds, scope.toSeconds);

        const std::size_t first = scope.clips().size();
        for (std::size_t i = 1; i < warps.size(); ++i) {
            Warp from = warps[i - 1];
            Warp to = warps[i];
            const double start = i == 1 ? scope.fromSeconds : scope.scale.secondsAt(from.time);
            const double end = i + 1 == warps.size() ? scope.toSeconds : scope.scale.secondsAt(to.time);
            if (scope.narrowed(scope.scale, start, end).isEmpty()) continue;
            if (to.contentTime < from.contentTime && to.time > from.time) {
                // Played forwards, it at least has the right level.
                std::swap(from.contentTime, to.contentTime);
                addUnheard(*scope.track.strip, Unheard::Kind::other, "reversing");
            }
            if (const auto scale = scope.scale.ofWarpedContent(unit, from, to))
                readBetween(*scale, start, end);
            else
                addUnheard(*scope.track.strip, Unheard::Kind::stretching);
        }
        joinClips(scope.clips(), first);
    }

    void readAudio(pugi::xml_node audio, const Scope& outer) {
        for (const pugi::xml_node child : audio.children()) source_.countReading(child);
        const pugi::xml_node file = audio.child("File");
        const std::string_view path = textOf(file, "path");
        if (path.empty()) source_.fail(audio, "an <Audio> names no file");
        const int channels = audio.attribute("channels").as_int(2);

        // Some programs round the stated duration down, so it ends only audio that no clip ends.
        const TimeScale scale = outer.scale.ofContent(TimeUnit::seconds, {0.0, 0.0});
        const bool isEndless = outer.toSeconds >= TimeScale::endlessSeconds;
        const Scope scope =
            outer.narrowed(scale, scale.secondsAt(0.0),
                           isEndless ? scale.secondsAt(source_.time(audio, "duration")) : outer.toSeconds);
        const bool isBesideProject = file.attribute("external").as_bool() && !isFullPath(path);
        const std::vector<double> times = scale.splitAtTempoChanges(scope.fromSeconds, scope.toSeconds);
        for (std::size_t i = 1; i < times.size(); ++i) {
            source_.countReading(file);
            if (times[i] - times[i - 1] < shortestSeconds) continue;
            ProjectClip clip{.file = fmt::format("{}{}", isBesideProject ? "../" : "", path),
                             .startSeconds = times[i - 1],
                             .seconds = times[i] - times[i - 1],
                             .offsetSeconds = scale.timeAt(times[i - 1]),
                             .gain = {{0.0, channels == 1 ? scope.track.monoFileGain : 1.0}}};
            const double speed = (scale.timeAt(times[i]) - clip.offsetSeconds) / clip.seconds;
            if (!isUnstretched(speed, clip.seconds)) {
                clip.speed = ProjectClip::speedLimits.clamp(speed);
                addUnheard(*scope.track.strip, Unheard::Kind::stretching);
            }
            if (++clipCount_ > Project::mostClips) source_.failAsTooLarge();
            scope.clips().push_back(std::move(clip));
        }
    }

    Source& source_;
    const TempoMap& tempo_;
    Warnings& warnings_;
    std::map<pugi::xml_node, TrackClips> tracks_; ///< By the element of a track, and by that of its channel.
    ProjectStrip unplaced_;                       ///< It takes the clips that have no strip.
    std::size_t clipCount_ = 0;
};

} // namespace

void addArrangement(Source& source, const Routing& routing, const TempoMap& tempo, const PanLaw& law,
                    Project& project) {
    ArrangementReader(source, routing, tempo, law, project).read();
}

} // namespace poise::dawproject
