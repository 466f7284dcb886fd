#pragma once

#include <poise/audio.h>

#pragma GCC visibility push(default)

/// The commands that change sounds by a gain alone. Link `Poise::engine`.
namespace poise {

/// The options of `poise match`. With neither `like` nor `meanLufs`, all are made as loud as the quietest.
struct MatchSettings {
    std::string model{};
    ListeningSettings listening{};
    GatingSettings gating{};
    std::optional<PathOrAudio> like{};
    std::optional<double> meanLufs{};

    std::size_t threads = 0; ///< Zero means one for each core.
    OnProgress onProgress{};
};

struct MatchedAudio {
    std::vector<InterleavedAudio> sounds{};
    std::vector<double> gainsDb{};
    std::vector<std::string> warnings{};
    std::string json{};
};

/// Makes the sounds of the inputs equally loud. If one would clip, all are lowered together, with a warning.
MatchedAudio matchLoudness(const std::vector<PathOrAudio>& inputs, const MatchSettings& settings = {});

/// The options of `poise delimit`. The samples are floats, so they may pass full scale.
struct DelimitSettings {
    double share = 1.0;                   ///< As --mix.
    std::optional<double> loudnessLufs{}; ///< Empty for that of the input.
    std::filesystem::path weights{};      ///< Empty for Poise's own.
    std::vector<NamedAudio> stems{};      ///< Of the input. They get the same gain.

    std::size_t threads = 0; ///< Zero means one for each core.
    OnProgress onProgress{};
};

struct DelimitedAudio {
    InterleavedAudio audio{};
    std::vector<InterleavedAudio> stems{};
    std::vector<std::string> warnings{};
    std::string json{};
};

/// Gives a limited sound its peaks back.
DelimitedAudio delimitSound(const PathOrAudio& input, const DelimitSettings& settings = {});

} // namespace poise

#pragma GCC visibility pop
