#pragma once

#include <optional>
#include <string>
#include <vector>

/// The commands, and their options as they were typed. Each throws an `InputError` or a `UsageError` on failure.
namespace poise::cli {

enum class Output { table, json };

struct MixOptions {
    std::vector<std::string> inputs;
    std::string output, stems, save;
    std::string model, mixTemplate, pan, bits;
    std::vector<std::string> targets, roles;
    std::optional<double> amount, loudnessLufs;
    bool rebalance = false;
    std::size_t threads = 0;
};

struct MeasureOptions {
    std::vector<std::string> files;
    std::string model = "ebu";
    std::size_t threads = 0;
};

void runMix(const MixOptions& options, Output output);
void runMeasure(const MeasureOptions& options, Output output);
void runRoles(const std::vector<std::string>& arguments, Output output);
void runModels(Output output);
void runTemplates(const std::string& name);
void runDemo(const std::string& folder);

/// Parses the arguments and runs the command that they name.
void runCommandLine(int argc, const char* const* argv);

} // namespace poise::cli
