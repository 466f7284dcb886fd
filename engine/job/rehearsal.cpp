#include "engine/job/rehearsal.h"

#include "engine/io/file_kinds.h"
#include "engine/io/lossy_writer.h"
#include "engine/live/stream_outputs.h"
#include "engine/render/fader_moves.h"
#include "engine/render/ride_log.h"
#include "engine/render/ride_stems.h"
#include "engine/session/session_file.h"
#include "engine/tracks/multitrack_reader.h"
#include "engine/tracks/open_tracks.h"

#include <fmt/format.h>

#include <deque>

namespace poise {
namespace {

/// The title that tells a stream from Poise's other mixes, one of which may be the only recording of a show.
constexpr std::string_view streamTitle = "Poise stream mix";

/// What came out of a show in some frames. The first `skipped` samples of the buses, and the first `streamSkipped` of
/// the stream, are the latency of their limiters.
struct ShowOutput {
    AudioBlock buses, channels, stream;
    const float* masterGains;
    std::size_t skipped, streamSkipped;
};

/// Gives `use` a block without its first samples.
template <class Use>
void useAfter(std::size_t skipped, const AudioBlock& block, const Use& use) {
    std::vector<const float*> sides;
    for (const float* side : block.channels) sides.push_back(side + skipped);
    use(AudioBlock{sides, block.frames - skipped});
}

Session withOutputsForStream(Session session) {
    if (session.streamMix.outputs.empty()) session.streamMix.outputs = freeOutputsOf(session, 2);
    return session;
}

/// Plays a recording through a show, one frame at a time.
class RehearsalPlayer {
public:
    RehearsalPlayer(const Session& session, const Recording& recording, const RehearsalRequest& request)
        : recording_(recording), request_(request), clock_{recording.sampleRateHz} {
        done_.show = std::make_unique<Show>(session, Pace::offline,
                                            request.checkSeconds > 0.0 ? Opening::soundCheck : Opening::show);
        show().prepare(recording.sampleRateHz);
        done_.channels.resize(session.tracks.size());
        for (const Track& track : show().session().tracks) patch(track);
        noteCheckedGains();
    }

    Show& show() const { return *done_.show; }

    /// `moves` may be null.
    Rehearsal play(JobContext& job, FaderMoves* moves, const std::function<void(const ShowOutput&)>& keep) && {
        constexpr std::size_t framesPerBlock = 32;
        const std::size_t outputs = show().outputs().size();
        const std::size_t buses = outputs - show().session().streamMix.outputs.size();
        AudioBuffer out(outputs + lines_.size() + 1, framesPerBlock * clock_.longest());
        MultitrackReader reader(recording_.tracks, recording_.sampleRateHz, job);
        Progress progress(job.listener, "Rehearsing", recording_.likelySamples);
        RideLog log(done_.channels.size());
        const std::size_t latency = show().core().latencySamples();
        const std::size_t streamLatency = show().core().streamLatencySamples();
        const std::size_t tail = std::max(latency, streamLatency);
        auto length = static_cast<std::size_t>(std::llround(request_.seconds.value_or(1e7) * recording_.sampleRateHz));
        if (moves) moves->add(0.0, show().readings());

        for (std::size_t played = 0; played < length + tail;) {
            std::size_t kept = 0;
            for (std::size_t frame = 0; frame < framesPerBlock && played + kept < length + tail; ++frame) {
                kept += playFrame(reader, out, kept);
                length = std::min(length, reader.length().value_or(length));
                // A frame's gains are reached at the end of the step that follows it.
                if (moves && played + kept < length) moves->add(seconds() + frameSeconds, show().readings());
                takeNotes(log);
            }
            const auto all = out.block(kept).channels;
            const auto samplesAt = [&](std::size_t late) {
                return std::clamp(length + late, played, played + kept) - played;
            };
            keep({.buses = {all.first(buses), samplesAt(latency)},
                  .channels = {all.subspan(outputs, lines_.size()), samplesAt(latency)},
                  .stream = {all.subspan(buses, outputs - buses), samplesAt(streamLatency)},
                  .masterGains = all.back(),
                  .skipped = played == 0 ? latency : 0,
                  .streamSkipped = played == 0 ? streamLatency : 0});
            played += kept;
            progress.advance(kept);
        }
        finish(log, length);
        return std::move(done_);
    }

private:
    double seconds() const { return static_cast<double>(show().readings().frames) * frameSeconds; }

    void patch(const Track& track) {
        const auto named = std::ranges::find(recording_.tracks, track.name, &Track::name);
        const Sockets& inputs = request_.patchesByName ? named->channel.inputs : track.channel.inputs;
        for (std::size_t side = 0; side < track.channel.inputs.size(); ++side) {
            const std::size_t input = inputs[std::min(side, inputs.size() - 1)];
            if (!recording_.on(input) && recording_.keepsInputs)
                throw UsageError(fmt::format("\"{}\" is on input {}, which the take does not have", track.name, input));
            if (!recording_.on(input))
                throw UsageError(fmt::format("\"{}\" is on input {}, and the recording has only {}", track.name, input,
                                             recording_.tracks.back().channel.inputs.back()));
            lines_.push_back(recording_.lineOf(input));
        }
    }

