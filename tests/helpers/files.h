#pragma once

#include "tests/helpers/signals.h"

#include <sndfile.h>

#include <filesystem>
#include <map>
#include <string>

namespace poise::test {

namespace fs = std::filesystem;

/// A new folder, which goes when this does.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    const fs::path& path() const { return path_; }
    fs::path operator/(const fs::path& name) const { return path_ / name; }

private:
    fs::path path_;
};

// Audio goes through libsndfile alone, so that Poise's reader and writer are checked against something else.
fs::path writeAudio(const fs::path& path, const Audio& audio, int format = SF_FORMAT_WAV | SF_FORMAT_FLOAT);
Audio readAudio(const fs::path& path);
int formatOf(const fs::path& path);

std::string readBytes(const fs::path& path);
fs::path writeBytes(const fs::path& path, const std::string& bytes);

/// The reference material beside the checkout, which may be missing.
inline fs::path corpus() {
    return fs::path(POISE_SHARED_DIR) / "corpus";
}
inline constexpr const char* noCorpus = "there is no corpus at " POISE_SHARED_DIR;

inline fs::path reference() {
    return fs::path(POISE_SHARED_DIR) / "reference";
}
inline constexpr const char* noReference = "there are no reference values at " POISE_SHARED_DIR;

/// The rows of a .tsv or .csv file with a header. Quotes are not interpreted.
std::vector<std::map<std::string, std::string>> readTable(const fs::path& path);

/// By libebur128.
double outsideLufs(const Audio& audio);
double outsideTruePeakDb(const Audio& audio);

/// How many files this process holds open that have no name, which is what scratch space is.
std::size_t namelessFilesOpen();

/// The message of what `action` throws, or nothing.
std::string errorOf(const std::function<void()>& action);

} // namespace poise::test
