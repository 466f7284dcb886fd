#include "app/cli/command.h"

#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

struct UsageFormatter : CLI::Formatter {
    std::string usage;
    explicit UsageFormatter(std::string text) : usage(std::move(text)) {}
    std::string make_usage(const CLI::App*, std::string name) const override {
        return fmt::format("Usage: {} [OPTIONS] {}\n", name, usage);
    }
};

} // namespace

Command& Command::addCommand(const std::string& name, const std::string& summary, const std::string& usage,
                             Action action) {
    Command& command = commands_.emplace_back(*app_->add_subcommand(name, summary), usage);
    command->allow_extras()->formatter(std::make_shared<UsageFormatter>(usage));
    command->require_subcommand(0, 0);
    command.action_ = std::move(action);
    return command;
}

Command& Command::addFamily(const std::string& name, const std::string& summary) {
    return commands_.emplace_back(*app_->add_subcommand(name, summary)->require_subcommand(1));
}

void Command::addThreads(std::size_t& threads) const {
    add("--threads", threads, "N", "Threads to use (default: one for each core)")
        ->check(CLI::Range(1, 256).description(""));
}

void Command::addForce(Overwrite& overwrite) const {
    app_->add_flag_callback(
        "--force", [&overwrite] { overwrite = Overwrite::forced; },
        "Let an output replace a recording or an edited project, but never an input");
}

void Command::addJson() {
    app_->add_flag("--json", json_, "Print JSON instead of a table");
}

void Command::requireKnown(std::span<const char* const> words) const {
    if (commands_.empty() || (!words.empty() && words.front()[0] == '-')) return;
    Arguments names;
    for (const Command& command : commands_) {
        if (!words.empty() && command->check_name(words.front())) return command.requireKnown(words.subspan(1));
        names.push_back(command->get_name());
    }
    if (words.empty())
        throw UsageError(
            fmt::format("name a command, as in: {0} {1}. To see them all: {0} --help", fullName(), names.front()));
    throw UsageError(unknownName("command", words.front(), names));
}

void Command::run() const {
    if (action_) return action_(arguments(), json_ ? Output::json : Output::table);
    for (const Command& command : commands_)
        if (command->parsed()) command.run();
}

std::string Command::fullName() const {
    std::string name = app_->get_name();
    for (const CLI::App* parent = app_->get_parent(); parent != nullptr; parent = parent->get_parent())
        name.insert(0, parent->get_name() + " ");
    return name;
}

Arguments Command::arguments() const {
    Arguments flags;
    for (const CLI::Option* option : app_->get_options()) flags.push_back(option->get_name());
    Arguments plain;
    bool flagsEnded = false;
    for (const std::string& word : app_->remaining()) {
        if (!flagsEnded && word == "--")
            flagsEnded = true;
        else if (!flagsEnded && word.size() > 1 && word.starts_with('-'))
            throw UsageError(unknownName("option", word.substr(0, word.find('=')), flags));
        else
            plain.push_back(word);
    }
    const bool tooFew = plain.empty() && !usage_.empty() && !usage_.starts_with('[');
    const bool tooMany = !usage_.ends_with("...") && plain.size() > (usage_.empty() ? 0U : 1U);
    if (tooFew || tooMany)
        throw UsageError(fmt::format("usage: {0} [OPTIONS] {1}; see {0} --help", fullName(), usage_));
    return plain;
}

} // namespace poise::cli