    /// Returns the frame's length. What comes out goes `at` samples into each of `out`.
    std::size_t playFrame(MultitrackReader& reader, AudioBuffer& out, std::size_t at) {
        const std::size_t length = clock_.lengthOf(show().readings().frames);
        const std::size_t buses = out.channels().size() - lines_.size() - 1;
        for (std::size_t done = 0; done < length;) {
            const AudioBlock block = reader.next(length - done);
            in_.clear();
            out_.clear();
            for (const std::size_t line : lines_) in_.push_back(block.channels[line]);
            for (float* channel : out.channels()) out_.push_back(channel + at + done);
            const std::span to(out_);
            show().core().process({in_, block.frames}, {to.first(buses), to.subspan(buses, lines_.size()), to.back()});
            done += block.frames;
        }
        return length;
    }

    void takeNotes(RideLog& log) {
        const double now = seconds();
        if (!show().isChecking()) log.add(show().readings());
        for (std::size_t i = 0; i < done_.channels.size(); ++i)
            if (!done_.channels[i].heardAtSeconds && show().readings().channels[i].levelLufs)
                done_.channels[i].heardAtSeconds = now;
        // A control takes effect one frame later.
        if (show().isChecking() && now + 1.5 * frameSeconds > request_.checkSeconds) endCheck();
        for (const std::string& message : show().takeNews())
            done_.news.emplace_back(fmt::format("at {:.1f} s: {}", now, message));
    }

    void endCheck() {
        show().setSoundCheck(false);
        noteCheckedGains();
    }

    /// A session may bring those of an earlier sound check.
    void noteCheckedGains() {
        for (std::size_t i = 0; i < done_.channels.size(); ++i)
            if (const ChannelReading& reading = show().readings().channels[i]; reading.levelLufs)
                done_.channels[i].checkedGainDb = reading.restDb.value_or(reading.gainDb());
    }

    void finish(RideLog& log, std::size_t length) {
        done_.seconds = static_cast<double>(length) / recording_.sampleRateHz;
        if (show().isChecking()) {
            done_.news.emplace_back(
                fmt::format("the rehearsal ends after {:.1f} s, so all of it was the sound check", done_.seconds));
            endCheck();
            takeNotes(log);
        }
        const auto travels = log.travels();
        for (std::size_t i = 0; i < travels.size(); ++i) done_.channels[i].travel = travels[i];
    }

