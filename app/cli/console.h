#pragma once

#include "engine/results/json_values.h"
#include "engine/support/progress.h"
#include "engine/support/statistics.h"
#include "engine/support/warning.h"

#include <nlohmann/json_fwd.hpp>

#include <chrono>
#include <optional>
#include <span>
#include <string>

namespace poise::cli {

/// Text that is safe to show: control characters, which could drive the terminal, and broken UTF-8 become "?".
std::string printable(std::string_view text);

/// The columns that printable text takes on a terminal.
std::size_t displayWidth(std::string_view text);

/// As much of the start of printable text as fits in so many columns.
std::string clipped(std::string_view text, std::size_t columns);

/// The text as one word of a shell command.
std::string shellWord(std::string_view text);

void printNote(std::string_view message);
void printWarnings(std::span<const Warning> warnings);
void printLines(std::span<const std::string> lines);
void printJson(const nlohmann::ordered_json& value);

/// Throws an `InputError` if what was printed cannot be written.
void flushOutput();

// Unrounded, or null.
nlohmann::ordered_json jsonNumber(std::optional<double> number);
nlohmann::ordered_json jsonInterval(std::optional<statistics::Interval> interval);

/// A bar on standard error. It appears only at a terminal and once work has taken a moment, and leaves no trace.
class ProgressBar {
public:
    ProgressBar() = default;
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() { clear(); }

    ProgressListener listener();
    /// Wipes it off, before other text is printed.
    void clear() noexcept;

private:
    using Clock = std::chrono::steady_clock;

    void draw(std::string_view stage, double fraction);

    Clock::time_point nextDraw_ = Clock::now() + std::chrono::milliseconds(300);
    bool drawn_ = false;
};

} // namespace poise::cli
