#pragma once

#include "app/cli/commands.h"
#include "engine/support/quantity.h"
#include "engine/support/warning.h"

#include <CLI/CLI.hpp>

#include <list>
#include <span>

namespace poise::cli {

using Arguments = std::vector<std::string>;

/// The form of a value as the help shows it, and a good value for refusals to show. A form with FILE, DIR or SESSION is
/// that of a path, and one with only lower-case words lists the choices.
struct ValueForm {
    std::string name, example;

    bool isPath() const;
};

/// The program, or one of its commands, with the flags that it takes.
class Command {
public:
    using Action = std::function<void(const Arguments& arguments, Output output)>;

    explicit Command(CLI::App& app, ValueForm usage = {}) : app_(&app), usage_(std::move(usage)) {}

    /// `usage` is such as "FILE..." for one or more, "DIR" for one, "[DIR]" for one or none, or empty. Plain arguments
    /// are paths, unless they are called NAME. CLI11's own positionals would read "[live]" as a list.
    Command& addCommand(const std::string& name, const std::string& summary, const ValueForm& usage, Action action);

    /// A command that has commands of its own.
    Command& addFamily(const std::string& name, const std::string& summary);

    /// A flag that takes text. One that takes a number needs a `Quantity`, so that CLI11 never reads a number itself.
    CLI::Option* add(const std::string& flag, std::string& text, const ValueForm& form, const std::string& help);
    CLI::Option* add(const std::string& flag, Arguments& texts, const ValueForm& form, const std::string& help);

    template <class Number>
    CLI::Option* add(const std::string& flag, Number& number, const Quantity& quantity, const ValueForm& form,
                     const std::string& help) {
        return addNumber(
            flag, [&number](double value) { assign(number, value); }, quantity, form, help);
    }

    /// Whether a word is a flag's file and not a plain argument, given whether the command has others of those.
    using FileTest = std::function<bool(const std::string& word, bool hasOtherArguments)>;

    /// A flag that is a switch by itself, and names a file with FLAG=FILE, or with a next word that passes the test.
    void addSwitchOrFile(const std::string& flag, bool& on, std::string& file, FileTest isFile,
                         const std::string& help);

    void addThreads(std::size_t& threads);
    void addForce(Overwrite& overwrite) const;
    void addJson();
    CLI::App* operator->() const noexcept { return app_; }

    /// Where a text such as "1.500" is read with decimals, but may well have been typed with a point for thousands.
    void warnOfThousands(std::string_view flag, const std::string& text, const Quantity& quantity);

    /// The words for CLI11 to parse, with each flag's value in a word of its own, and paths from the home folder made
    /// whole. It refuses an empty value, and suggests the nearest command for a word that is none.
    Arguments prepared(std::span<const std::string> words) const;

    /// After parsing, runs the command that was named.
    void run() const;

    /// After parsing: a refusal that quotes what a flag was given, with that flag and a good value for it.
    std::string withExample(const std::string& refusal) const;

    std::string fullName() const; ///< Such as "poise listen make".
    const std::string& usage() const noexcept { return usage_.name; }
    const std::list<Command>& commands() const noexcept { return commands_; }

private:
    struct ValueFlag {
        const CLI::Option* option;
        ValueForm form;

        std::string name() const { return "--" + option->get_lnames().front(); } // CLI11 has none for a hidden flag.
        std::string example() const { return name() + " " + form.example; }
    };

    template <class Number>
    static void assign(Number& number, double value) {
        number = static_cast<Number>(value);
    }

    template <class Number>
    static void assign(std::optional<Number>& number, double value) {
        assign(number.emplace(), value);
    }

    CLI::Option* addNumber(const std::string& flag, const std::function<void(double)>& set, const Quantity& quantity,
                           const ValueForm& form, const std::string& help);
    CLI::Option* declare(CLI::Option* option, const ValueForm& form);
    const Command& commandCalled(std::span<const std::string> words) const;
    bool isFlag(const std::string& word) const;
    std::string takeValue(const ValueFlag& flag, std::list<std::string>& words) const;
    void joinFiles(Arguments& words, const std::vector<std::size_t>& plain, std::size_t morePlain) const;
    Arguments arguments() const;

    CLI::App* app_;
    ValueForm usage_;
    Action action_;
    bool json_ = false;
    std::vector<ValueFlag> valueFlags_;
    std::map<std::string, FileTest> fileTests_; ///< By flag.
    Warnings warnings_;
    std::list<Command> commands_;
};

void addModelFlags(Command& command, ModelFlags& options);

/// Gives `app` every command and flag.
Command defineProgram(CLI::App& app, const LiveCommand& runLive);

// Each adds some commands to the program.
void addMixingCommands(Command& program, const LiveCommand& runLive);
void addMeterCommands(Command& program);
void addListeningCommands(Command& program);

} // namespace poise::cli
