#include "engine/import/project_tracks.h"

#include "engine/import/project_clips.h"
#include "engine/project/project_file.h"
#include "engine/project/unheard.h"
#include "engine/session/project_warnings.h"
#include "engine/support/text.h"
#include "models/dsp/decibels.h"

#include <fmt/format.h>

#include <numbers>

namespace poise {
namespace {

/// All that happens to a strip's clips on their way to the master's fader.
struct SignalPath {
    double fader = 1.0;
    GainCurve envelope = unityGain();
    StereoGains pan = unpanned();
    std::vector<std::string> folders{}, unheard{};
};

SignalPath signalPathThrough(const Project& project, std::span<const std::size_t> strips) {
    SignalPath path;
    const auto passThrough = [&path](const ProjectStrip& strip) {
        path.envelope = exactProduct(path.envelope, strip.envelope);
        path.pan = chained(path.pan, strip.pan);
    };
    for (const std::size_t number : strips) {
        const ProjectStrip& strip = project.strips[number];
        passThrough(strip);
        path.fader *= strip.fader;
        if (number != strips.front()) {
            path.folders.insert(path.folders.begin(), strip.name);
            std::ranges::move(phrasesForBus(strip), std::back_inserter(path.unheard));
        }
        path.folders.insert(path.folders.begin(), strip.folders.begin(), strip.folders.end());
    }
    passThrough(project.strips[project.master]);
    std::ranges::transform(path.folders, path.folders.begin(), plainText);
    return path;
}

/// Empty if the strip is heard.
std::string whyNotHeard(const Project& project, std::span<const std::size_t> strips) {
    if (strips.empty()) return "no fader leads from there to the master";
    double gain = 1.0;
    for (const std::size_t number : strips) {
        const ProjectStrip& strip = project.strips[number];
        if (strip.muted)
            return number == strips.front() ? "muted in the project"
                                            : fmt::format("\"{}\" is muted in the project", plainText(strip.name));
        gain *= std::abs(strip.fader) * highestGainOf(strip.envelope);
    }
    // A track that is parked so low is meant to be off.
    constexpr double offDb = -60.0;
    return gain > dbToAmplitude(offDb) ? "" : fmt::format("turned down by {} dB or more in the project", -offDb);
}

struct PanPosition {
    double pan, gain;
};

/// The pan and the gain that give these side gains by Poise's pan law. Empty if there are none, as for a pan that moves
/// or a stereo image that is narrowed.
std::optional<PanPosition> asPanPosition(const StereoGains& gains, bool isStereo) {
    for (const auto& output : gains)
        if (!std::ranges::all_of(output, isConstant)) return std::nullopt;
    const auto gain = [&gains](std::size_t to, std::size_t from) { return gains[to][from].front().gain; };
    const double left = gain(0, 0) + gain(0, 1);
    const double right = gain(1, 0) + gain(1, 1);
    if (!(left * right >= 0.0) || left + right == 0.0 || (isStereo && (gain(0, 1) != 0.0 || gain(1, 0) != 0.0)))
        return std::nullopt;
    const double pan = std::atan2(std::abs(right), std::abs(left)) * 4.0 / std::numbers::pi - 1.0;
    constexpr double steps = 1e7; // Finer than a null test sees, and coarse enough to give a round pan back as it was.
    return PanPosition{std::round(pan * steps) / steps + 0.0,
                       std::copysign(std::hypot(left, right), left + right) / (isStereo ? std::numbers::sqrt2 : 1.0)};
}

/// It is also the name of the track's stem. A DAW shows a track without a name by its clips.
std::string trackNameOf(const ProjectStrip& strip, std::span<const Clip> clips, std::size_t number) {
    std::string name = trimmed(plainText(strip.name));
    if (name.empty() && !clips.empty()) name = trimmed(plainText(clips.front().files.front().stem().string()));
    std::ranges::replace(name, '/', '-');
    return name.empty() ? fmt::format("Track {}", number) : name;
}

Track trackOf(const Project& project, std::span<const std::size_t> strips, StripAudio audio) {
    SignalPath path = signalPathThrough(project, strips);
    const auto position = asPanPosition(path.pan, audio.isStereo);
    const double gain = path.fader * (position ? position->gain : 1.0);
    // A session's faders move in steps, so what is left over goes with the audio, as the polarity does.
    const double gainDb = roundToFaderStep(std::clamp(amplitudeToDb(std::abs(gain)), -200.0, 200.0));
    const Envelope envelope =
        envelopeOf(scaled(std::move(path.envelope), gain / dbToAmplitude(gainDb)),
                   position ? std::nullopt : std::optional(path.pan), 0.0, Clip::latestStartSeconds);

    const ProjectStrip& strip = project.strips[strips.front()];
    std::ranges::copy(strip.unheard, std::back_inserter(audio.unheard));
    std::vector<std::string> unheard = phrasesFor(audio.unheard);
    std::ranges::move(path.unheard, std::back_inserter(unheard));

    Track track{.name = trackNameOf(strip, audio.clips, strips.front()),
                .gainDb = gainDb,
                .pan = position ? position->pan : 0.0};
    track.source = {std::move(audio.clips), envelope};
    track.inProject = {strips.front(), gainDb, track.pan, std::move(path.folders), std::move(unheard)};
    return track;
}

std::size_t pointsIn(const TrackSource& source) {
    std::size_t points = 0;
    const auto count = [&points](const Envelope& envelope) {
        points += envelope.gain.size();
        if (envelope.pan)
            for (const auto& output : *envelope.pan) points += output[0].size() + output[1].size();
    };
    count(source.envelope);
    for (const Clip& clip : source.clips) count(clip.edit.envelope);
    return points;
}

void warnOfWholeProject(const std::filesystem::path& path, const Project& project, Warnings& warnings) {
    for (const Warning& warning : project.warnings)
        warnings.emplace_back(fmt::format("{}: {}", path.string(), plainText(warning.text)), warning.flagAdvice);
    if (const auto unheard = phrasesFor(project.strips[project.master].unheard); !unheard.empty())
        warnings.emplace_back(fmt::format("on the master, Poise cannot hear {}, so the project will not have the "
                                          "loudness or the peaks of this mix",
                                          listInWords(unheard, "or")));
    std::vector<std::string> soloed;
    for (std::size_t i = 0; i < project.strips.size(); ++i)
        if (project.strips[i].soloed && i != project.master) soloed.push_back(trackNameOf(project.strips[i], {}, i));
    if (!soloed.empty())
        warnings.emplace_back(fmt::format("{} {} soloed in the project, but Poise hears the song without solos",
                                          shortQuotedList(soloed), soloed.size() == 1 ? "is" : "are"));
}

[[noreturn]] void failAsNothingPlays(const std::filesystem::path& path, const Session& session) {
    std::string cause = "it plays no audio that Poise can hear";
    for (const Warning& warning : warningsAboutProject(session)) cause += "; " + warning.text;
    throw InputError(path, cause);
}

} // namespace

Session tracksOfProject(const std::filesystem::path& path, const ImportOptions& options, JobContext& job) {
    const OpenProject open = openProject(path, job.caches);
    const Project& project = open.document->project();
    ProjectMedia media(path, project, options, job);
    ClipMaker clips(path, project.onlyRateHz, media);
    std::vector<bool> isBus(project.strips.size());
    for (const ProjectStrip& strip : project.strips)
        if (strip.output) isBus.at(*strip.output) = true;

    Session session;
    ProjectLink& link = session.project.emplace(ProjectLink{path, open.checksum});
    std::size_t points = 0;
    Progress progress(job.listener, "Opening", project.strips.size());
    for (std::size_t i = 0; i < project.strips.size(); ++i, progress.advance(1)) {
        if (i == project.master) continue;
        const ProjectStrip& strip = project.strips[i];
        const auto strips = pathToMaster(project, i);
        const std::string reason = whyNotHeard(project, strips);
        if (StripAudio audio = reason.empty() ? clips.audioOf(strip) : StripAudio{}; !audio.clips.empty())
            points += pointsIn(session.tracks.emplace_back(trackOf(project, strips, std::move(audio))).source);
        else if (!reason.empty() && !strip.clips.empty())
            link.leftAlone.push_back({trackNameOf(strip, {}, i), reason,
                                      strips.empty() ? phrasesFor(strip.unheard) : std::vector<std::string>()});
        else if (!isBus[i]) // What a bus does is told with the tracks that feed it.
            link.leftAlone.push_back({trackNameOf(strip, {}, i), "there is no audio", phrasesFor(strip.unheard)});
        if (points > Project::mostPoints)
            throw InputError(path,
                             fmt::format("its fades and automation come to more than {} points", Project::mostPoints));
    }
    media.report();
    if (session.tracks.empty()) failAsNothingPlays(path, session);
    if (session.tracks.size() > Session::mostTracks)
        throw InputError(path, fmt::format("it has {} tracks with audio, and Poise mixes up to {}",
                                           session.tracks.size(), Session::mostTracks));
    warnOfWholeProject(path, project, job.warnings);
    return session;
}

} // namespace poise
