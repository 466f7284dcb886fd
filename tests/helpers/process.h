#pragma once

#include "tests/helpers/files.h"

#include <optional>

namespace poise::test {

using Arguments = std::vector<std::string>;

struct Outcome {
    int status = -1; ///< Stays -1 if a signal ended it.
    std::string out, err;
};

bool isInstalled(const std::string& program);

/// Whether `done` comes true within this time.
bool eventually(const std::function<bool()>& done, double seconds = 30.0);

/// Another program, which is killed if it still runs when this goes.
class Process {
public:
    /// The first word is looked for on the path.
    Process(Arguments words, const fs::path& folder, const std::string& input = {});
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    Outcome wait();
    Outcome stop(int signal);

    /// Whether it has been neither stopped nor waited for.
    bool isRunning() const noexcept { return child_.has_value(); }

    /// Whether this text comes on its standard error within 30 s.
    bool says(const std::string& text) const;
    std::string errorsSoFar() const { return readBytes(streams_ / "err"); }

private:
    Scratch streams_;
    std::optional<pid_t> child_;
};

} // namespace poise::test
