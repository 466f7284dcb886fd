#pragma once

#include "engine/live/core_types.h"
#include "engine/session/mixer_state.h"

/// The mapping between a session and the real-time core, for rides over files, shows and the plug-in.
namespace poise {

/// The channels are mono and have not been heard, and there is one stereo bus.
CoreSetup coreSetupOf(const Session& session, int sampleRateHz);

/// The channels are automatic or muted and have no targets, and there is one bus.
Controls controlsOf(const Session& session);

/// How far a model may take a track's gain. As offline, it meets a target of the user's own, however far that is from
/// BS.1770.
double leewayDbOf(const Session& session, const Track& track);

/// Whether its name or role says that it comes down a cable, with no microphone: "Bass DI", "Synth".
bool isDirect(const Track& track);

/// How far a track's fader may ride from its rest on a stage. Each decibel of boost is one less of the margin before
/// feedback, so unless the user says otherwise, a microphone gets 3 dB and a direct channel 6 dB.
Limits rideLimitsDbOf(const Session& session, const Track& track);

/// The cutoff of a track's high-pass filter on a stage, or zero. With nothing heard in advance, `--high-pass` gives
/// each role its usual one.
double stageHighPassHz(const Session& session, const Track& track);

/// A stage delays no channel, so it passes over a polarity that Poise found together with a delay.
bool isInvertedOnStage(const Track& track) noexcept;

/// The template's target for each track on a stage, where nothing has been heard in advance. A track whose role leaves
/// it out takes no share of the template, and nor does a talker beside a band.
std::vector<double> stageTargetsLu(const Session& session);

/// `controlsOf`, with the states, filters and targets of a stage. A track whose role leaves it out is muted.
Controls stageControlsOf(const Session& session, std::span<const double> plannedLu);
Controls stageControlsOf(const Session& session);

/// `coreSetupOf`, with each channel where a sound check or an earlier show left it. `controls` are those that the core
/// will start with.
CoreSetup stageSetupOf(const Session& session, const Controls& controls, int sampleRateHz);

/// Which of the things that a core learns about a channel are saved.
enum class KeepLevels { always, afterSoundCheck };

/// The way back from `stageSetupOf`: writes a channel's reading into its track. The next core starts the channel at
/// `gainDb`, or if that is empty, where its preset would.
void noteReading(Track& track, const ChannelReading& reading, std::optional<double> gainDb, KeepLevels keepLevels);

} // namespace poise
