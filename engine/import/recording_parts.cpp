#include "engine/import/candidate.h"
#include "engine/import/continuity.h"
#include "engine/import/numbered_files.h"
#include "engine/io/archive.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <cmath>

/// A recorder that reaches the largest size of a file goes on in the next. But the tracks of a song are numbered too,
/// so numbers alone prove nothing.
namespace poise {
namespace {

/// The candidates of one file.
using FileTracks = std::vector<Candidate>;

const std::filesystem::path& pathOf(const FileTracks& file) {
    return file.front().track.source.firstFile();
}

double secondsOf(const FileTracks& file) {
    return static_cast<double>(file.front().info.frames) / file.front().info.sampleRateHz;
}

bool haveOneFormat(const FileTracks& a, const FileTracks& b) {
    return std::ranges::equal(a, b, [](const Candidate& one, const Candidate& other) {
        return one.part() == other.part() && one.info.sampleRateHz == other.info.sampleRateHz &&
               one.info.layout == other.info.layout && one.info.coding == other.info.coding;
    });
}

/// Whether their time stamps put one at the end of the other. Empty if they have none.
std::optional<bool> stampsAbut(const FileTracks& a, const FileTracks& b) {
    constexpr double daySeconds = 24 * 3600.0;
    constexpr double slackSeconds = 0.05; // A stamp may be rounded to a frame of time code.
    const auto first = a.front().info.notes.stampSeconds;
    const auto second = b.front().info.notes.stampSeconds;
    if (!first || !second || (*first == 0.0 && *second == 0.0)) return std::nullopt;
    return secondsOf(a) > slackSeconds &&
           std::abs(std::remainder(*second - *first - secondsOf(a), daySeconds)) < slackSeconds;
}

/// Files that may be the parts of one recording.
struct Series {
    std::vector<FileTracks*> files;
    NumberedRun naming;

    bool isCounted() const { return naming.digits >= 3 || naming.saysPart; }
    bool isMultitrack() const { return files.front()->size() > 2; }

    /// All are cut to one length, but the last, which ends sooner.
    bool hasLengthsOfParts() const {
        const double slackSeconds = files.size() > 2 ? std::min(0.25, 0.05 * secondsOf(*files.front())) : 0.0;
        const auto isFull = [&](const FileTracks* file) {
            return std::abs(secondsOf(*file) - secondsOf(*files.front())) <= slackSeconds;
        };
        return std::all_of(files.begin(), files.end() - 1, isFull) &&
               secondsOf(*files.back()) < secondsOf(*files.front()) - slackSeconds;
    }

    std::vector<std::size_t> lengths() const {
        std::vector<std::size_t> frames;
        for (const FileTracks* file : files) frames.push_back(file->front().info.frames);
        return frames;
    }

    std::string names() const {
        const auto nameOf = [](const FileTracks* file) { return pathOf(*file).filename().string(); };
        return fmt::format(R"("{}" {} "{}")", nameOf(files.front()), files.size() == 2 ? "and" : "to",
                           nameOf(files.back()));
    }
};

class PartJoiner {
public:
    PartJoiner(std::span<FileTracks> byFile, Parts parts, JobContext& job)
        : byFile_(byFile), parts_(parts), job_(job) {}

    void run() {
        std::vector<std::filesystem::path> paths;
        for (const FileTracks& file : byFile_) paths.push_back(file.empty() ? "" : pathOf(file));
        std::vector<Series> unproven;
        for (const NumberedRun& run : findNumberedRuns(paths))
            for (const Series& series : seriesIn(run))
                if (isProven(series))
                    join(series);
                else
                    unproven.push_back(series);

        // The tracks of one recording are all cut at the same moments, and a silent one follows the others.
        std::map<std::pair<std::filesystem::path, std::vector<std::size_t>>, std::vector<Series>> cutAlike;
        for (const Series& series : unproven)
            if (isFree(series) && (series.hasLengthsOfParts() || series.isCounted()))
                cutAlike[{pathOf(*series.files.front()).parent_path(), series.lengths()}].push_back(series);
        std::vector<Series> doubtful;
        for (auto& entry : cutAlike) joinIfContinuous(entry.second, doubtful);
        for (const Series& series : doubtful) warnOfDoubt(series);
    }

private:
    /// It parts a run wherever the format changes, or the time stamps say that a file does not go on from the last.
    std::vector<Series> seriesIn(const NumberedRun& run) const {
        std::vector<Series> all;
        const FileTracks* last = nullptr;
        for (const std::size_t index : run.files) {
            FileTracks& file = byFile_[index];
            const bool isUsable =
                !file.empty() && !joined_.contains(&file) && file.front().info.origin != Origin::poiseMix;
            const bool goesOn = isUsable && last && haveOneFormat(*last, file) &&
                                (parts_ == Parts::join || stampsAbut(*last, file).value_or(true));
            if (!goesOn) all.push_back({{}, run});
            if (isUsable) all.back().files.push_back(&file);
            last = isUsable ? &file : nullptr;
        }
        std::erase_if(all, [](const Series& series) { return series.files.size() < 2; });
        return all;
    }

