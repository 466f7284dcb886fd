#include "engine/io/formats/stem_file.h"

#include "engine/io/formats/mp4_boxes.h"
#include "engine/support/text.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace poise {
namespace {

std::vector<std::string> namesInManifest(const FileSection& box) {
    constexpr std::size_t mostBytes = 1U << 14U;
    const auto manifest = nlohmann::json::parse(box.textAt(0, mostBytes), nullptr,
                                                /*allow_exceptions=*/false);
    std::vector<std::string> names;
    if (!manifest.contains("stems")) return names;
    for (const auto& stem : manifest["stems"])
        names.emplace_back(stem.contains("name") && stem["name"].is_string() ? stem["name"] : "");
    return names;
}

} // namespace

std::vector<std::string> stemNamesIn(const FileSection& mp4) {
    const std::size_t streams = audioTracksIn(mp4).size();
    const auto manifests = boxesAt(mp4, {"moov", "udta", "stem"});
    const bool namedSo = asciiLower(mp4.path().stem().string()).ends_with(".stem");
    if (streams < 2 || (manifests.empty() && !namedSo)) return {};

    std::vector<std::string> names;
    if (!manifests.empty()) names = namesInManifest(manifests.front());
    if (names.empty() && streams == 5) names = {"Drums", "Bass", "Other", "Vocals"}; // The usual order, as in MUSDB18.
    names.resize(streams - 1);
    for (std::size_t i = 0; i < names.size(); ++i)
        if (trimmed(names[i]).empty()) names[i] = fmt::format("Stem {}", i + 1);
    return names;
}

} // namespace poise
