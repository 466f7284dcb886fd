#include "engine/render/thesis_ride.h"

#include "engine/live/core.h"
#include "engine/live/session_core.h"
#include "engine/render/ride_log.h"
#include "engine/tracks/multitrack_reader.h"

namespace poise {
namespace {

/// Feeds a core from files, a frame at a time.
class Take {
public:
    Take(const CoreSetup& setup, const Controls& controls)
        : core(setup, controls), clock_{setup.sampleRateHz}, audio_(3, clock_.longest()) {}

    /// Returns the master's gain for each sample of the frame.
    std::span<const float> playFrame(MultitrackReader& reader) {
        const std::size_t length = clock_.lengthOf(core.readings().frames);
        for (std::size_t done = 0; done < length;) {
            const AudioBlock block = reader.next(length - done);
            core.process(block, {std::array{audio_[0] + done, audio_[1] + done}, {}, audio_[2] + done});
            done += block.frames;
        }
        return {audio_[2], length};
    }

    LiveCore core;

private:
    FrameClock clock_;
    AudioBuffer audio_;
};

/// As in section 5.4 of the thesis: the song loops until the gains are steady, and then the pre-amps are locked.
void settle(const Session& session, const SongFeatures& song, CoreSetup& setup, Controls& controls, JobContext& job) {
    const auto second = static_cast<std::size_t>(song.sampleRateHz);
    const std::size_t total = std::max(song.samples, 120 * second);
    // Whole frames only, so that each starts where the core's does. A song of under a second is padded.
    const std::size_t framesInLoop = std::max(song.samples, second) * FrameClock::framesPerSecond / second;
    Take take(setup, controls);
    Progress progress(job.listener, "Settling", total);
    for (std::size_t played = 0; played + second < total;) {
        MultitrackReader reader(session.tracks, song.sampleRateHz, job);
        for (std::size_t frame = 0; frame < framesInLoop; ++frame) {
            const std::size_t length = take.playFrame(reader).size();
            played += length;
            progress.advance(length);
        }
    }

    const Readings& readings = take.core.readings();
    for (std::size_t i = 0; i < readings.channels.size(); ++i) {
        ChannelSetup& channel = setup.channels[i];
        channel.preampDb = readings.channels[i].preampDb;
        channel.gainDb = readings.channels[i].gainDb();
        channel.levelLufs = readings.channels[i].levelLufs;
    }
    controls.buses.front().masterDb = readings.buses.front().masterDb;
}

ThesisRide record(const Session& session, const SongFeatures& song, Take& take, JobContext& job) {
    constexpr double tolerance = 0.0005; // -66 dB.
    const auto secondsAt = [&song](std::size_t sample) { return static_cast<double>(sample) / song.sampleRateHz; };
    const FrameClock clock{song.sampleRateHz};
    std::vector<CurveThinner> faders(session.tracks.size());
    CurveThinner master;
    RideLog log(faders.size());
    const auto noteFaders = [&](std::size_t sample) {
        log.add(take.core.readings());
        for (std::size_t i = 0; i < faders.size(); ++i) {
            const double gain = dbToAmplitude(take.core.readings().channels[i].appliedDb());
            faders[i].add({secondsAt(sample), gain}, tolerance * gain);
        }
    };

    const double masterDb = roundToFaderStep(take.core.readings().buses.front().masterDb);
    MultitrackReader reader(session.tracks, song.sampleRateHz, job);
    Progress progress(job.listener, "Riding", song.samples);
    noteFaders(0);
    for (std::size_t played = 0; played <= song.samples;) {
        const std::span<const float> gains = take.playFrame(reader);
        for (const double gain : gains) master.add({secondsAt(played++), gain}, tolerance * gain);
        // A frame's gains are reached at the end of the frame that follows it.
        noteFaders(played + clock.lengthOf(take.core.readings().frames) - 1);
        progress.advance(gains.size());
    }

    ThesisRide ride{{{}, std::move(master).finish()}, log.travels(), masterDb};
    for (CurveThinner& fader : faders) ride.automation.tracks.push_back(std::move(fader).finish());
    return ride;
}

} // namespace

ThesisRide rideAsInThesis(const Session& session, const MixResult& result, JobContext& job) {
    CoreSetup setup = coreSetupOf(session, result.song.sampleRateHz);
    setup.pace = Pace::offline;
    Controls controls = controlsOf(session);
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        setup.channels[i].lines = result.song.tracks[i].channels;
        controls.channels[i].modelTargetLu = result.balance[i].target.lu.value_or(0.0);
    }
    // A muted track is still ridden, so that a mute moves no other fader.
    const auto silenceMuted = [&setup, stated = controls] {
        for (std::size_t i = 0; i < setup.channels.size(); ++i)
            setup.channels[i].unheard = stated.channels[i].state == ChannelState::muted;
    };
    for (ChannelControls& channel : controls.channels) channel.state = ChannelState::automatic;
    if (!session.keepsMaster) silenceMuted();
    settle(session, result.song, setup, controls, job);
    silenceMuted();
    Take take(setup, controls);
    return record(session, result.song, take, job);
}

} // namespace poise
