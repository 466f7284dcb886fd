#include "engine/project/project.h"
#include "engine/support/errors.h"

namespace poise {

std::unique_ptr<ProjectDocument> parseReaperProject(std::string /*text*/, const std::filesystem::path& path) {
    throw InputError(path, "Poise cannot read this kind of project yet");
}

} // namespace poise
