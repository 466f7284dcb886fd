#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/results/delimit_json.h"

namespace poise::cli {

void runDelimit(const DelimitFlags& options, Output output) {
    restore::DelimitRequest request{options.input,
                                    options.output,
                                    options.weights,
                                    {options.stems.begin(), options.stems.end()},
                                    options.stemsFolder};
    if (options.stems.empty() && !options.stemsFolder.empty())
        throw UsageError("--stems-out needs --stems, to say where the stems are");
    if (options.stemsFolder.empty())
        request.stemsFolder = std::filesystem::path(request.output).replace_extension().concat("-stems");
    request.overwrite = options.overwrite;
    request.share = options.share;
    request.loudnessLufs = options.loudnessLufs;
    if (!options.bits.empty()) request.samples = parseBits(options.bits);

    TerminalJob job(options.threads);
    const restore::Delimited result = restore::delimit(request, job);
    job.finish();

    if (output == Output::json) return printJson(delimitJson(request, result, job.warnings));

    Figures figures{{"", "Crest factor dB", "Range LU", "LUFS", "Peak dBTP"}};
    for (const auto& [when, reading] : {std::pair("before", result.before), {"after", result.after}}) {
        const ProgrammeReading& levels = reading.programme;
        figures.rows.push_back({when, levelText(reading.crestDb()), levelText(levels.rangeLu),
                                levelText(levels.integratedLufs), levelText(levels.truePeakDbtp)});
    }
    printFigures(figures);
    fmt::print("\nWrote {}{}\n", printable(options.output),
               result.loweredDb > 0.05
                   ? fmt::format(", lowered by {:.1f} dB to make room for its peaks", result.loweredDb)
                   : "");
    if (!result.stems.empty()) fmt::print("Wrote the stems to {}\n", printable(request.stemsFolder.string()));
}

} // namespace poise::cli
