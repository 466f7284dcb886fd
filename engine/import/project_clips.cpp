#include "engine/import/project_clips.h"

#include "engine/support/text.h"

#include <fmt/format.h>

#include <cmath>

namespace poise {
namespace {

/// A DAW plays a file's last channel in place of one that it lacks.
std::vector<std::size_t> channelsToPlay(std::vector<std::size_t> wanted, std::size_t inFile) {
    if (wanted.empty() && inFile > 2) wanted = {1, 2};
    for (std::size_t& channel : wanted) channel = std::clamp<std::size_t>(channel, 1, inFile);
    if (wanted.size() == 2 && wanted[0] == wanted[1]) wanted.pop_back();
    const bool isAll = inFile == 1 || (inFile == 2 && wanted == std::vector<std::size_t>{1, 2});
    return isAll ? std::vector<std::size_t>() : wanted;
}

/// The part of a clip in which it plays its file from `offsetSeconds` to `endSeconds`, starting `at` seconds into the
/// clip. Empty if nothing of that lies in the clip, the file and the song.
std::optional<Clip> passOf(const ProjectClip& clip, const ProjectMedia::Found& media, double at, double offsetSeconds,
                           double endSeconds) {
    const auto onSample = [&media](double seconds) {
        return std::round(seconds * media.sampleRateHz) / media.sampleRateHz;
    };
    const double fileStart = at - offsetSeconds / clip.speed; // In the clip's time.
    const double from = std::max({at, fileStart, -clip.startSeconds});
    const double to = std::min(clip.seconds, fileStart + std::min(endSeconds, media.seconds) / clip.speed);
    const double startSeconds = onSample(clip.startSeconds + from);
    const double seconds = onSample(onSample(clip.startSeconds + to) - startSeconds);
    if (!(seconds > 0.0)) return std::nullopt;

    ClipEdit edit{onSample((from - fileStart) * clip.speed), seconds, clip.speed,
                  envelopeOf(clip.gain, clip.pan, from, to)};
    if (edit.offsetSeconds == 0.0 && edit.speed == 1.0 && seconds == media.seconds) edit.seconds.reset();
    return Clip{.files = {media.path},
                .part = {.channels = channelsToPlay(clip.channels, media.channels)},
                .startSeconds = startSeconds,
                .edit = std::move(edit)};
}

bool isStereoClip(const ProjectClip& clip, const ProjectMedia::Found& media) {
    const std::size_t picked = channelsToPlay(clip.channels, media.channels).size();
    return (picked == 0 ? media.channels : picked) == 2;
}

} // namespace

Envelope envelopeOf(const GainCurve& gain, const std::optional<StereoGains>& pan, double fromSeconds,
                    double toSeconds) {
    const auto cut = [&](const GainCurve& curve) {
        GainCurve stretch = stretchOf(curve, fromSeconds, toSeconds);
        for (GainPoint& point : stretch)
            point.gain = std::isnan(point.gain) ? 0.0 : std::clamp(point.gain, -Envelope::mostGain, Envelope::mostGain);
        return stretch;
    };
    Envelope envelope{cut(gain), pan};
    if (envelope.pan)
        for (auto& output : *envelope.pan)
            for (GainCurve& curve : output) curve = cut(curve);
    constexpr double inaudible = 1e-8;
    if (envelope.gain.size() == 1 && std::abs(envelope.gain.front().gain - 1.0) < inaudible) envelope.gain.clear();
    if (envelope.pan == unpanned()) envelope.pan.reset();
    return envelope;
}

std::vector<Clip> ClipMaker::passesOf(const ProjectClip& clip, const ProjectMedia::Found& media) {
    std::vector<Clip> passes;
    const auto add = [&](double at, double offsetSeconds, double endSeconds) {
        if (++passes_ > Project::mostClips)
            throw InputError(projectFile_, fmt::format("it has more than {} clips, counting each pass of a loop",
                                                       Project::mostClips));
        if (auto pass = passOf(clip, media, at, offsetSeconds, endSeconds)) passes.push_back(std::move(*pass));
    };
    const double loopStart = clip.loop ? clip.loop->startSeconds : 0.0;
    const double loopEnd = clip.loop ? clip.loop->endSeconds.value_or(media.seconds) : 0.0;
    if (!(loopEnd > loopStart)) {
        add(0.0, clip.offsetSeconds, media.seconds);
        return passes;
    }
    // A loop of a whole file runs on before its start, and an offset past the end of any loop lies in a later pass.
    double offset = clip.offsetSeconds;
    if (offset >= loopEnd || (offset < loopStart && !clip.loop->endSeconds))
        offset -= std::floor((offset - loopStart) / (loopEnd - loopStart)) * (loopEnd - loopStart);
    add(0.0, offset, loopEnd);
    const auto startOfPass = [&](int pass) { return (loopEnd - offset + pass * (loopEnd - loopStart)) / clip.speed; };
    for (int pass = 0; startOfPass(pass) < clip.seconds; ++pass) add(startOfPass(pass), loopStart, loopEnd);
    return passes;
}

StripAudio ClipMaker::audioOf(const ProjectStrip& strip) {
    StripAudio audio;
    std::vector<std::size_t> mono;
    for (const ProjectClip& clip : strip.clips) {
        if (!(clip.startSeconds + clip.seconds <= Clip::latestStartSeconds) ||
            !ProjectClip::speedLimits.hold(clip.speed))
            throw InputError(projectFile_, fmt::format("a clip of \"{}\" ends after 24 hours, or is stretched more "
                                                       "than a hundredfold",
                                                       plainText(strip.name)));
        const bool loopsToEnd = clip.loop && !clip.loop->endSeconds;
        const ProjectMedia::Found& media =
            media_.find(clip.file, plainText(strip.name), loopsToEnd ? Length::exact : Length::ifStated);
        if (media.channels == 0) continue;
        if (clip.channels.empty() && media.channels > 2)
            audio.unheard.push_back({Unheard::Kind::other, "a file's channels beyond the first two"});
        if (onlyRateHz_ > 0.0 && media.sampleRateHz != onlyRateHz_)
            audio.unheard.push_back(
                {Unheard::Kind::other, "the changed speed of a file that has another sample rate than the project"});
        for (Clip& pass : passesOf(clip, media)) {
            if (!isStereoClip(clip, media) && !pass.edit.envelope.pan) mono.push_back(audio.clips.size());
            audio.clips.push_back(std::move(pass));
        }
    }
    // Beside stereo, a DAW plays mono at its full level on both sides, where a session would lower it by 3 dB.
    audio.isStereo = mono.size() < audio.clips.size();
    if (audio.isStereo)
        for (const std::size_t i : mono) audio.clips[i].edit.envelope.pan = unpanned();
    return audio;
}

} // namespace poise
