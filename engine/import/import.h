#pragma once

#include "engine/io/job_context.h"
#include "engine/session/session_file.h"

namespace poise {

/// What to make of a file with several channels.
enum class Multichannel { automatic, split, fold };
inline constexpr Choices<Multichannel, 3> multichannelChoices{"way to read channels", {"auto", "split", "fold"}};

/// What to make of numbered files that may be the parts of one recording.
enum class Parts { automatic, join, apart };
inline constexpr Choices<Parts, 3> partsChoices{"way to read numbered files", {"auto", "join", "apart"}};

struct ImportOptions {
    Multichannel multichannel = Multichannel::automatic;
    Parts parts = Parts::automatic;
    bool placesByTimeStamps = false;
    bool findsDualMono = true; ///< A mono track is 3 dB quieter than its dual-mono file, so not for describing a mix.
    bool guessesRoles = true;
    bool isForStage = false;             ///< It will be played through a show, which keeps idle talkers down.
    bool areTalkers = false;             ///< The song is a recording of speech, so no role is guessed.
    bool splitsTalkersInAnyMode = false; ///< For a front end in which the mode is chosen after the song is opened.
    MissingFiles missingFiles = MissingFiles::areErrors; ///< Those that a session or a project names.
    std::vector<std::filesystem::path> relinkedFiles{};  ///< Among these, a project's missing files are looked for.
};

/// Makes a session of folders, ZIP files and audio files, as docs/inputs.md describes. What it passes over, such as
/// Poise's own earlier output, gets a warning.
Session importTracks(std::span<const std::filesystem::path> inputs, const ImportOptions& options, JobContext& job);

/// Null if none of the inputs is a session.
const std::filesystem::path* sessionAmong(std::span<const std::filesystem::path> inputs, const Caches& caches);

/// `importTracks`, unless the input is a session or a DAW's project.
Session openSong(std::span<const std::filesystem::path> inputs, const ImportOptions& options, JobContext& job);

/// That of the session, the project, the ZIP file or the one file of many tracks, or else of the tracks' folder.
std::string songNameOf(std::span<const std::filesystem::path> inputs, const Session& session);

} // namespace poise