    const Recording& recording_;
    const RehearsalRequest& request_;
    FrameClock clock_;
    Rehearsal done_;
    std::vector<std::size_t> lines_; ///< Of the recording, for each line of the core.
    std::vector<const float*> in_;
    std::vector<float*> out_;
};

std::vector<std::filesystem::path> mixPathsOf(const Show& show, const std::filesystem::path& main) {
    if (main.empty()) return {};
    std::vector paths{main};
    for (const OutputMix& monitor : show.session().monitors) {
        std::string name = monitor.name;
        std::ranges::replace(name, '/', '-');
        paths.push_back(main.parent_path() / (main.stem().string() + '-' + name + main.extension().string()));
    }
    return paths;
}

void requirePcmName(const std::filesystem::path& path, PcmFormat samples) {
    if (isLossyName(path)) throw UsageError(path.string() + ": a rehearsal is written as .wav or .flac");
    checkOutputFormat(path, samples);
}

OutputGuard guardOf(const Session& session, const Recording& recording, const RehearsalRequest& request,
                    std::span<const std::filesystem::path> mixes, std::span<const Stem> stems) {
    std::vector<std::pair<std::filesystem::path, OutputKind>> outputs{{request.session, OutputKind::session},
                                                                      {request.moves, OutputKind::document}};
    for (const auto& path : mixes) {
        requirePcmName(path, session.samples);
        outputs.emplace_back(path, &path == mixes.data() ? OutputKind::mix : OutputKind::namedByPoise);
    }
    if (!request.stream.empty()) {
        requirePcmName(request.stream, session.samples);
        // The word after --stream may have been meant as an input, so only Poise's own mixes are replaced.
        std::error_code ignored;
        const bool isStem = std::filesystem::is_regular_file(request.stream, ignored) &&
                            originOfFile(request.stream) == Origin::poiseStem;
        outputs.emplace_back(request.stream, isStem ? OutputKind::liveRecording : OutputKind::namedByPoise);
    }
    for (const Stem& stem : stems) outputs.emplace_back(stem.path, OutputKind::namedByPoise);
    OutputGuard guard = guardFor(session, request.inputs, request.overwrite);
    for (const Track& track : recording.tracks) guard.addInputs(filesOnDisk(track));
    guard.addAll(outputs);
    if (!request.session.empty()) requireSavable(session, request.session);
    return guard;
}

void warnAboutStream(Rehearsal& done) {
    constexpr double toleranceLu = 2.0;
    constexpr double briefSeconds = 5.0;
    const double wantedLufs = done.show->controls().streamLufs;
    const auto lufs = done.stream ? done.stream->integratedLufs : std::nullopt;
    const double secondsShort = done.show->readings().stream.secondsShort;
    const char* advice = "check the channels as loudly as they play, leave their faders up, or lower --stream-loudness";
    if (!lufs)
        done.news.emplace_back("the stream is silent, or too short to be measured");
    else if (std::abs(*lufs - wantedLufs) > toleranceLu)
        done.news.emplace_back(fmt::format("the stream did not reach its loudness: it has {:.1f} LUFS in place of {:g}",
                                           *lufs, wantedLufs),
                               *lufs < wantedLufs ? advice : "start with a sound check");
    else if (secondsShort > briefSeconds)
        done.news.emplace_back(
            fmt::format("for {:.0f} s the stream could not be raised to {:g} LUFS", secondsShort, wantedLufs), advice);
}

} // namespace

bool isRehearsedStream(const std::filesystem::path& path) {
    constexpr std::size_t headerBytes = 1024; // Both formats have their tags before their samples.
    return originOfFile(path) == Origin::poiseMix &&
           File(path).textAt(0, headerBytes).find(streamTitle) != std::string::npos;
}

Rehearsal rehearse(const Session& session, const Recording& recording, const RehearsalRequest& request,
                   JobContext& job) {
    RehearsalPlayer player(request.stream.empty() ? session : withOutputsForStream(session), recording, request);
    const Show& show = player.show();
    const auto mixPaths = mixPathsOf(show, request.mix);
    std::vector<Stem> stems;
    std::vector<std::size_t> lines;
    for (const Track& track : show.session().tracks) {
        if (!request.stemsFolder.empty())
            stems.push_back({request.stemsFolder / (track.name + ".wav"), track.name, {lines.size()}});
        lines.push_back(track.channel.inputs.size());
    }
    const OutputGuard guard = guardOf(show.session(), recording, request, mixPaths, stems);
    // A writer holds its file twice.
    const std::size_t audioFiles = mixPaths.size() + stems.size() + (request.stream.empty() ? 0 : 1);
    reserveOpenFiles(recording.tracks, openFilesToPlay(recording.tracks) + 2 * audioFiles, job);

    const auto formatOf = [&](std::size_t channels, Origin origin) {
        return OutputFormat{recording.sampleRateHz, channels, session.samples, origin, recording.likelySamples};
    };
    std::deque<AudioWriter> writers;
    for (std::size_t m = 0; m < mixPaths.size(); ++m)
        writers.emplace_back(mixPaths[m], formatOf(show.mix(m).outputs.size(), Origin::poiseMix));
    const std::size_t streamSides = show.session().streamMix.outputs.size();
    OutputFormat streamFormat = formatOf(streamSides, Origin::poiseMix);
    streamFormat.tags.title = streamTitle;
    if (!request.stream.empty()) writers.emplace_back(request.stream, streamFormat);
    std::optional<ProgrammeMeter> streamMeter;
    if (show.hasStream()) streamMeter.emplace(recording.sampleRateHz, defaultLayout(streamSides));

    FaderMoves moves;
    Rehearsal done = std::move(player).play(job, request.moves.empty() ? nullptr : &moves, [&](const ShowOutput& out) {
        for (std::size_t m = 0, first = 0; m < mixPaths.size(); first += show.mix(m++).outputs.size())
            useAfter(out.skipped, {out.buses.channels.subspan(first, show.mix(m).outputs.size()), out.buses.frames},
                     [&](const AudioBlock& mix) { writers[m].write(mix); });
        useAfter(out.streamSkipped, out.stream, [&](const AudioBlock& stream) {
            if (streamMeter) streamMeter->process(stream);
            if (!request.stream.empty()) writers.back().write(stream);
        });
    });
    if (streamMeter) {
        done.stream = streamMeter->reading();
        warnAboutStream(done);
    }

    const auto playAgain = [&](std::span<const Stem> some, const OutputFormat& format) {
        RideStems writer(show.session(), lines, some, format, done.show->core().latencySamples());
        RehearsalPlayer(session, recording, request).play(job, nullptr, [&](const ShowOutput& out) {
            writer.write(out.channels, out.masterGains, out.skipped, job.workers);
        });
        return std::move(writer).finish();
    };
    std::vector<PendingFile> files = writeStems(stems, formatOf(2, Origin::poiseStem), playAgain, job.warnings);
    for (AudioWriter& writer : writers) files.push_back(std::move(writer).finish());
    if (!request.moves.empty()) files.push_back(moves.write(request.moves, show.session().tracks));
    if (!request.session.empty()) {
        Session learnt = done.show->snapshot();
        learnt.streamMix.outputs = session.streamMix.outputs;
        files.push_back(saveSession(learnt, request.session));
    }
    guard.commit(files);
    return done;
}

} // namespace poise
