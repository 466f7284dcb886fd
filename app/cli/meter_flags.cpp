#include "app/cli/command.h"
#include "engine/job/model_options.h"
#include "engine/measure/measure.h"
#include "engine/support/text.h"

namespace poise::cli {
namespace {

void addGatingFlags(Command& command, ModelFlags& options) {
    command.add("--block-size", options.blockSeconds, {Unit::seconds, blockLimitsSeconds}, {"SECONDS", "0.4"},
                "BS.1770's gating block (default: 0.4)");
    command.add("--absolute-gate", options.absoluteGateLufs, {Unit::lufs, gateLimitsDb}, {"LUFS", "-70"},
                "Its first gate (default: -70)");
    command.add("--relative-gate", options.relativeGateLu, {Unit::lu, gateLimitsDb}, {"LU", "-10"},
                "Its second (default: -10)");
}

void allowSeveralModels(Command& command, const std::string& help) {
    command->get_option("--model")->description(help)->type_name("NAME,...")->join(',');
}

void addMeasure(Command& program) {
    const auto options = std::make_shared<MeasureFlags>();
    Command& command = program.addCommand("measure", "Measure the loudness, peaks and dynamics of files and folders",
                                          {"FILE...", "a.wav b.wav"}, [options](const Arguments& files, Output output) {
                                              options->files = files;
                                              runMeasure(*options, output);
                                          });
    addModelFlags(command, options->model);
    allowSeveralModels(command, "The models to read beside the EBU meter, or all; see poise models");
    addGatingFlags(command, options->model);
    command->add_flag("--dynamics", options->dynamics,
                      "Also crest factor, the inter-band relationship, hints and more");
    command.add("--window", options->windowSeconds, {Unit::seconds, MeasureRequest::windowLimitsSeconds},
                {"SECONDS", "0.4"}, "For the windowed inter-band relationship (default: 0.4)");
    command.add("--csv", options->table, {"FILE", "table.csv"}, "Also write a table with a row for each file");
    command.add("--quality", options->model.quality, {"fast|reference", "reference"},
                "The latter is the published configuration");
    command.add("--series", options->series, {"FILE", "series.csv"}, "Write loudness over time, as CSV");
    command.add("--pattern", options->pattern, {"FILE", "pattern.csv"}, "Write specific loudness over time, as CSV");
    command->add_flag("--spectrum", options->spectrum, "The files list the tones, bands and noises of steady sounds");
    command->add_flag("--bands", options->bands, "As --spectrum, where lines of Hz and dB SPL are third-octave bands");
    command.addThreads(options->threads);
    command.addForce(options->overwrite);
    command.addJson();
}

void addMatch(Command& program) {
    const auto options = std::make_shared<MatchFlags>();
    Command& command = program.addCommand("match", "Make files equally loud, by gain alone", {"FILE...", "a.wav b.wav"},
                                          [options](const Arguments& files, Output output) {
                                              options->files = files;
                                              runMatch(*options, output);
                                          });
    command.add("-o,--output", options->folder, {"DIR", "out"}, "The folder for the copies")->required();
    command.add("--to", options->goal, {"FILE|LUFS", "-23"}, "How loud to make them (default: as the quietest)");
    addModelFlags(command, options->model);
    addGatingFlags(command, options->model);
    command.addThreads(options->threads);
    command.addForce(options->overwrite);
    command.addJson();
}

void addEvaluate(Command& program) {
    const auto options = std::make_shared<EvaluateFlags>();
    Command& command = program.addCommand("evaluate", "Rank the models against listeners' equal-loudness levels",
                                          {"DATA.csv", "levels.csv"}, [options](const Arguments& data, Output output) {
                                              options->data = data.front();
                                              runEvaluate(*options, output);
                                          });
    addModelFlags(command, options->model);
    allowSeveralModels(command, "The models to rank (default: all); see poise models");
    addGatingFlags(command, options->model);
    command.add("--report", options->report, {"FILE", "report.html"}, "Also write a web page with plots");
    command.add("--csv", options->table, {"FILE", "table.csv"},
                "Also write a table with a row for each model and descriptor");
    command.addThreads(options->threads);
    command.addForce(options->overwrite);
    command.addJson();
}

} // namespace

void addModelFlags(Command& command, ModelFlags& options) {
    command.add("--model", options.name, {"NAME", "rms"}, "How loudness is measured (default: ebu); see poise models");
    command.add("--spl", options.dbSpl, {Unit::dbSpl, splLimitsDb}, {"DB", "94"},
                "The level at which a full-scale sine is heard (default: 94)");
    command.add("--field", options.field, {"free|diffuse|headphone|none", "diffuse"},
                "How sound reaches the ear (default: free)");
    command.add("--global", options.global, {"NAME", "p95"},
                "A track's loudness: integrated, leq, percentile (gated), p50, p75, p95, peak, mean or max-long-term");
    command
        .add("--filter", options.filter, {"SHAPE:HZ:Q[:DB],...", "high_pass:80:0.5"},
             "Your own weighting for BS.1770, such as high_pass:80:0.5")
        ->each([&command](const std::string& stages) {
            for (const std::string& stage : splitAt(",", stages))
                if (const auto parts = splitAt(":", stage); parts.size() > 1)
                    command.warnOfThousands("--filter", parts[1], {Unit::hertz, {0.0, 24'000.0}});
        });
}

void addMeterCommands(Command& program) {
    addMeasure(program);
    addMatch(program);
    addEvaluate(program);
}

} // namespace poise::cli
