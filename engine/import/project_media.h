#pragma once

#include "engine/import/import.h"
#include "engine/project/project.h"

namespace poise {

enum class Length { ifStated, exact };

/// Finds the audio files that a project names, each once, and remembers which have moved and which are missing.
class ProjectMedia {
public:
    struct Found {
        std::filesystem::path path; ///< For a missing file, where it should be. The rest is then made up.
        double sampleRateHz = 48000.0;
        std::size_t channels = 1;                  ///< Zero for a picture or a silent film.
        double seconds = Clip::latestStartSeconds; ///< Longer than any clip, unless its exact length is known.
        bool lacksLength = false;                  ///< It would have to be read through.
    };

    /// All must outlive it.
    ProjectMedia(const std::filesystem::path& projectFile, const Project& project, const ImportOptions& options,
                 JobContext& job)
        : projectFile_(projectFile), project_(project), options_(options), job_(job) {}

    /// `track` is for messages. Throws an `InputError` for a file that is there but cannot be read.
    const Found& find(const std::string& written, const std::string& track, Length length);

    /// Warns of the files that have moved. Unless the options allow missing files, it throws an `InputError` that names
    /// them all.
    void report() const;

private:
    Found open(const std::string& written, const std::string& track);
    std::optional<std::filesystem::path> lookFor(const std::string& written) const;

    const std::filesystem::path& projectFile_;
    const Project& project_;
    const ImportOptions& options_;
    JobContext& job_;
    std::map<std::string, Found> byName_;
    std::vector<std::pair<std::string, std::filesystem::path>> moved_;
    std::vector<std::string> missing_;
};

} // namespace poise
