#include "engine/io/lossy_writer.h"

#include "engine/io/id3_tag.h"
#include "engine/io/pcm.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/sndfile_handle.h"
#include "models/audio_block.h"

#include <unistd.h>

namespace poise {

bool isLossyName(const std::filesystem::path& path) {
    return isNamedAs(Container::mp3, path) || isNamedAs(Container::opus, path);
}

int lossyRateHz(const std::filesystem::path& path, int sampleRateHz) {
    constexpr int cdRateHz = 44100;
    return isNamedAs(Container::mp3, path) && sampleRateHz % (cdRateHz / 4) == 0 ? cdRateHz : 48000;
}

PendingFile lossyFile(const std::filesystem::path& path, std::unique_ptr<AudioReader> source, const OutputTags& tags,
                      const ProgressListener& listener) {
    const bool mp3 = isNamedAs(Container::mp3, path);
    const std::size_t channels = source->info().channels();
    SF_INFO info{};
    info.samplerate = lossyRateHz(path, source->info().sampleRateHz);
    info.channels = static_cast<int>(channels);
    info.format = mp3 ? SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III : SF_FORMAT_OGG | SF_FORMAT_OPUS;
    source = resampled(std::move(source), info.samplerate);

    PendingFile pending(path);
    const bool hasId3Tag = mp3 && tags != OutputTags{};
    if (hasId3Tag) { // libsndfile then writes from the end of the tag.
        const std::string tag = id3TagOf(tags, Origin::poiseMix);
        pending.file().writeAt(0, std::as_bytes(std::span(tag)));
        ::lseek(pending.file().descriptor(), 0, SEEK_END);
    }
    std::string refusal;
    errno = 0;
    SndfileHandle handle = openSndfileToWrite(pending.file(), info, refusal);
    if (!handle) throw writeFailure(path, refusal);
    int variable = SF_BITRATE_MODE_VARIABLE;
    double compression = mp3 ? 0.2 : 0.7; // libsndfile's scale: LAME's -V2, and 81 kbit/s a channel.
    if (mp3) sf_command(handle.get(), SFC_SET_BITRATE_MODE, &variable, sizeof variable);
    sf_command(handle.get(), SFC_SET_COMPRESSION_LEVEL, &compression, sizeof compression);
    if (!hasId3Tag) setSndfileStrings(handle.get(), tags, Origin::poiseMix, path);

    constexpr std::size_t step = 8192;
    AudioBuffer audio(channels, step);
    std::vector<float> interleaved(channels * step);
    Progress progress(listener, "Encoding", source->info().frames);
    // A file of no length would have no header, so it gets a sample of silence.
    for (std::size_t frames = std::max<std::size_t>(1, source->read(audio.channels(), step)); frames > 0;
         frames = source->read(audio.channels(), step)) {
        interleave(audio.block(frames).channels, 0, frames, interleaved.data());
        const auto count = static_cast<sf_count_t>(frames);
        errno = 0;
        if (sf_writef_float(handle.get(), interleaved.data(), count) != count || outOfRoom())
            throw writeFailure(path, sf_strerror(handle.get()));
        progress.advance(frames);
    }
    errno = 0;
    const int result = sf_close(handle.release());
    if (result != SF_ERR_NO_ERROR || outOfRoom()) throw writeFailure(path, sf_error_number(result));
    return pending;
}

} // namespace poise
