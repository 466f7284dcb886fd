#pragma once

#include "engine/io/output_guard.h"
#include "engine/job/model_flags.h"

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

/// The commands, and their flags. Numbers are within their limits. Each throws an `InputError` or a `UsageError` on
/// failure.
namespace poise::cli {

enum class Output { table, json };

/// What `mix` and `balance` share. `live` takes the roles and the model.
struct SongFlags {
    std::vector<std::string> inputs;
    std::vector<std::string> roles;
    ModelFlags model;
    std::string multichannel, parts;
    bool timeStamps = false;
    std::size_t threads = 0;
};

/// What `mix` and `live` share.
struct MixingFlags {
    std::string mixTemplate, mode, preset, chair;
    std::vector<std::string> pans, targets, weights, mostBoosts, mostCuts, soloists;
    std::optional<double> rangeDb, speedDbPerSecond, ceilingDbfs;
    bool lookAhead = false, ceilingIsInDbtp = false;
};

struct MixFlags {
    SongFlags song;
    MixingFlags mixing;
    std::string output, stems, groupStems, save, moves, report;
    std::vector<std::string> exports;
    std::string amount, bits, focus, weights;
    std::vector<std::string> delimited, nudges, muted, unmuted, faders;
    std::optional<double> loudnessLufs;
    bool rebalance = false, keepsMaster = false;
    std::optional<bool> finish;
    bool align = false, highPass = false, limit = false, mono = false;
    std::vector<std::string> inverted, delays;
    std::optional<double> duckDb;
    std::string title, artist;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct BatchFlags {
    std::vector<std::string> songs;
    std::string folder, format = "wav", shard = "1/1";
    MixFlags mix; ///< Those that name no track or file.
};

struct LiveFlags {
    SongFlags song;
    MixingFlags mixing;
    std::string session, device, inputs, outputs, names, record, save, osc, web;
    std::string streamOutputs, scene;
    std::vector<std::string> monitors, monitorTargets, preFader, console, links, inverted;
    int sampleRateHz = 48000;
    std::size_t blockFrames = 128;
    std::optional<double> masterDb, seconds, streamLufs;
    std::optional<bool> holdsMix;
    bool listDevices = false, soundCheck = false, stream = false, highPass = false, waits = false;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct RehearseFlags {
    LiveFlags live;
    std::string output, stems, moves, streamFile;
    double checkSeconds = 0.0;
    /// What was given to each flag of `live` that means nothing without a device.
    std::map<std::string, std::vector<std::string>> deviceFlags;
};

struct BalanceFlags {
    SongFlags song;
    std::string saveTemplate;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct MeasureFlags {
    std::vector<std::string> files;
    ModelFlags model;
    std::string series, pattern, table;
    bool spectrum = false, bands = false, dynamics = false;
    std::optional<double> windowSeconds;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct DelimitFlags {
    std::string input, output, weights, bits, stemsFolder;
    std::vector<std::string> stems;
    double share = 1.0;
    std::optional<double> loudnessLufs;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct EvaluateFlags {
    std::string data, report, table;
    ModelFlags model;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct MatchFlags {
    std::vector<std::string> files;
    std::string folder, goal;
    ModelFlags model;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct MakeTestFlags {
    std::vector<std::string> inputs;
    std::string folder, readyPlan, method, mixTemplate, reference, question;
    bool keepsLevels = false;
    std::optional<double> startSeconds, seconds;
    std::optional<std::size_t> seed;
    ModelFlags model;
    std::size_t threads = 0;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

struct ServeFlags {
    std::string folder, host = "127.0.0.1";
    int port = 7641;
};

struct AnalyseFlags {
    std::vector<std::string> inputs, anchors, midAnchors, excludedTrials;
    std::string report, plot, table, levels, columns, reference, screening;
    bool keepsAll = false;
    Overwrite overwrite = Overwrite::whatIsSafe;
};

void runBalance(const BalanceFlags& options, Output output);
void runMix(const MixFlags& flags, Output output);
void runRehearse(const RehearseFlags& flags, Output output);
void runBatch(const BatchFlags& options);
void runMeasure(const MeasureFlags& options, Output output);
void runDelimit(const DelimitFlags& options, Output output);
void runEvaluate(const EvaluateFlags& options, Output output);
void runMatch(const MatchFlags& options, Output output);
void runMakeTest(const MakeTestFlags& options, Output output);
void runServe(const ServeFlags& options);
void runAnalyse(const AnalyseFlags& options, Output output);
void runRoles(const std::vector<std::string>& arguments, Output output);
void runModels(Output output);
void runTemplates(const std::string& name);
void runDemo(const std::string& folder, Overwrite overwrite);

/// It differs between the programs: `poise` starts `poise-live`.
using LiveCommand = std::function<void(const LiveFlags& options, Output output)>;

/// Parses the arguments and runs the command that they name.
void runCommandLine(int argc, const char* const* argv, const LiveCommand& runLive);

/// The same, but it prints any error and returns the exit status.
int runProgram(int argc, const char* const* argv, const LiveCommand& live);

} // namespace poise::cli
