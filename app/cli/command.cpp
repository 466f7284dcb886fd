#include "app/cli/command.h"

#include "app/cli/console.h"
#include "app/cli/home_folder.h"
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

bool namesFile(const std::string& word) {
    std::error_code ignored;
    return std::filesystem::exists(word, ignored);
}

/// Where a message first quotes a value or a part of it, or starts with it as with a file's name.
std::size_t placeOfQuote(const std::string& message, const std::string& value) {
    if (message.starts_with(value + ": ")) return 0;
    std::size_t place = std::string::npos;
    for (const std::string& text : {value, plainTyping(value)})
        for (const char* separators : {"", "=", ",", "=,:"})
            for (const std::string& part : splitAt(separators, text))
                place = std::min(place, message.find('"' + part + '"'));
    return std::min(place, message.find('"' + value + '"'));
}

} // namespace

bool ValueForm::isPath() const {
    return std::ranges::any_of(splitAt("|", name), [](const std::string& kind) {
        return kind == "FILE" || kind == "DIR" || kind == "SESSION";
    });
}

Command& Command::addCommand(const std::string& name, const std::string& summary, const ValueForm& usage,
                             Action action) {
    Command& command = commands_.emplace_back(*app_->add_subcommand(name, summary), usage);
    command->allow_extras()->formatter(std::make_shared<UsageFormatter>(usage.name));
    command->require_subcommand(0, 0);
    command.action_ = std::move(action);
    return command;
}

Command& Command::addFamily(const std::string& name, const std::string& summary) {
    return commands_.emplace_back(*app_->add_subcommand(name, summary)->require_subcommand(1));
}

CLI::Option* Command::add(const std::string& flag, std::string& text, const ValueForm& form, const std::string& help) {
    return declare(app_->add_option(flag, text, help), form);
}

CLI::Option* Command::add(const std::string& flag, Arguments& texts, const ValueForm& form, const std::string& help) {
    return declare(app_->add_option(flag, texts, help), form);
}

CLI::Option* Command::addNumber(const std::string& flag, const std::function<void(double)>& set,
                                const Quantity& quantity, const ValueForm& form, const std::string& help) {
    const auto read = [this, flag, set, quantity](const std::string& text) {
        set(quantityFor(flag, text, quantity));
        warnOfThousands(flag, text, quantity);
    };
    return declare(app_->add_option_function<std::string>(flag, read, help), form);
}

CLI::Option* Command::declare(CLI::Option* option, const ValueForm& form) {
    valueFlags_.push_back({option, form});
    return option->type_name(form.name)->allow_extra_args(false);
}

void Command::addSwitchOrFile(const std::string& flag, bool& on, std::string& file, FileTest isFile,
                              const std::string& help) {
    fileTests_[flag] = std::move(isFile);
    app_->add_flag(flag, help)->each([flag, &on, &file](const std::string& value) {
        // CLI11 gives a bare switch the value "true", and lets it be given one such as "off".
        if (value.find('.') == std::string::npos && CLI::detail::lexical_cast(value, on)) return;
        if (!file.empty()) throw UsageError(flag + " takes only one file");
        file = withHomeFolder(value);
    });
}

void Command::addThreads(std::size_t& threads) {
    add("--threads", threads, {Unit::count, {1.0, 256.0}, Quantity::Steps::whole}, {"N", "4"},
        "Threads to use (default: one for each core)");
}

void Command::addForce(Overwrite& overwrite) const {
    app_->add_flag_callback(
        "--force", [&overwrite] { overwrite = Overwrite::forced; },
        "Let an output replace a recording or an edited project, but never an input");
}

void Command::addJson() {
    app_->add_flag("--json", json_, "Print JSON instead of a table");
}

void Command::warnOfThousands(std::string_view flag, const std::string& text, const Quantity& quantity) {
    const auto [decimal, inThousands] = readingsOf(text, quantity.unit);
    if (!decimal || !inThousands || decimal != parseQuantity(text, quantity)) return;
    // Decimals have no need of zeros at the end, so "1.500" is in doubt and "1.537" is not.
    const std::string plain = plainTyping(text);
    if (quantity.limits.hold(*inThousands) && plain.substr(plain.find('.') + 2, 2) == "00")
        warnings_.emplace_back(fmt::format("in {}, {} is read as {:.10g}", flag, text, *decimal),
                               fmt::format("for {:.10g}, leave out the point", *inThousands));
}

const Command& Command::commandCalled(std::span<const std::string> words) const {
    Arguments names;
    for (const Command& command : commands_) {
        if (!words.empty() && command->check_name(words.front())) return command;
        names.push_back(command->get_name());
    }
    if (words.empty())
        throw UsageError(
            fmt::format("name a command, as in: {0} {1}. To see them all: {0} --help", fullName(), names.front()));
    throw UsageError(unknownName("command", words.front(), names));
}

bool Command::isFlag(const std::string& word) const {
    return word.starts_with('-') && app_->get_option_no_throw(word.substr(0, word.find('='))) != nullptr;
}

