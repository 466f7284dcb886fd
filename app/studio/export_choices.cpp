#include "app/studio/export_choices.h"

namespace poise {

Delivery deliveryFor(const ExportChoices& choices, const Session& session) {
    if (choices.name.empty() || choices.name.find('/') != std::string::npos)
        throw UsageError("give the export a name, without a /");
    if (!choices.folder.is_absolute()) throw UsageError("choose a folder, or type its whole path");
    const auto named = [&](std::string_view ending) { return choices.folder / (choices.name + std::string(ending)); };
    Delivery delivery{.mix = named("-mix" + choices.mixEnding), .title = choices.name};
    for (const Extra extra : choices.extras) {
        switch (extra) {
        case Extra::stems: delivery.stemsFolder = named("-stems"); break;
        case Extra::groupStems: delivery.groupStemsFolder = named("-groups"); break;
        case Extra::reaper: delivery.exports.push_back(named(".rpp")); break;
        case Extra::dawProject: delivery.exports.push_back(named(".dawproject")); break;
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
