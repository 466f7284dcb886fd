#include "engine/project/reaper/plug_ins.h"

#include <algorithm>

namespace poise::reaper {
namespace {

/// Its name is such as "VST3i: Kontakt 7 (Native Instruments) (64 out)", or "utility/volume" for a script.
Unheard plugInOf(const Line& block) {
    std::string_view name = block.word(1);
    const std::size_t colon = name.find(": ");
    const bool isInstrument = colon != std::string_view::npos && name.substr(0, colon).ends_with('i');
    if (colon != std::string_view::npos) name.remove_prefix(colon + 2);
    return {isInstrument ? Unheard::Kind::instrument : Unheard::Kind::plugIn,
            std::string(name.substr(0, name.find(" (")))};
}

} // namespace

void notePlugIns(const Line& chain, std::vector<Unheard>& unheard) {
    constexpr std::array formats{"VST", "AU", "JS", "CLAP", "LV2", "DX", "REWIRE"};
    bool isOff = false;
    for (const Line& line : chain.lines) {
        if (line.key == "BYPASS") isOff = line.whole(1, 0) != 0 || line.whole(2, 0) != 0;
        if (!line.isBlock() || isOff) continue;
        if (line.key == "CONTAINER") notePlugIns(line, unheard);
        if (std::ranges::count(formats, line.key) > 0) unheard.push_back(plugInOf(line));
    }
}

} // namespace poise::reaper
