#include "engine/project/dawproject/arrangement.h"
#include "engine/project/dawproject/project_copy.h"
#include "engine/project/project.h"

namespace poise {
namespace dawproject {
namespace {

class Document final : public ProjectDocument {
public:
    Document(std::string text, const std::filesystem::path& path)
        : source_(std::move(text), path), tempo_(source_), routing_(routingOf(source_, project_.warnings)) {
        const PanLaw law = PanLaw::ofApplication(textOf(source_.root().child("Application"), "name"));
        for (std::size_t i = 0; i < routing_.channels.size(); ++i) {
            volumes_.push_back(volumeOf(source_, routing_.channels[i], tempo_));
            project_.strips.push_back(stripOf(source_, routing_, i, volumes_.back(), tempo_, law));
        }
        project_.master = routing_.master;
        project_.mediaFolder = path;
        addArrangement(source_, routing_, tempo_, law, project_);
    }

    const Project& project() const noexcept override { return project_; }

    std::string editedText(std::span<const FaderChange> changes, const std::filesystem::path& target,
                           Warnings& warnings) const override {
        ProjectCopy copy(source_, tempo_, routing_);
        for (const FaderChange& change : changes) copy.changeFader(change, volumes_.at(change.strip), warnings);
        copy.moveTo(target);
        return std::move(copy).text();
    }

private:
    Project project_;
    Source source_;
    TempoMap tempo_;
    Routing routing_;
    std::vector<GainCurve> volumes_; ///< Of each channel.
};

} // namespace
} // namespace dawproject

std::unique_ptr<ProjectDocument> parseDawProject(std::string text, const std::filesystem::path& path) {
    return std::make_unique<dawproject::Document>(std::move(text), path);
}

} // namespace poise
