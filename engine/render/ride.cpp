#include "engine/render/ride.h"

#include "engine/live/core.h"
#include "engine/render/ride_stems.h"
#include "engine/tracks/multitrack_reader.h"
#include "models/energy/programme_meter.h"

namespace poise {
namespace {

/// Feeds a core from files, and keeps what comes out.
class Take {
public:
    /// It has room for `frames` frames of output.
    Take(const RidePlan& plan, std::size_t frames, bool keepChannels)
        : core(plan.setup, plan.controls), clock_{plan.setup.sampleRateHz},
          channelLines_(keepChannels ? linesOf(plan.setup) : 0), audio_(channelLines_ + 3, frames * clock_.longest()),
          pointers_(channelLines_ + 3) {}

    /// Plays to the end of a frame, or for `most` samples if that is sooner. Returns how many it played.
    std::size_t playFrame(MultitrackReader& reader, std::size_t most) {
        const std::size_t length = std::min(most, clock_.lengthOf(core.readings().frames));
        for (const std::size_t end = kept_ + length; kept_ < end;) {
            const AudioBlock block = reader.next(std::min(end - kept_, core.samplesLeftInStep()));
            if (recorder) recorder->hear(block);
            if (recorder && block.frames == core.samplesLeftInStep()) recorder->endStep(core.gainsAtEndOfStep());
            for (std::size_t i = 0; i < pointers_.size(); ++i) pointers_[i] = audio_[i] + kept_;
            const std::span out(pointers_);
            core.process(block, {out.first(2), out.last(channelLines_), out[2]});
            kept_ += block.frames;
        }
        return length;
    }

    AudioBlock mix() const noexcept { return {audio_.block(0).channels.first(2), kept_}; }
    AudioBlock channels() const noexcept { return {audio_.block(0).channels.last(channelLines_), kept_}; }
    const float* masterGains() const noexcept { return audio_.block(0).channels[2]; }
    void discard() noexcept { kept_ = 0; }

