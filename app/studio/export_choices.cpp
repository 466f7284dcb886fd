#include "app/studio/export_choices.h"

#include "engine/io/file_kinds.h"

namespace poise {

std::optional<Extra> projectCopyOf(const Session& session) {
    const auto format = session.project ? projectFormatOf(session.project->file) : std::nullopt;
    if (!format) return std::nullopt;
    if (format == ProjectFormat::reaper) return Extra::reaper;
    return format == ProjectFormat::ardour ? Extra::ardour : Extra::dawProject;
}

Delivery deliveryFor(const ExportChoices& choices, const Session& session) {
    if (choices.name.empty() || choices.name.find('/') != std::string::npos)
        throw UsageError("give the export a name, without a /");
    if (!choices.folder.is_absolute()) throw UsageError("choose a folder, or type its whole path");
    const auto named = [&](std::string_view ending) { return choices.folder / (choices.name + std::string(ending)); };
    Delivery delivery{.mix = named("-mix" + choices.mixEnding), .title = choices.name};
    for (const Extra extra : choices.extras) {
        // The song has the name of its project, which a copy must not take.
        const std::string suffix = extra == projectCopyOf(session) ? "-balanced" : "";
        switch (extra) {
        case Extra::stems: delivery.stemsFolder = named("-stems"); break;
        case Extra::groupStems: delivery.groupStemsFolder = named("-groups"); break;
        case Extra::reaper: delivery.exports.push_back(named(suffix + ".rpp")); break;
        case Extra::dawProject: delivery.exports.push_back(named(suffix + ".dawproject")); break;
        case Extra::ardour: delivery.exports.push_back(named(suffix + ".ardour")); break;
        case Extra::audacity: delivery.exports.push_back(named(".lof")); break;
        case Extra::faderSheet: delivery.exports.push_back(named(".csv")); break;
        case Extra::moves: delivery.moves = session.mode == MixMode::fixed ? "" : named("-moves.csv"); break;
        case Extra::report: delivery.report = named(".html"); break;
        }
    }
    return delivery;
}

std::string dangerOf(const Delivery& delivery, const Session& session) {
    try {
        guardFor(session, delivery);
        return {};
    } catch (const ProtectedFile& refusal) {
        return refusal.reason;
    }
}

std::vector<std::filesystem::path> filesReplacedBy(const Delivery& delivery) {
    auto paths = delivery.exports;
    paths.insert(paths.end(),
                 {delivery.mix, delivery.moves, delivery.report, stemsFolderOf(delivery), delivery.groupStemsFolder});
    std::error_code ignored;
    std::erase_if(paths,
                  [&ignored](const std::filesystem::path& path) { return !std::filesystem::exists(path, ignored); });
    return paths;
}

} // namespace poise
