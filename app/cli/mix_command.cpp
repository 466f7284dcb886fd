#include "app/cli/console.h"
#include "app/cli/mix_report.h"
#include "app/cli/options.h"
#include "engine/io/audio_writer.h"
#include "engine/session/session_file.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <charconv>

namespace poise::cli {
namespace {

namespace fs = std::filesystem;

double parseTarget(std::string_view text) {
    const std::string_view digits = text.substr(text.starts_with('+') ? 1 : 0);
    double lu = 0.0;
    const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), lu);
    if (parsed.ec != std::errc() || parsed.ptr != digits.data() + digits.size())
        throw UsageError(fmt::format("--target takes a number of LU, such as -3.5, not \"{}\"", text));
    return within(lu, -mostTargetLu, mostTargetLu, "--target");
}

Panning parsePanning(const std::string& text) {
    if (text.empty()) return Panning::asInSession;
    if (text == "centre" || text == "center") return Panning::centre;
    if (text == "auto") return Panning::automatic;
    throw UsageError(fmt::format("--pan takes centre or auto, not \"{}\"", text));
}

void applySettings(const MixOptions& options, Session& session) {
    if (!options.bits.empty()) {
        const auto samples = findBits(options.bits);
        if (!samples) throw UsageError(fmt::format("--bits takes 16, 24 or float, not \"{}\"", options.bits));
        session.samples = *samples;
    }
    if (!options.mixTemplate.empty()) session.mixTemplate = loadTemplate(options.mixTemplate);
    if (options.amount) session.amount = within(*options.amount, 0.0, 1.0, "--amount");
    if (options.loudnessLufs)
        session.loudnessLufs = within(*options.loudnessLufs, Session::lowestLoudnessLufs, 0.0, "--loudness");
    if (options.rebalance) session.solvedFor.clear();
    if (!options.focus.empty()) session.focus = session.track(options.focus).name;
    for (const std::string& assignment : options.targets) {
        const auto [track, lu] = splitAssignment(assignment, "--target TRACK=LU");
        session.track(track).targetLu = parseTarget(lu);
    }
}

/// In the current folder, named after the session or the tracks' folder.
fs::path defaultOutput(const fs::path& input) {
    const fs::path place = fs::canonical(input);
    const fs::path folder = fs::is_directory(place) ? place : place.parent_path();
    fs::path output = isSessionFile(place) ? place.stem() : folder.filename();
    output += "-mix.wav";
    requireFreeOrOwn(output);
    return output;
}

} // namespace

void runMix(const MixOptions& options, Output output) {

    std::vector<std::string> warnings;
    Session session = openSong(options.song, warnings);
    applySettings(options, session);

    MixRequest request{.output = options.output.empty() ? defaultOutput(options.song.inputs.front())
                                                        : fs::path(options.output),
                       .stemsFolder = options.stems,
                       .sessionFile = options.save,
                       .panning = parsePanning(options.pan)};
    if (std::ranges::count(builtInTemplateNames(), options.mixTemplate) == 0)
        request.otherInputs = {options.mixTemplate};

    Workers workers(options.song.threads);
    MixResult result = mix(session, request, workers, ProgressBar().listener());
    result.warnings.insert(result.warnings.begin(), warnings.begin(), warnings.end());
    printWarnings(result.warnings);
    (output == Output::json ? printMixJson : printMixTable)(session, request, result);
}

} // namespace poise::cli
