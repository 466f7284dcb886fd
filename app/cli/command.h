#pragma once

#include "app/cli/commands.h"

#include <CLI/CLI.hpp>

#include <list>
#include <span>

namespace poise::cli {

using Arguments = std::vector<std::string>;

/// The program, or one of its commands, with the flags that it takes.
class Command {
public:
    using Action = std::function<void(const Arguments& arguments, Output output)>;

    explicit Command(CLI::App& app, std::string usage = {}) : app_(&app), usage_(std::move(usage)) {}

    /// `usage` is such as "FILE..." for one or more, "DIR" for one, "[DIR]" for one or none, or empty. Plain arguments
    /// are taken as typed: CLI11's own positionals would read "[live]" as a list.
    Command& addCommand(const std::string& name, const std::string& summary, const std::string& usage, Action action);

    /// A command that has commands of its own.
    Command& addFamily(const std::string& name, const std::string& summary);

    template <class Value>
    CLI::Option* add(const std::string& flag, Value& value, const std::string& type, const std::string& help) const {
        return app_->add_option(flag, value, help)->type_name(type)->allow_extra_args(false);
    }

    void addThreads(std::size_t& threads) const;
    void addForce(Overwrite& overwrite) const;
    void addJson();
    CLI::App* operator->() const noexcept { return app_; }

    /// Suggests the nearest command for a word that is none, which CLI11 does not.
    void requireKnown(std::span<const char* const> words) const;

    /// After parsing, runs the command that was named.
    void run() const;

    std::string fullName() const; ///< Such as "poise listen make".
    const std::string& usage() const noexcept { return usage_; }
    const std::list<Command>& commands() const noexcept { return commands_; }

private:
    Arguments arguments() const;

    CLI::App* app_;
    std::string usage_;
    Action action_;
    bool json_ = false;
    std::list<Command> commands_;
};

void addModelFlags(const Command& command, ModelFlags& options);

/// Gives `app` every command and flag.
Command defineProgram(CLI::App& app, const LiveCommand& runLive);

// Each adds some commands to the program.
void addMixingCommands(Command& program, const LiveCommand& runLive);
void addMeterCommands(Command& program);
void addListeningCommands(Command& program);

} // namespace poise::cli
