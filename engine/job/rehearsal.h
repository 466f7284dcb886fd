#pragma once

#include "engine/balance/fader_travel.h"
#include "engine/io/output_guard.h"
#include "engine/live/show.h"
#include "engine/tracks/recording.h"
#include "models/energy/programme_meter.h"

/// A virtual sound check: recorded tracks are played through a show, as if they came from a stage box.
namespace poise {

/// Any of its paths may be empty, for none.
struct RehearsalRequest {
    double checkSeconds = 0.0;
    std::optional<double> seconds{}; ///< It stops here, if the recording is longer.

    /// Whether each channel plays the recorded track of its own name, in place of that on its inputs.
    bool patchesByName = false;

    std::filesystem::path mix{}; ///< Each monitor mix goes beside it, with the monitor's name added.
    std::filesystem::path stemsFolder{}, moves{}, session{};
    std::vector<std::filesystem::path> inputs{}; ///< As the user named them.
    Overwrite overwrite = Overwrite::whatIsSafe;

    /// A session with no outputs for a stream is lent some, which are not saved.
    std::filesystem::path stream{};
};

struct Rehearsal {
    struct Channel {
        std::optional<double> heardAtSeconds{};
        std::optional<double> checkedGainDb{}; ///< Empty if the sound check did not hear it.
        FaderTravel travel{};                  ///< While it played, after the sound check.
    };

    std::unique_ptr<Show> show; ///< As it stood at the end.
    std::vector<Channel> channels{};
    double seconds = 0.0;
    Warnings news{};
    std::optional<ProgrammeReading> stream{}; ///< Empty if the show has none.
};

/// Whether a rehearsal wrote this file as its stream mix.
bool isRehearsedStream(const std::filesystem::path& path);

/// Plays a session that would do for `Show`, and writes what was asked for. No output appears until all are complete.
Rehearsal rehearse(const Session& session, const Recording& recording, const RehearsalRequest& request,
                   JobContext& job);

} // namespace poise