    LiveCore core;
    std::optional<AutomationRecorder> recorder;

private:
    FrameClock clock_;
    std::size_t channelLines_;
    AudioBuffer audio_;
    std::vector<float*> pointers_;
    std::size_t kept_ = 0;
};

constexpr std::size_t framesPerBlock = 32;

/// Plays a song of so many samples, and then the core's latency. `onFrame` gets the time at which the gains that the
/// core now reads are reached. `onBlock` gets how many of the take's samples came out before the song did.
void playSong(Take& take, MultitrackReader& reader, std::size_t samples, const std::function<void(double)>& onFrame,
              const std::function<void(std::size_t)>& onBlock) {
    std::size_t early = take.core.latencySamples();
    onFrame(0.0);
    for (std::size_t left = samples + early; left > 0; take.discard()) {
        for (std::size_t frame = 0; frame < framesPerBlock && left > 0; ++frame) {
            left -= take.playFrame(reader, left);
            // A frame's gains are reached at the end of the step that follows it.
            if (left > 0) onFrame(static_cast<double>(take.core.readings().frames + 1) * frameSeconds);
        }
        onBlock(std::exchange(early, 0));
    }
}

std::vector<std::size_t> linesOfChannels(const CoreSetup& setup) {
    std::vector<std::size_t> lines;
    for (const ChannelSetup& channel : setup.channels) lines.push_back(channel.lines);
    return lines;
}

bool isGuarded(const ChannelReading& reading) {
    return reading.guardDb < 0.0;
}

} // namespace

void Ride::rehearse(double staticMasterDb) {
    if (plan_.setup.preset != Preset::standard) return settleThesis();
    if (!plan_.setup.model.isKWeightedMean()) settleTrims(staticMasterDb);
    findMaster(staticMasterDb);
}

/// Plays the start of the song round and round, and returns how the core then stands.
Readings Ride::loop(const RidePlan& plan, std::size_t loopSamples, std::size_t leastSeconds) const {
    const auto second = static_cast<std::size_t>(song_.sampleRateHz);
    const std::size_t total = std::max(loopSamples, leastSeconds * second);
    // Whole frames only, so that each starts where the core's does. A song of under a second is padded.
    const std::size_t framesInLoop = std::max(loopSamples, second) * FrameClock::framesPerSecond / second;
    Take take(plan, 1, /*keepChannels=*/false);
    Progress progress(job_.listener, "Settling", total);
    for (std::size_t played = 0; played + second < total;) {
        MultitrackReader reader(session_.tracks, song_.sampleRateHz, job_);
        for (std::size_t frame = 0; frame < framesInLoop; ++frame, take.discard()) {
            played += take.playFrame(reader, second);
            progress.advance(take.mix().frames);
        }
    }
    return take.core.readings();
}

/// The static gains suit the whole song, and a model may want others for its opening.
void Ride::settleTrims(double staticMasterDb) {
    RidePlan opening = plan_;
    opening.controls.buses.front().masterDb = staticMasterDb;
    const Readings readings =
        loop(opening, std::min(song_.samples, 5 * static_cast<std::size_t>(song_.sampleRateHz)), 30);
    for (std::size_t i = 0; i < readings.channels.size(); ++i)
        plan_.setup.channels[i].trimDb = readings.channels[i].trimDb;
}

/// As for a static mix, except that a blast does not count: the limiter is there for that.
void Ride::findMaster(double staticMasterDb) {
    RidePlan open = plan_;
    open.setup.lookAhead = false;
    open.controls.ceilingDbfs = 300.0;
    open.setup.model.listening.fullScaleSineDbSpl += staticMasterDb;
    Take take(open, 1, /*keepChannels=*/false);
    MultitrackReader reader(session_.tracks, song_.sampleRateHz, job_);
    ProgrammeMeter meter(song_.sampleRateHz, defaultLayout(2));
    Progress progress(job_.listener, "Rehearsing", song_.samples);
    for (std::size_t left = song_.samples; left > 0; take.discard()) {
        left -= take.playFrame(reader, left);
        progress.advance(take.mix().frames);
        const auto& readings = take.core.readings().channels;
        if (std::ranges::none_of(readings, isGuarded)) meter.process(take.mix());
    }

    const bool silent =
        std::ranges::none_of(plan_.setup.channels, [](auto& each) { return each.levelLufs.has_value(); });
    const Master master =
        chooseMaster(meter, silent ? std::nullopt : std::optional(session_.loudnessLufs), plan_.controls.ceilingDbfs);
    plan_.masterSetBy = master.setBy;
    plan_.controls.buses.front().masterDb = master.gainDb;
    // The model is to hear what it heard just now, or the faders would move otherwise and the master be wrong.
    plan_.setup.model.listening.fullScaleSineDbSpl += staticMasterDb - master.gainDb;
}

/// As in section 5.4 of the thesis: the song loops until the gains are steady, and then the pre-amps are locked.
void Ride::settleThesis() {
    const Readings readings = loop(plan_, song_.samples, 120);
    for (std::size_t i = 0; i < readings.channels.size(); ++i) {
        ChannelSetup& channel = plan_.setup.channels[i];
        channel.preampDb = readings.channels[i].preampDb;
        channel.gainDb = readings.channels[i].gainDb();
        channel.levelLufs = readings.channels[i].levelLufs;
    }
    plan_.controls.buses.front().masterDb = readings.buses.front().masterDb;
}

Master Ride::perform(RideLog& log, const Keep& keep) const {
    Take take(plan_, framesPerBlock, /*keepChannels=*/false);
    if (keep.automation) take.recorder.emplace(linesOfChannels(plan_.setup), song_.sampleRateHz);

    MultitrackReader reader(session_.tracks, song_.sampleRateHz, job_);
    ProgrammeMeter meter(song_.sampleRateHz, defaultLayout(2));
    Progress progress(job_.listener, "Riding", song_.samples);
    const auto onFrame = [&](double seconds) {
        log.add(take.core.readings());
        if (keep.moves) keep.moves->add(seconds, take.core.readings());
    };
    playSong(take, reader, song_.samples, onFrame, [&](std::size_t skipped) {
        const std::array<const float*, 2> sides{take.mix()[0].data() + skipped, take.mix()[1].data() + skipped};
        const AudioBlock mix{sides, take.mix().frames - skipped};
        meter.process(mix);
        if (keep.spool) keep.spool->append(mix);
        if (take.recorder) take.recorder->addMaster({take.masterGains() + skipped, mix.frames});
        progress.advance(mix.frames);
    });

    if (keep.automation) *keep.automation = std::move(*take.recorder).finish();
    return {roundToFaderStep(plan_.controls.buses.front().masterDb), plan_.masterSetBy, meter.integratedLufsAfter(0.0),
            meter.reading().truePeakDbtp};
}

std::vector<WrittenStem> Ride::renderStems(std::span<const Stem> stems, const OutputFormat& format) const {
    Take take(plan_, framesPerBlock, /*keepChannels=*/true);
    RideStems writer(session_, linesOfChannels(plan_.setup), stems, format, take.core.latencySamples());
    MultitrackReader reader(session_.tracks, song_.sampleRateHz, job_);
    Progress progress(job_.listener, "Writing stems", song_.samples);
    playSong(
        take, reader, song_.samples, [](double) {},
        [&](std::size_t skipped) {
            writer.write(take.channels(), take.masterGains(), skipped, job_.workers);
            progress.advance(take.mix().frames - skipped);
        });
    return std::move(writer).finish();
}

} // namespace poise
