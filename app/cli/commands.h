#pragma once

#include "engine/io/output_guard.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

/// The commands, and their options as they were typed. Each throws an `InputError` or a `UsageError` on failure.
namespace poise::cli {

enum class Output { table, json };

struct ModelOptions {
    std::string name, field, global, quality, filter;
    std::optional<double> dbSpl, blockSeconds, absoluteGateLufs, relativeGateLu;

    bool operator==(const ModelOptions&) const = default;
};

/// What `mix` and `balance` share. `live` takes the roles and the model.
struct SongOptions {
    std::vector<std::string> inputs;
    std::vector<std::string> roles;
    ModelOptions model;
    std::string multichannel;
    bool timeStamps = false;
    std::size_t threads = 0;
};

/// What `mix` and `live` share.
struct MixingOptions {
    std::string mixTemplate, pan, mode, preset;
    std::vector<std::string> targets, weights;
    std::optional<double> rangeDb, speedDbPerSecond, ceilingDbfs;
    bool lookAhead = false;
};

struct MixOptions {
    SongOptions song;
    MixingOptions mixing;
    std::string output, stems, save, moves, report;
    std::vector<std::string> exports;
    std::string bits, focus, weights;
    std::vector<std::string> delimited;
    std::optional<double> amount, loudnessLufs;
    bool rebalance = false;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct BatchOptions {
    std::vector<std::string> songs;
    std::string folder, format = "wav", shard = "1/1";
    MixOptions mix; ///< Those that name no track or file.
};

struct LiveOptions {
    SongOptions song;
    MixingOptions mixing;
    std::string session, device, inputs, outputs, names, record, save, osc;
    std::vector<std::string> monitors, monitorTargets, console;
    int sampleRateHz = 48000;
    std::size_t blockFrames = 128;
    std::optional<double> masterDb, seconds;
    bool listDevices = false, soundCheck = false;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct BalanceOptions {
    SongOptions song;
    std::string saveTemplate;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct MeasureOptions {
    std::vector<std::string> files;
    ModelOptions model;
    std::string series, pattern, table;
    bool spectrum = false, dynamics = false;
    std::optional<double> windowSeconds;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct DelimitOptions {
    std::string input, output, weights, bits, stemsFolder;
    std::vector<std::string> stems;
    double share = 1.0;
    std::optional<double> loudnessLufs;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct EvaluateOptions {
    std::string data, report, table;
    ModelOptions model;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct MatchOptions {
    std::vector<std::string> files;
    std::string folder, goal;
    ModelOptions model;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct MakeTestOptions {
    std::vector<std::string> inputs;
    std::string folder, method, mixTemplate, reference, question;
    std::optional<double> startSeconds, seconds;
    std::optional<std::size_t> seed;
    ModelOptions model;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct ServeOptions {
    std::string folder, host = "127.0.0.1";
    int port = 7641;
};

struct AnalyseOptions {
    std::string input, report, table, levels;
    bool keepsAll = false;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

void runBalance(const BalanceOptions& options, Output output);
void runMix(const MixOptions& options, Output output);
void runBatch(const BatchOptions& options);
void runMeasure(const MeasureOptions& options, Output output);
void runDelimit(const DelimitOptions& options, Output output);
void runEvaluate(const EvaluateOptions& options, Output output);
void runMatch(const MatchOptions& options, Output output);
void runMakeTest(const MakeTestOptions& options, Output output);
void runServe(const ServeOptions& options);
void runAnalyse(const AnalyseOptions& options, Output output);
void runRoles(const std::vector<std::string>& arguments, Output output);
void runModels(Output output);
void runTemplates(const std::string& name);
void runDemo(const std::string& folder, Overwrite overwrite);

/// It differs between the programs: `poise` starts `poise-live`.
using LiveCommand = std::function<void(const LiveOptions& options, Output output)>;

/// Parses the arguments and runs the command that they name.
void runCommandLine(int argc, const char* const* argv, const LiveCommand& runLive);

/// The same, but it prints any error and returns the exit status.
int runProgram(int argc, const char* const* argv, const LiveCommand& live);

} // namespace poise::cli