    bool isFree(const Series& series) const {
        return std::ranges::none_of(series.files, [this](const FileTracks* file) { return joined_.contains(file); });
    }

    bool isProven(const Series& series) const {
        const auto lacksStamps = [](const FileTracks* a, const FileTracks* b) { return !stampsAbut(*a, *b); };
        if (parts_ == Parts::join || std::ranges::adjacent_find(series.files, lacksStamps) == series.files.end())
            return true;
        const bool isNamedAsDeskParts = series.naming.digits == 8 &&
                                        pathOf(*series.files.back()).stem().string().size() == 8 &&
                                        pathOf(*series.files.back()).stem().string().starts_with("0000");
        if (series.isMultitrack() && isNamedAsDeskParts) return true;
        return series.hasLengthsOfParts() &&
               (series.isMultitrack() || isNamedAsDeskParts || isAtSizeLimit(*series.files.front()));
    }

    bool isAtSizeLimit(const FileTracks& file) const {
        const auto bytes = static_cast<double>(openInput(pathOf(file), job_.caches).size());
        return std::ranges::any_of(std::array{2e9, 0x1p31, 4e9, 0x1p32},
                                   [bytes](double limit) { return bytes > 0.98 * limit && bytes < 1.001 * limit; });
    }

    /// A loop or a steady tone also goes on from its own end, which proves nothing.
    double continuityDb(const Series& series) const {
        const AudioInfo& info = series.files.front()->front().info;
        if (!info.exactLength || info.coding == Coding::lossy) return 0.0;
        const auto open = [&](std::size_t i) { return openAudio(pathOf(*series.files[i]), job_.caches); };
        double sumDb = 0.0;
        for (std::size_t i = 0; i + 1 < series.files.size(); ++i) {
            const SoundEdge end = SoundEdge::endOf(*open(i));
            sumDb += end.continuityDb(SoundEdge::startOf(*open(i + 1))) -
                     std::max(0.0, end.continuityDb(SoundEdge::startOf(*open(i))));
        }
        return sumDb;
    }

    void joinIfContinuous(std::span<const Series> alike, std::vector<Series>& doubtful) {
        double sumDb = 0.0;
        for (const Series& series : alike)
            if (isFree(series)) sumDb += continuityDb(series);
        const Series& first = alike.front();
        const auto joints = static_cast<double>(alike.size() * (first.files.size() - 1));
        const bool isContinuous = sumDb >= (first.hasLengthsOfParts() ? 10.0 : 20.0) * std::sqrt(joints);
        for (const Series& series : alike) {
            if (isContinuous && isFree(series)) join(series);
            if (series.isCounted() && (series.hasLengthsOfParts() || series.isMultitrack())) doubtful.push_back(series);
        }
    }

    void warnOfDoubt(const Series& series) {
        if (isFree(series))
            job_.warnings.emplace_back(
                fmt::format("{} may be parts that follow one another, but they are mixed as tracks that sound together",
                            series.names()),
                "--parts join puts them end to end");
    }

    void join(const Series& series) {
        job_.warnings.emplace_back(
            fmt::format("{} are taken as parts of one recording, and put end to end", series.names()),
            "--parts apart keeps them as tracks of their own");
        FileTracks& first = *series.files.front();
        std::size_t frames = 0;
        for (FileTracks* file : series.files) {
            const std::size_t start = frames;
            frames += file == series.files.back() ? file->front().info.frames : file->front().exactFrames(job_.caches);
            joined_.insert(file);
            if (file == &first) continue;
            const double seconds = static_cast<double>(start) / first.front().info.sampleRateHz;
            if (seconds > Clip::latestStartSeconds)
                throw InputError(pathOf(*file), "the parts before it last more than the 24 hours that Poise mixes");
            for (std::size_t i = 0; i < first.size(); ++i)
                first[i].track.source.clips.emplace_back((*file)[i].track.source.clips.front()).startSeconds = seconds;
            file->clear();
        }
        for (Candidate& each : first) each.info.frames = frames;
    }

    std::span<FileTracks> byFile_;
    Parts parts_;
    JobContext& job_;
    std::set<const FileTracks*> joined_;
};

} // namespace

void joinParts(std::span<std::vector<Candidate>> byFile, Parts parts, JobContext& job) {
    if (parts != Parts::apart) PartJoiner(byFile, parts, job).run();
}

} // namespace poise
