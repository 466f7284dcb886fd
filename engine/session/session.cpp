#include "engine/session/session.h"

#include "engine/support/checksum.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

void Session::arrange() {
    std::ranges::move(leftOut, std::back_inserter(tracks));
    std::ranges::sort(tracks, naturalLess, &Track::name);
    const auto out = std::ranges::stable_partition(tracks, [](const Track& each) { return !each.role->leftOut; });
    leftOut.assign(out.begin(), out.end());
    tracks.erase(out.begin(), out.end());
}

Track& Session::track(std::string_view name) {
    const std::string lower = asciiLower(name);
    const auto isFile = [&lower](const std::filesystem::path& file) {
        return asciiLower(file.stem().string()) == lower || asciiLower(file.filename().string()) == lower;
    };
    std::vector<Track*> near;
    std::vector<std::string> names;
    for (auto* list : {&tracks, &leftOut}) {
        for (Track& each : *list) {
            if (each.name == name) return each;
            if (asciiLower(each.name) == lower || std::ranges::any_of(each.files, isFile)) near.push_back(&each);
            names.push_back(each.name);
        }
    }
    if (near.size() != 1) throw UsageError(unknownName("track", name, names));
    return *near.front();
}

std::string Session::balanceKey() const {
    // Saved sessions hold this. A setting that is added later must enter it only when it is not at its default.
    std::string settings = fmt::format("{}\n{}\n{:.4f}\n", model->name, mixTemplate.json, amount);
    for (const Track& each : tracks) {
        const std::string target = each.targetLu ? fmt::format("{:.4f}", *each.targetLu) : "";
        settings += fmt::format("{}\n{}\n{}\n", each.name, each.role->name, target);
    }
    return fmt::format("{:016x}", checksum(settings));
}

std::vector<NameReading> readNamesOf(std::span<const Track> tracks) {
    std::vector<std::string> names;
    for (const Track& each : tracks) names.push_back(each.name);
    return readTrackNames(names);
}

std::string_view bitsName(PcmFormat samples) noexcept {
    switch (samples) {
    case PcmFormat::int16: return "16";
    case PcmFormat::int24: return "24";
    case PcmFormat::int32: return "32";
    default: return "float";
    }
}

std::optional<PcmFormat> findBits(std::string_view name) noexcept {
    for (const PcmFormat samples : {PcmFormat::int16, PcmFormat::int24, PcmFormat::float32})
        if (name == bitsName(samples)) return samples;
    return std::nullopt;
}

} // namespace poise
