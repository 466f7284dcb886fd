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

/// The same channels in the same format, and under the same names where those are not made from the files' own.
bool haveSameTracks(const FileTracks& a, const FileTracks& b) {
    return std::ranges::equal(a, b, [stem = pathOf(a).stem().string()](const Candidate& one, const Candidate& other) {
        return one.part() == other.part() && one.info.sampleRateHz == other.info.sampleRateHz &&
               one.info.layout == other.info.layout && one.info.coding == other.info.coding &&
               one.info.origin == other.info.origin &&
               (one.track.name == other.track.name || one.track.name.starts_with(stem));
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

bool isNamedAsInstrument(const FileTracks& file) {
    const NameReading reading = readTrackNames({&file.front().track.name, 1}).front();
    return reading.recognised && reading.role->group != Group::speech;
}

/// All are cut to one length, but the last, which ends sooner.
bool areLengthsOfParts(std::span<const double> seconds) {
    const double full = seconds.front();
    const double slack =
        seconds.size() > 2 ? std::min(0.25, 0.05 * full) : 0.0; // A program may cut only between packets.
    return std::all_of(seconds.begin(), seconds.end() - 1,
                       [=](double each) { return std::abs(each - full) <= slack; }) &&
           seconds.back() < full - slack;
}

/// Files that may be the parts of one recording, and what was known of them before any were joined.
struct Series {
    Series(std::vector<FileTracks*> members, const NumberedRun& naming)
        : files(std::move(members)), isCounted(naming.isCounted), isNamedByDesk(naming.isNamedByDesk),
          lacksParts(naming.skipsNumbers), isMultitrack(files.front()->size() > 2) {
        for (const FileTracks* file : files) seconds.push_back(secondsOf(*file));
        hasLengthsOfParts = areLengthsOfParts(seconds);
    }

    /// It is worth a warning if nothing proves that they are parts.
    bool looksLikeParts() const {
        const bool haveOneLength = std::ranges::count(seconds, seconds.front()) == std::ssize(seconds);
        return isContinuous || (isMultitrack ? isCounted || !haveOneLength : isCounted && hasLengthsOfParts);
    }

    std::string names() const {
        const auto nameOf = [](const FileTracks* file) { return pathOf(*file).filename().string(); };
        return fmt::format(R"("{}" {} "{}")", nameOf(files.front()), files.size() == 2 ? "and" : "to",
                           nameOf(files.back()));
    }

    std::vector<FileTracks*> files;
    std::vector<double> seconds;
    bool isCounted, isNamedByDesk, lacksParts, isMultitrack, hasLengthsOfParts;
    bool isContinuous = false;
};

class PartJoiner {
public:
    PartJoiner(std::span<FileTracks> byFile, Parts parts, JobContext& job)
        : byFile_(byFile), parts_(parts), job_(job) {}

    void run() {
        std::vector<std::filesystem::path> paths;
        for (const FileTracks& file : byFile_) paths.push_back(pathOf(file));
        std::vector<Series> all;
        for (const NumberedRun& run : findNumberedRuns(paths)) addSeriesIn(run, all);
        // "T002_Tr1" is in a series of takes and in one of tracks.
        std::ranges::stable_sort(all, std::greater(),
                                 [](const Series& each) { return std::pair(each.hasLengthsOfParts, each.isCounted); });
        for (const Series& series : all)
            if (isFree(series) && isProven(series)) join(series);

        // The tracks of one recording are all cut at the same moments, and a silent one follows the others.
        std::map<std::pair<std::filesystem::path, std::vector<double>>, std::vector<Series*>> cutAlike;
        for (Series& series : all)
            if (isFree(series) && (series.hasLengthsOfParts || series.isCounted))
                cutAlike[{pathOf(*series.files.front()).parent_path(), series.seconds}].push_back(&series);
        for (const auto& entry : cutAlike) joinIfContinuous(entry.second);

        for (const Series& series : all)
            if (isFree(series) && series.looksLikeParts())
                job_.warnings.emplace_back(
                    fmt::format(
                        "{} may be parts that follow one another, but they are mixed as tracks that sound together",
                        series.names()),
                    "--parts join puts them end to end");
    }

private:
    /// It parts a run wherever the format changes, or the time stamps say that a file does not go on from the last.
    void addSeriesIn(const NumberedRun& run, std::vector<Series>& all) const {
        const auto goesOn = [this](const FileTracks& last, const FileTracks& next) {
            return haveSameTracks(last, next) && (parts_ == Parts::join || stampsAbut(last, next).value_or(true));
        };
        std::vector<std::vector<FileTracks*>> pieces;
        for (const std::size_t index : run.files) {
            if (pieces.empty() || !goesOn(*pieces.back().back(), byFile_[index])) pieces.emplace_back();
            pieces.back().push_back(&byFile_[index]);
        }
        for (auto& files : pieces)
            if (files.size() > 1 && files.front()->front().info.origin != Origin::poiseMix)
                all.emplace_back(std::move(files), run);
    }

    bool isFree(const Series& series) const {
        return std::ranges::none_of(series.files, [this](const FileTracks* file) { return joined_.contains(file); });
    }

    bool isProven(const Series& series) const {
        const auto lacksStamps = [](const FileTracks* a, const FileTracks* b) { return !stampsAbut(*a, *b); };
        if (parts_ == Parts::join || std::ranges::adjacent_find(series.files, lacksStamps) == series.files.end())
            return true;
        if (!series.hasLengthsOfParts) return series.isMultitrack && series.isNamedByDesk;
        // Of two files, it says little that the second is shorter.
        return (series.isMultitrack && (series.isCounted || series.files.size() > 2)) || series.isNamedByDesk ||
               isAtSizeLimit(*series.files.front());
    }

    bool isAtSizeLimit(const FileTracks& file) const {
        if (job_.caches.inMemory(pathOf(file)) != nullptr) return false;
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

    /// A waveform goes on by chance about once in 150 times, which is too often for "Gtr 1" and "Gtr 2".
    void joinIfContinuous(std::span<Series* const> alike) {
        double sumDb = 0.0;
        for (const Series* series : alike)
            if (isFree(*series)) sumDb += continuityDb(*series);
        const Series& first = *alike.front();
        const auto joints = static_cast<double>(alike.size() * (first.files.size() - 1));
        if (sumDb < (first.hasLengthsOfParts ? 10.0 : 20.0) * std::sqrt(joints)) return;
        const bool mayBeInstruments = std::ranges::any_of(alike, [this](const Series* series) {
            return isFree(*series) && !series->isCounted && isNamedAsInstrument(*series->files.front());
        });
        for (Series* series : alike) {
            series->isContinuous = true;
            if (!mayBeInstruments && isFree(*series)) join(*series);
        }
    }

    void join(const Series& series) {
        job_.warnings.emplace_back(
            fmt::format("{} are taken as parts of one recording, and put end to end", series.names()),
            "--parts apart keeps them as tracks of their own");
        if (series.lacksParts)
            job_.warnings.emplace_back(
                fmt::format("a part is missing from {}, so what follows it is early", series.names()));
        FileTracks& first = *series.files.front();
        const int rateHz = first.front().info.sampleRateHz;
        std::size_t frames = 0;
        for (FileTracks* file : series.files) {
            // A part that keeps the clock of the whole has silence before it already.
            const Candidate& part = file->front();
            const std::size_t start =
                frames -
                std::min(frames, static_cast<std::size_t>(std::llround(part.info.stream.leadingSeconds * rateHz)));
            frames = start + (file == series.files.back() ? part.info.frames : part.exactFrames(job_.caches));
            joined_.insert(file);
            if (file == &first) continue;
            const double seconds = static_cast<double>(start) / rateHz;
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
