#include "engine/public/conversions.h"
#include "models/energy/energy_model.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// Samples in memory have no speakers of their own, and are heard as a plain WAV file's would be.
bool isHeardAsPlain(const ChannelLayout& layout) {
    const auto isHeardAlike = [](Speaker a, Speaker b) {
        return bs1770ChannelWeight(a) == bs1770ChannelWeight(b) && downmixGains(a) == downmixGains(b);
    };
    return std::ranges::equal(layout, defaultLayout(layout.size()), isHeardAlike);
}

} // namespace

DecodedFile readAudio(const std::filesystem::path& file, const OnProgress& onProgress) {
    return withPublicErrors([&] {
        const auto caches = makeCaches(readsOnce);
        const auto reader = openAudio(file, *caches);
        InterleavedAudio audio = audioOf(*reader, onProgress);
        std::vector<std::string> warnings = reader->warnings();
        if (!isHeardAsPlain(reader->info().layout))
            warnings.push_back(fmt::format("{}: its {} channels are not the usual ones, which an array cannot tell; "
                                           "to measure or mix it, pass its path",
                                           file.string(), audio.channels));
        return DecodedFile{std::move(audio), std::move(warnings)};
    });
}

} // namespace poise
