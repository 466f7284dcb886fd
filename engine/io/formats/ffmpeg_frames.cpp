#include "engine/io/formats/ffmpeg_frames.h"

#include "engine/io/formats/core_audio_layout.h"
#include "engine/io/pcm.h"

namespace poise {
namespace {

template <class Sample>
void convert(const AVFrame& frame, std::size_t first, std::size_t count, double scale, float* out) {
    constexpr double zero = std::is_unsigned_v<Sample> ? 128.0 : 0.0;
    const auto channels = static_cast<std::size_t>(frame.ch_layout.nb_channels);
    const bool planar = frame.format >= AV_SAMPLE_FMT_U8P && frame.format != AV_SAMPLE_FMT_S64;
    for (std::size_t c = 0; c < channels; ++c) {
        const auto* samples = reinterpret_cast<const Sample*>(frame.extended_data[planar ? c : 0]);
        for (std::size_t i = 0; i < count; ++i)
            out[i * channels + c] = static_cast<float>(
                scale * (static_cast<double>(samples[planar ? first + i : (first + i) * channels + c]) - zero));
    }
}

bool isPcm(AVCodecID codec) {
    return codec >= AV_CODEC_ID_FIRST_AUDIO && codec < AV_CODEC_ID_ADPCM_IMA_QT;
}

} // namespace

void copyAsFloats(const AVFrame& frame, std::size_t first, std::size_t count, float* out) {
    const auto channels = static_cast<std::size_t>(frame.ch_layout.nb_channels);
    switch (frame.format) {
    case AV_SAMPLE_FMT_FLTP:
        return interleave({reinterpret_cast<float**>(frame.extended_data), channels}, first, count, out);
    case AV_SAMPLE_FMT_FLT: return convert<float>(frame, first, count, 1.0, out);
    case AV_SAMPLE_FMT_DBL:
    case AV_SAMPLE_FMT_DBLP: return convert<double>(frame, first, count, 1.0, out);
    case AV_SAMPLE_FMT_U8:
    case AV_SAMPLE_FMT_U8P: return convert<std::uint8_t>(frame, first, count, 0x1p-7, out);
    case AV_SAMPLE_FMT_S16:
    case AV_SAMPLE_FMT_S16P: return convert<std::int16_t>(frame, first, count, 0x1p-15, out);
    case AV_SAMPLE_FMT_S32:
    case AV_SAMPLE_FMT_S32P: return convert<std::int32_t>(frame, first, count, 0x1p-31, out);
    default: return convert<std::int64_t>(frame, first, count, 0x1p-63, out);
    }
}

Coding codingOf(AVCodecID codec, int sampleFormat) {
    const bool floats =
        sampleFormat == AV_SAMPLE_FMT_FLT || sampleFormat == AV_SAMPLE_FMT_FLTP || sampleFormat == AV_SAMPLE_FMT_DBL;
    if (!floats) return Coding::integer;
    return isPcm(codec) || codec == AV_CODEC_ID_WAVPACK ? Coding::floating : Coding::lossy;
}

/// A container may know that a stream is ambisonic where its codec does not. FFmpeg reads QuickTime's layouts without
/// their order, which matters for PCM alone: other codecs have an order of their own.
std::optional<ChannelLayout> layoutOf(const AVStream& stream, const AVFrame& frame, const Mp4AudioTrack& track) {
    const AVChannelLayout& layout = frame.ch_layout;
    const auto channels = static_cast<std::size_t>(layout.nb_channels);
    if (layout.order == AV_CHANNEL_ORDER_AMBISONIC || track.isAmbisonic)
        return ambisonicLayout(Ambisonics::ambiX, channels);
    if (isPcm(stream.codecpar->codec_id))
        if (auto stated = coreAudioLayout(track.channelLayout, channels, track.writer)) return stated;
    return layoutFromMask(layout.order == AV_CHANNEL_ORDER_NATIVE ? layout.u.mask : 0, channels);
}

} // namespace poise
