#include "engine/io/formats/ogg_codecs.h"

#include "engine/io/formats/bytes.h"
#include "engine/io/pcm.h"
#include "engine/support/text.h"

#include <opus/opus_multistream.h>
#include <vorbis/codec.h>

#include <algorithm>
#include <utility>

namespace poise {
namespace {

std::string_view bytesOf(const ogg_packet& packet) {
    return {reinterpret_cast<const char*>(packet.packet), static_cast<std::size_t>(packet.bytes)};
}

/// Vorbis I specification, section 4.3.9. Opus follows it.
std::optional<ChannelLayout> vorbisLayout(std::size_t channels) {
    using enum Speaker;
    switch (channels) {
    case 3: return {{left, centre, right}};
    case 4: return {{left, right, leftRearSurround, rightRearSurround}};
    case 5: return {{left, centre, right, leftRearSurround, rightRearSurround}};
    case 6: return {{left, centre, right, leftRearSurround, rightRearSurround, lfe}};
    case 7: return {{left, centre, right, leftSurround, rightSurround, backCentre, lfe}};
    case 8: return {{left, centre, right, leftSurround, rightSurround, leftBack, rightBack, lfe}};
    default: return std::nullopt;
    }
}

/// Both formats have a list of a vendor's name, a count and the comments, with a length before each text.
Origin originOfComments(std::string_view list) {
    constexpr std::string_view key = "comment=";
    for (std::size_t at = 8 + littleEndianAt(list, 0, 4); at + 4 <= list.size();) {
        const std::string_view comment = list.substr(at + 4, littleEndianAt(list, at, 4));
        if (asciiLower(comment.substr(0, key.size())) == key) return originOfComment(comment.substr(key.size()));
        at += 4 + comment.size();
    }
    return Origin::elsewhere;
}

class VorbisCodec final : public OggCodec {
public:
    VorbisCodec() {
        vorbis_info_init(&info_);
        vorbis_comment_init(&comments_);
    }
    VorbisCodec(const VorbisCodec&) = delete;
    VorbisCodec& operator=(const VorbisCodec&) = delete;
    ~VorbisCodec() override {
        vorbis_block_clear(&block_);
        vorbis_dsp_clear(&state_);
        vorbis_comment_clear(&comments_);
        vorbis_info_clear(&info_);
    }

    bool takeHeader(ogg_packet& packet) override {
        if (vorbis_synthesis_headerin(&info_, &comments_, &packet) != 0) return false;
        if (++headers_ == 2) origin = originOfComments(bytesOf(packet).substr(7));
        sampleRateHz = static_cast<int>(info_.rate);
        channels = static_cast<std::size_t>(info_.channels);
        layout = vorbisLayout(channels);
        return wantsHeaders() ||
               (vorbis_synthesis_init(&state_, &info_) == 0 && vorbis_block_init(&state_, &block_) == 0);
    }

    bool wantsHeaders() const noexcept override { return headers_ < 3; }

    /// Blocks overlap, so a packet completes a quarter of its own and a quarter of the one before.
    std::size_t framesIn(ogg_packet& packet) override {
        const long size = vorbis_packet_blocksize(&info_, &packet);
        if (size <= 0) return 0;
        const long before = std::exchange(lastBlockSize_, size);
        return before == 0 ? 0 : static_cast<std::size_t>((before + size) / 4);
    }

    bool decode(ogg_packet& packet, std::vector<float>& interleaved) override {
        packet.granulepos = -1; // Or libvorbis would trim the ends too.
        if (vorbis_synthesis(&block_, &packet) != 0 || vorbis_synthesis_blockin(&state_, &block_) != 0)
            return packet.bytes == 0;
        float** planes = nullptr;
        const int frames = vorbis_synthesis_pcmout(&state_, &planes);
        const std::size_t count = std::min(static_cast<std::size_t>(frames), interleaved.size() / channels);
        if (count > 0) interleave({planes, channels}, 0, count, interleaved.data());
        vorbis_synthesis_read(&state_, frames);
        return true;
    }

