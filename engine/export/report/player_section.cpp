#include "engine/analysis/excerpt.h"
#include "engine/analysis/source.h"
#include "engine/export/report/html.h"
#include "engine/export/report/sections.h"
#include "engine/io/audio_writer.h"
#include "engine/io/lossy_writer.h"
#include "engine/io/reader_adapters.h"
#include "engine/support/system.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"
#include "models/energy/programme_meter.h"

#include <fmt/format.h>

namespace poise::html {
namespace {

constexpr std::size_t excerptSeconds = 20;

/// The second at which the excerpt starts: where the most groups play, a lead voice counting for three.
std::size_t startOfExcerpt(const MixedSong& song) {
    const SongFeatures& features = song.result.song;
    std::vector<double> weights(features.tracks.size());
    for (const auto& [group, members] : song.mixer.groups())
        for (const std::size_t i : members)
            weights[i] = (group == Group::leadVocal ? 3.0 : 1.0) / static_cast<double>(members.size());
    return fullestSecond(features, findActivity(features, rolesOf(song.session.tracks)), weights, excerptSeconds);
}

class Excerpt {
public:
    Excerpt(AudioReader& stereo, std::size_t startSecond)
        : rateHz_(stereo.info().sampleRateHz), audio_(2, samplesIn(excerptSeconds)) {
        skipFrames(stereo, samplesIn(startSecond));
        frames_ = stereo.read(audio_.channels(), samplesIn(excerptSeconds));
        const std::size_t fade = std::min(samplesIn(1) / 50, frames_ / 2);
        for (float* side : audio_.channels()) {
            for (std::size_t i = 0; i < fade; ++i) {
                const float gain = static_cast<float>(i) / static_cast<float>(fade);
                side[i] *= gain;
                side[frames_ - 1 - i] *= gain;
            }
        }
        // First to full scale, as tracks at their own levels may be under the meter's gate.
        const float peak = std::max(peakOf(audio_.block(frames_)[0]), peakOf(audio_.block(frames_)[1]));
        if (peak > 1e-20F) amplify(-2.0 * powerToDb(peak));
        ProgrammeMeter meter(rateHz_, defaultLayout(2));
        meter.process(audio_.block(frames_));
        reading_ = meter.reading();
    }

    /// How loud it can be without passing -1 dBTP. Empty if it has no loudness.
    std::optional<double> mostLufs() const {
        if (!reading_.integratedLufs) return std::nullopt;
        return *reading_.integratedLufs + Riding{}.ceilingDbfs - reading_.truePeakDbtp.value_or(0.0);
    }

    std::string mp3At(double lufs) && {
        amplify(lufs - reading_.integratedLufs.value_or(0.0));
        const auto scratch = os::scratchFolder();
        AudioWriter writer(scratch / "poise-excerpt.wav", {rateHz_, 2, PcmFormat::float32, Origin::elsewhere, frames_});
        writer.write(audio_.block(frames_));
        const PendingFile wav = std::move(writer).finish();
        const PendingFile mp3 =
            lossyFile(scratch / "poise-excerpt.mp3", openAudio(wav.reopen(wav.file().path())), {}, {});
        return mp3.file().textAt(0, mp3.file().size());
    }

private:
    std::size_t samplesIn(std::size_t seconds) const noexcept { return seconds * static_cast<std::size_t>(rateHz_); }

    void amplify(double gainDb) {
        for (float* side : audio_.channels()) scale({side, frames_}, static_cast<float>(dbToAmplitude(gainDb)), side);
    }

    int rateHz_;
    AudioBuffer audio_;
    std::size_t frames_ = 0;
    ProgrammeReading reading_;
};

/// The tracks as they came, with no filter or alignment.
Excerpt excerptBefore(const MixedSong& song, std::size_t startSecond) {
    std::vector<Track> tracks = song.session.tracks;
    for (Track& track : tracks)
        track.processing = {.delimiter = track.processing.delimiter, .foldsToMono = track.processing.foldsToMono};
    const SongFeatures& features = song.result.song;
    Warnings noFindings;
    const Source sum =
        summedSource(tracks, unmixedStateOf(song.session), features.sampleRateHz, features.samples, song.job.caches);
    return {*sum.open(features.sampleRateHz, noFindings), startSecond};
}

Excerpt excerptAfter(const MixedSong& song, std::size_t startSecond) {
    auto mix = openAudio(song.audio);
    const ChannelLayout layout = mix->info().layout;
    return {*routed(std::move(mix), layout, defaultLayout(2)), startSecond};
}

} // namespace

std::string playerSection(const MixedSong& song) {
    const std::size_t start = startOfExcerpt(song);
    std::array<std::optional<Excerpt>, 2> takes;
    song.job.workers.forEach(
        2, [&](std::size_t i) { takes[i].emplace((i == 0 ? excerptBefore : excerptAfter)(song, start)); });
    if (!takes[0]->mostLufs() || !takes[1]->mostLufs())
        return section("listen", "Listen", "The song is too short or too quiet to compare.", "");

    const double lufs = std::min({*takes[0]->mostLufs(), *takes[1]->mostLufs(), -16.0});
    std::array<std::string, 2> uris;
    song.job.workers.forEach(2,
                             [&](std::size_t i) { uris[i] = dataUri("audio/mpeg", std::move(*takes[i]).mp3At(lufs)); });
    constexpr std::string_view player = R"(<div class="player" hidden>
<button id="play" type="button" aria-label="Play"></button>
<div class="switch" role="group" aria-label="Version"><button type="button" data-take="before" aria-pressed="false">Before</button><button type="button" data-take="after" aria-pressed="true">After</button></div>
<input id="position" type="range" min="0" max="1000" value="0" aria-label="Position">
</div>
<div class="takes">
<p>Before</p><audio id="before" controls loop preload="auto" src="{}"></audio>
<p>After</p><audio id="after" controls loop preload="auto" src="{}"></audio>
</div>
)";
    const auto from = static_cast<double>(start);
    return section("listen", "Listen",
                   fmt::format("{} to {}, with {} and as mixed. The two are equally loud, so that "
                               "neither wins by its level.",
                               clockTime(from), clockTime(std::min(from + excerptSeconds, song.seconds())),
                               song.session.project ? "the project's own faders" : "every fader at 0 dB"),
                   fmt::format(player, uris[0], uris[1]));
}

} // namespace poise::html
