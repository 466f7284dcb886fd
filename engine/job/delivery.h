#pragma once

#include "engine/io/job_context.h"
#include "engine/io/output_guard.h"
#include "engine/job/mix.h"

namespace poise {

/// All that is to come of a mix. Paths other than `mix` may be empty, for none.
struct Delivery {
    std::filesystem::path mix; ///< .wav, .flac, .mp3 or .opus
    std::filesystem::path stemsFolder{}, session{}, moves{}, report{};
    std::filesystem::path groupStemsFolder{};
    std::vector<std::filesystem::path> exports{}; ///< .rpp, .dawproject, .ardour, .csv or .lof
    std::string title{};                          ///< Of the song.
    Panning panning = Panning::asInSession;
    ByTrack<double> pans{}, nudgesDb{};          ///< As in `MixOptions`.
    std::vector<std::filesystem::path> inputs{}; ///< As the user named them.
    Overwrite overwrite = Overwrite::whatIsSafe;
    OutputKind mixKind = OutputKind::mix; ///< Or `namedByPoise`.

    bool writesMix = true;   ///< If not, `mix` is empty, and only the other outputs are written.
    bool keepsSpool = false; ///< For a caller that wants the samples of the mix.

    /// A file about the mix. It takes its name before the mix does, so that no kill can leave a mix without it.
    std::filesystem::path record{};
    /// Sees the complete mix before it has its name. If it throws, nothing is written.
    std::function<std::string(const Delivery&, const SolvedMix&, const File& mix)> textOfRecord{};
};

/// Throws what `deliver` would throw about the names of the outputs, and writes nothing.
OutputGuard guardFor(const Session& session, const Delivery& delivery);

/// The whole offline job: analyse, solve, render, export, save. No output appears until all of them are complete.
SolvedMix deliver(Session session, const Delivery& delivery, JobContext& job);

/// That of the song, unless the mix's format cannot have it.
int writtenRateHz(const Delivery& delivery, const MixResult& result);

/// Where its stems go: an Audacity list needs some, even if none were asked for. Empty for none.
std::filesystem::path stemsFolderOf(const Delivery& delivery);

} // namespace poise
