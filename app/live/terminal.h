#pragma once

#include "app/live/background_output.h"

#include <termios.h>

#include <string>
#include <vector>

namespace poise::cli {

struct ScreenSize {
    std::size_t rows = 24, columns = 80;
};

/// Breaks printable text between its words.
std::vector<std::string> wrapped(std::string text, std::size_t width);

/// The whole terminal, for a view that is redrawn and takes single keys. It is given back as it was.
class Terminal {
public:
    /// Whether there is one to take: standard input and output are at it, and the program is in the foreground.
    static bool available() noexcept;

    /// Whether its window has been closed, or its connection lost.
    static bool hasHungUp() noexcept;

    /// `output` is standard output, and must outlive it.
    explicit Terminal(BackgroundOutput& output);
    Terminal(const Terminal&) = delete;
    Terminal& operator=(const Terminal&) = delete;
    ~Terminal();

    static ScreenSize size() noexcept;

    /// Lines that are too long are cut.
    void draw(const std::vector<std::string>& lines);

    /// Those pressed since the last call. The up and down arrows come as k and j. It never waits.
    static std::string keys();

private:
    BackgroundOutput& output_;
    termios before_{};
};

} // namespace poise::cli
