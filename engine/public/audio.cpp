#include "engine/public/conversions.h"

namespace poise {

DecodedFile readAudio(const std::filesystem::path& file, const OnProgress& onProgress) {
    return withPublicErrors([&] {
        const auto caches = makeCaches(readsOnce);
        const auto reader = openAudio(file, *caches);
        InterleavedAudio audio = audioOf(*reader, onProgress);
        return DecodedFile{std::move(audio), reader->warnings()};
    });
}

} // namespace poise
