#include "tests/helpers/files.h"

#include <ebur128.h>

#include <cmath>
#include <fstream>
#include <memory>
#include <sstream>

namespace poise::test {
namespace {

Samples interleaved(const Audio& audio) {
    Samples samples;
    for (std::size_t i = 0; i < audio.frames(); ++i)
        for (const Samples& channel : audio.channels) samples.push_back(channel[i]);
    return samples;
}

auto open(const fs::path& path, int mode, SF_INFO& info) {
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(sf_open(path.c_str(), mode, &info), sf_close);
    if (!file) throw std::runtime_error(path.string() + ": " + sf_strerror(nullptr));
    return file;
}

auto outsideMeter(const Audio& audio, int mode) {
    std::unique_ptr<ebur128_state, void (*)(ebur128_state*)> meter(
        ebur128_init(static_cast<unsigned>(audio.channels.size()), static_cast<unsigned long>(audio.rateHz), mode),
        [](ebur128_state* state) { ebur128_destroy(&state); });
    ebur128_add_frames_float(meter.get(), interleaved(audio).data(), audio.frames());
    return meter;
}

std::vector<std::string> cellsOf(const std::string& line, char separator) {
    std::vector<std::string> cells;
    std::istringstream stream(line);
    for (std::string cell; std::getline(stream, cell, separator);) cells.push_back(cell);
    return cells;
}

} // namespace

Scratch::Scratch() {
    std::string name = (fs::temp_directory_path() / "poise-test-XXXXXX").string();
    if (!::mkdtemp(name.data())) throw std::runtime_error("cannot create " + name);
    path_ = name;
}

Scratch::~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

fs::path writeAudio(const fs::path& path, const Audio& audio, int format) {
    fs::create_directories(path.parent_path());
    SF_INFO info{0, audio.rateHz, static_cast<int>(audio.channels.size()), format, 0, 0};
    const auto file = open(path, SFM_WRITE, info);
    sf_writef_float(file.get(), interleaved(audio).data(), static_cast<sf_count_t>(audio.frames()));
    return path;
}

Audio readAudio(const fs::path& path) {
    SF_INFO info{};
    const auto file = open(path, SFM_READ, info);
    Audio audio{std::vector<Samples>(static_cast<std::size_t>(info.channels)), info.samplerate};
    Samples samples(4096 * audio.channels.size());
    while (const auto count = sf_read_float(file.get(), samples.data(), std::ssize(samples)))
        for (std::size_t i = 0; i < static_cast<std::size_t>(count); ++i)
            audio.channels[i % audio.channels.size()].push_back(samples[i]);
    return audio;
}

int formatOf(const fs::path& path) {
    SF_INFO info{};
    open(path, SFM_READ, info);
    return info.format;
}

std::string readBytes(const fs::path& path) {
    std::string bytes(fs::file_size(path), '\0');
    std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
    return bytes;
}

fs::path writeBytes(const fs::path& path, const std::string& bytes) {
    fs::create_directories(path.parent_path());
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
}

std::vector<std::map<std::string, std::string>> readTable(const fs::path& path) {
    std::string bytes = readBytes(path);
    std::erase(bytes, '\r');
    std::istringstream text(bytes);
    std::string line;
    std::getline(text, line);
    const char separator = path.extension() == ".csv" ? ',' : '\t';
    const auto header = cellsOf(line, separator);
    std::vector<std::map<std::string, std::string>> rows;
    while (std::getline(text, line)) {
        const auto cells = cellsOf(line, separator);
        auto& row = rows.emplace_back();
        for (std::size_t i = 0; i < cells.size(); ++i) row[header.at(i)] = cells[i];
    }
    return rows;
}

double outsideLufs(const Audio& audio) {
    double lufs = NAN;
    ebur128_loudness_global(outsideMeter(audio, EBUR128_MODE_I).get(), &lufs);
    return lufs;
}

double outsideTruePeakDb(const Audio& audio) {
    const auto meter = outsideMeter(audio, EBUR128_MODE_TRUE_PEAK);
    double highest = 0.0;
    for (unsigned channel = 0; channel < audio.channels.size(); ++channel) {
        double peak = 0.0;
        ebur128_true_peak(meter.get(), channel, &peak);
        highest = std::max(highest, peak);
    }
    return 20.0 * std::log10(highest);
}

std::size_t namelessFilesOpen() {
    std::size_t count = 0;
    std::error_code ignored;
    for (const auto& descriptor : fs::directory_iterator("/proc/self/fd"))
        if (fs::is_regular_file(descriptor, ignored) && fs::hard_link_count(descriptor, ignored) == 0) ++count;
    return count;
}

std::string errorOf(const std::function<void()>& action) {
    try {
        action();
    } catch (const std::exception& error) {
        return error.what();
    }
    return {};
}

} // namespace poise::test
