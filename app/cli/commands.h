#pragma once

#include <optional>
#include <string>
#include <vector>

/// The commands, and their options as they were typed. Each throws an `InputError` or a `UsageError` on failure.
namespace poise::cli {

enum class Output { table, json };

struct ModelOptions {
    std::string name, field, global, quality;
    std::optional<double> dbSpl;
};

/// What `mix` and `balance` share.
struct SongOptions {
    std::vector<std::string> inputs;
    std::vector<std::string> roles;
    ModelOptions model;
    std::size_t threads = 0;
};

struct MixOptions {
    SongOptions song;
    std::string output, stems, save;
    std::string mixTemplate, pan, bits, focus;
    std::vector<std::string> targets;
    std::optional<double> amount, loudnessLufs;
    bool rebalance = false;
};

struct BalanceOptions {
    SongOptions song;
    std::string saveTemplate;
};

struct MeasureOptions {
    std::vector<std::string> files;
    ModelOptions model;
    std::string series, pattern;
    bool spectrum = false;
    std::size_t threads = 0;
};

void runBalance(const BalanceOptions& options, Output output);
void runMix(const MixOptions& options, Output output);
void runMeasure(const MeasureOptions& options, Output output);
void runRoles(const std::vector<std::string>& arguments, Output output);
void runModels(Output output);
void runTemplates(const std::string& name);
void runDemo(const std::string& folder);

/// Parses the arguments and runs the command that they name.
void runCommandLine(int argc, const char* const* argv);

} // namespace poise::cli
