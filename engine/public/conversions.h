#pragma once

#include "engine/io/audio_reader.h"
#include "engine/job/mix_options.h"
#include "engine/job/model_flags.h"
#include "engine/public/cancellable_job.h"

#include <poise/mix.h>

/// Between the types of the installed headers and those of the engine.
namespace poise {

/// Does the work, and throws the engine's errors as the public ones.
template <class Work>
auto withPublicErrors(const Work& work) {
    try {
        return work();
    } catch (const UsageError& error) {
        throw BadUsage(error.what());
    } catch (const InputError& error) {
        throw BadInput(error.what());
    } catch (const std::filesystem::filesystem_error& error) {
        throw BadInput(messageOf(error));
    }
}

inline Overwrite overwriteOf(bool force) noexcept {
    return force ? Overwrite::forced : Overwrite::whatIsSafe;
}

MemoryAudio memoryAudioOf(const AudioView& view);

/// The path by which the engine opens an input. Audio in memory is lent to the caches.
std::filesystem::path pathOf(const PathOrAudio& input, Caches& caches);
std::vector<std::filesystem::path> pathsOf(const std::vector<PathOrAudio>& inputs, Caches& caches);

/// `likelyFrames` may be a guess.
InterleavedAudio emptyAudio(std::size_t channels, int sampleRateHz, std::size_t likelyFrames);

/// Takes as many of the block's channels as the audio has.
void append(const AudioBlock& block, InterleavedAudio& audio);

/// All that a reader has left.
InterleavedAudio audioOf(AudioReader& reader, const ProgressListener& listener);

ModelFlags modelFlagsOf(const std::string& model, const ListeningSettings& listening,
                        const GatingSettings& gating = {});
MixOptions mixOptionsOf(const MixSettings& settings);

} // namespace poise