    void restart() override {
        vorbis_synthesis_restart(&state_);
        lastBlockSize_ = 0;
    }

private:
    vorbis_info info_{};
    vorbis_comment comments_{};
    vorbis_dsp_state state_{};
    vorbis_block block_{};
    int headers_ = 0;
    long lastBlockSize_ = 0;
};

/// RFC 7845, and RFC 8486 for ambisonics.
class OpusCodec final : public OggCodec {
public:
    bool takeHeader(ogg_packet& packet) override {
        const std::string_view header = bytesOf(packet);
        if (++headers_ == 1) return takeIdentification(header);
        if (!header.starts_with("OpusTags")) return false;
        origin = originOfComments(header.substr(8));
        return true;
    }

    bool wantsHeaders() const noexcept override { return headers_ < 2; }

    std::size_t framesIn(ogg_packet& packet) override {
        const int frames = opus_packet_get_nb_samples(packet.packet, static_cast<int>(packet.bytes), sampleRateHz);
        return static_cast<std::size_t>(std::max(frames, 0));
    }

    bool decode(ogg_packet& packet, std::vector<float>& interleaved) override {
        if (interleaved.empty()) return packet.bytes == 0;
        return opus_multistream_decode_float(decoder_.get(), packet.packet, static_cast<int>(packet.bytes),
                                             interleaved.data(), static_cast<int>(interleaved.size() / channels),
                                             0) >= 0;
    }

    void restart() override { opus_multistream_decoder_ctl(decoder_.get(), OPUS_RESET_STATE); }

private:
    bool takeIdentification(std::string_view header) {
        constexpr int granulesPerSecond = 48000;
        constexpr std::size_t tableAt = 21;
        enum Family : std::size_t { monoOrStereo = 0, surround = 1, ambisonic = 2, discrete = 255 };

        channels = byteAt(header, 9);
        // The lowest rate of the codec that holds what was encoded.
        const std::size_t inputRateHz = littleEndianAt(header, 12, 4);
        sampleRateHz = granulesPerSecond;
        for (const int rateHz : {24000, 16000, 12000, 8000})
            if (inputRateHz > 0 && std::cmp_less_equal(inputRateHz, rateHz)) sampleRateHz = rateHz;
        framesPerGranule = static_cast<double>(sampleRateHz) / granulesPerSecond;
        delayFrames = littleEndianAt(header, 10, 2) / static_cast<std::size_t>(granulesPerSecond / sampleRateHz);

        const std::size_t family = byteAt(header, 18);
        if (family == surround) layout = vorbisLayout(channels);
        if (family == ambisonic) layout = ambisonicLayout(Ambisonics::ambiX, channels);
        if (family > ambisonic && family != discrete) return false;
        const bool plain = family == monoOrStereo;
        if (plain ? channels > 2 : header.size() < tableAt + channels) return false;

        const std::string_view table = plain ? std::string_view("\0\1", 2) : header.substr(tableAt);
        decoder_.reset(opus_multistream_decoder_create(sampleRateHz, static_cast<int>(channels),
                                                       plain ? 1 : static_cast<int>(byteAt(header, 19)),
                                                       static_cast<int>(plain ? channels - 1 : byteAt(header, 20)),
                                                       reinterpret_cast<const unsigned char*>(table.data()), nullptr));
        const auto gain = static_cast<std::int16_t>(littleEndianAt(header, 16, 2));
        return decoder_ && opus_multistream_decoder_ctl(decoder_.get(), OPUS_SET_GAIN(gain)) == OPUS_OK;
    }

    std::unique_ptr<OpusMSDecoder, void (*)(OpusMSDecoder*)> decoder_{nullptr, opus_multistream_decoder_destroy};
    int headers_ = 0;
};

} // namespace

std::unique_ptr<OggCodec> oggCodecFor(const ogg_packet& first) {
    if (bytesOf(first).starts_with("\1vorbis")) return std::make_unique<VorbisCodec>();
    if (bytesOf(first).starts_with("OpusHead")) return std::make_unique<OpusCodec>();
    return nullptr;
}

} // namespace poise
