#include "engine/io/file.h"
#include "engine/project/reaper/copy.h"
#include "engine/project/reaper/curves.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace reaper {
namespace {

class Document final : public ProjectDocument {
public:
    Document(std::string text, const std::filesystem::path& path)
        : text_(std::move(text), path), tracks_(tracksOf(text_.root())) {
        const Line& root = text_.root();
        project_.strips = stripsOf(tracks_);
        project_.master = tracks_.size() - 1;
        project_.mediaFolder = path.parent_path();
        for (const std::string_view folder : root["RECORD_PATH"].fields())
            if (!folder.empty()) project_.otherFolders.emplace_back(folder);
        project_.otherFolders.insert(project_.otherFolders.end(), {"Media", "Audio", "Audio Files"});
        if (root["PLAYRATE"].number(1, 1.0) != 1.0 || isActive(root["MASTERPLAYSPEEDENV"]))
            project_.warnings.emplace_back("its play rate is not 1, but Poise hears it at the normal speed");
    }

    const Project& project() const noexcept override { return project_; }

    std::string editedText(std::span<const FaderChange> changes, const std::filesystem::path& target,
                           Warnings& warnings) const override {
        TextEdits edits(text_.text());
        for (const FaderChange& change : changes)
            if (!changeVolume(tracks_.at(change.strip), change, edits))
                warnings.emplace_back(
                    fmt::format("\"{}\" does not get its fader moves, as its volume and trim envelopes are both in use",
                                project_.strips[change.strip].name));
        const auto wayBack = folderOf(text_.path()).lexically_proximate(folderOf(target));
        if (const std::size_t count = wayBack == "." ? 0 : changePaths(text_.root(), wayBack, edits); count > 0)
            warnings.emplace_back(fmt::format("it is in another folder than the original, so the paths to its media "
                                              "have changed too, in {}",
                                              countText(count, "line")));
        return edits.result();
    }

private:
    Project project_;
    RppText text_;
    std::vector<TrackLines> tracks_;
};

} // namespace
} // namespace reaper

std::unique_ptr<ProjectDocument> parseReaperProject(std::string text, const std::filesystem::path& path) {
    return std::make_unique<reaper::Document>(std::move(text), path);
}

} // namespace poise
