#include "app/cli/console.h"

#include "engine/support/errors.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <unistd.h>
#include <utf8proc.h>

#include <cmath>
#include <utility>

namespace poise::cli {
namespace {

/// Calls `visit(bytes, codePoint)` for each character. The code point is negative for a byte that is not UTF-8.
template <class Visit>
void forEachCharacter(std::string_view text, Visit visit) {
    while (!text.empty()) {
        utf8proc_int32_t code = -1;
        const auto used =
            utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &code);
        const std::size_t length = used > 0 ? static_cast<std::size_t>(used) : 1;
        visit(text.substr(0, length), code);
        text.remove_prefix(length);
    }
}

/// Unlike fmt::print it does not throw: there is nowhere left to report a failure.
void toStandardError(const std::string& text) {
    std::fputs(text.c_str(), stderr);
}

} // namespace

std::string printable(std::string_view text) {
    std::string safe;
    forEachCharacter(text, [&safe](std::string_view bytes, int code) {
        safe += code < 0 || utf8proc_category(code) == UTF8PROC_CATEGORY_CC ? "?" : bytes;
    });
    return safe;
}

std::size_t displayWidth(std::string_view text) {
    std::size_t width = 0;
    forEachCharacter(
        text, [&width](std::string_view, int code) { width += static_cast<std::size_t>(utf8proc_charwidth(code)); });
    return width;
}

std::string clipped(std::string_view text, std::size_t columns) {
    std::string start;
    std::size_t width = 0;
    forEachCharacter(text, [&](std::string_view bytes, int code) {
        width += static_cast<std::size_t>(utf8proc_charwidth(code));
        if (width <= columns) start += bytes;
    });
    return start;
}

std::string shellWord(std::string_view text) {
    const auto plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || c == '/' || c == '.' || c == '_' || c == '-';
    };
    if (!text.empty() && std::ranges::all_of(text, plain)) return std::string(text);
    std::string word = "'";
    for (const char c : text) word += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
    return word + "'";
}

void printNote(std::string_view message) {
    toStandardError(fmt::format("poise: {}\n", printable(message)));
}

void printWarnings(std::span<const Warning> warnings) {
    for (const Warning& warning : warnings)
        toStandardError(fmt::format("warning: {}\n", printable(warning.withAdvice())));
}

void printLines(std::span<const std::string> lines) {
    for (const std::string& line : lines) fmt::print("{}\n", printable(line));
}

void printJson(const nlohmann::ordered_json& value) {
    fmt::print("{}\n", value.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace));
}

void flushOutput() {
    if (std::fflush(stdout) != 0) throw InputError(systemCause("cannot write to standard output"));
}

nlohmann::ordered_json jsonNumber(std::optional<double> number) {
    if (!number) return nullptr;
    return *number;
}

nlohmann::ordered_json jsonInterval(std::optional<statistics::Interval> interval) {
    if (!interval) return nullptr;
    return {interval->low, interval->high};
}

void ProgressBar::clear() noexcept {
    if (std::exchange(drawn_, false)) std::fputs("\r\033[K", stderr);
}

ProgressListener ProgressBar::listener() {
    if (::isatty(STDERR_FILENO) == 0) return {};
    return [this](std::string_view stage, double fraction) { draw(stage, fraction); };
}

void ProgressBar::draw(std::string_view stage, double fraction) {
    if (Clock::now() < nextDraw_) return;
    nextDraw_ = Clock::now() + std::chrono::milliseconds(80);
    drawn_ = true;
    constexpr int width = 30;
    const std::string done(static_cast<std::size_t>(fraction * width), '#');
    toStandardError(fmt::format("\r{:<14}[{:.<{}}] {:3.0f}%", stage, done, width, 100.0 * fraction));
}

} // namespace poise::cli