std::string Command::takeValue(const ValueFlag& flag, std::list<std::string>& words) const {
    const auto take = [&] {
        if (words.empty() || isFlag(words.front()) || plainTyping(words.front()).empty())
            throw UsageError(fmt::format("{} needs a value. For example: {}", flag.name(), flag.example()));
        std::string word = std::move(words.front());
        words.pop_front();
        return word;
    };
    std::string value = take();
    if (value == "=") value = take();
    const std::string& form = flag.form.name;
    if (form == asciiLower(form)) value = asciiLower(plainTyping(value));

    // Without quotes, a shell parts "Gtr = -3" and "-14 LUFS" into several words.
    const bool assigns = form.find('=') != std::string::npos;
    const auto nextIsFree = [&] { return !words.empty() && !isFlag(words.front()) && !namesFile(words.front()); };
    while (assigns && nextIsFree() && (value.ends_with('=') || words.front().starts_with('='))) value += take();
    const bool endsInNumber = readingsOf(value.substr(value.rfind('=') + 1), Unit::none).decimal.has_value();
    if (endsInNumber && nextIsFree() && unitCalled(words.front()) != Unit::none) value += " " + take();
    return flag.form.isPath() ? withHomeFolder(value) : value;
}

Arguments Command::prepared(std::span<const std::string> words) const {
    if (!commands_.empty()) {
        if (!words.empty() && words.front().starts_with('-')) return {words.begin(), words.end()};
        const Command& command = commandCalled(words);
        Arguments ready = command.prepared(words.subspan(1));
        ready.insert(ready.begin(), words.front());
        return ready;
    }
    Arguments ready;
    std::vector<std::size_t> plain;
    std::list<std::string> rest(words.begin(), words.end());
    while (!rest.empty() && rest.front() != "--") {
        const std::string word = std::move(rest.front());
        rest.pop_front();
        const std::string name = word.substr(0, word.starts_with("--") ? word.find('=') : 2);
        const auto flag =
            std::ranges::find(valueFlags_, isFlag(name) ? app_->get_option(name) : nullptr, &ValueFlag::option);
        if (!word.starts_with('-')) plain.push_back(ready.size());
        ready.push_back(flag == valueFlags_.end() ? word : name);
        if (flag == valueFlags_.end()) continue;
        if (name != word) rest.push_front(word.substr(name.size() + (word[name.size()] == '=' ? 1 : 0)));
        for (int i = 0; i < flag->option->get_expected_min(); ++i) ready.push_back(takeValue(*flag, rest));
    }
    joinFiles(ready, plain, rest.empty() ? 0 : rest.size() - 1);
    ready.insert(ready.end(), rest.begin(), rest.end());
    return ready;
}

/// `plain` has the places of the words that are neither flags nor their values. `morePlain` more follow a "--".
void Command::joinFiles(Arguments& words, const std::vector<std::size_t>& plain, std::size_t morePlain) const {
    for (auto at = plain.rbegin(); at != plain.rend(); ++at) {
        const auto test = *at > 0 ? fileTests_.find(words[*at - 1]) : fileTests_.end();
        if (test == fileTests_.end() || !test->second(withHomeFolder(words[*at]), plain.size() + morePlain > 1))
            continue;
        words[*at - 1] += "=" + words[*at];
        words.erase(words.begin() + static_cast<std::ptrdiff_t>(*at));
    }
}

void Command::run() const {
    for (const Command& command : commands_)
        if (command->parsed()) command.run();
    if (!action_) return;
    action_(arguments(), json_ ? Output::json : Output::table);
    printWarnings(warnings_); // Not sooner, or `poise live` and the program that it starts would both print them.
}

std::string Command::withExample(const std::string& refusal) const {
    for (const Command& command : commands_)
        if (command->parsed()) return command.withExample(refusal);

    const ValueFlag* blamed = nullptr;
    std::pair best(true, std::string::npos); // A flag that the refusal names comes first, and then the earliest quote.
    for (const ValueFlag& flag : valueFlags_) {
        const bool unnamed = refusal.find(flag.name() + " ") == std::string::npos;
        for (const std::string& value : flag.option->results()) {
            const std::pair rank(unnamed, placeOfQuote(refusal, value));
            if (rank.second == std::string::npos || rank >= best) continue;
            best = rank;
            blamed = &flag;
        }
    }
    if (blamed == nullptr) return refusal;
    return fmt::format("{}{} {} example: {}", refusal, refusal.ends_with('.') || refusal.ends_with('?') ? "" : ".",
                       best.first ? fmt::format("Check {}; for", blamed->name()) : "For", blamed->example());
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
    const std::string& usage = usage_.name;
    const bool arePaths = usage.find("NAME") == std::string::npos;
    const auto seemsFlag = [&](const std::string& word) {
        // A word processor turns "--" into a dash.
        const bool pasted = arePaths && plainTyping(word).starts_with('-') && word.find('.') == std::string::npos;
        return word.size() > 1 && (word.starts_with('-') || (pasted && !namesFile(word)));
    };
    Arguments plain;
    bool flagsEnded = false;
    for (const std::string& word : app_->remaining()) {
        if (!flagsEnded && word == "--")
            flagsEnded = true;
        else if (!flagsEnded && seemsFlag(word))
            throw UsageError(unknownName("option", word.substr(0, word.find('=')), flags));
        else
            plain.push_back(arePaths ? withHomeFolder(word) : word);
    }
    const bool tooFew = plain.empty() && !usage.empty() && !usage.starts_with('[');
    const bool tooMany = !usage.ends_with("...") && plain.size() > (usage.empty() ? 0U : 1U);
    if (tooFew || tooMany) throw UsageError(fmt::format("usage: {0} [OPTIONS] {1}; see {0} --help", fullName(), usage));
    if (std::ranges::count(plain, "") > 0)
        throw UsageError(fmt::format("an argument is empty, where {0} takes {1}. For example: {0} {2}", fullName(),
                                     usage.substr(0, usage.find("...")), usage_.example));
    return plain;
}

} // namespace poise::cli
