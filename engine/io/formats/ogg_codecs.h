#pragma once

#include "engine/io/origin.h"
#include "models/channel_layout.h"

#include <ogg/ogg.h>

#include <memory>

namespace poise {

/// The decoder of the packets of one Ogg stream.
class OggCodec {
public:
    virtual ~OggCodec() = default;

    /// False if the packet is not the header that was due.
    virtual bool takeHeader(ogg_packet& packet) = 0;
    virtual bool wantsHeaders() const noexcept = 0;

    /// How many frames a packet will give, without decoding it. Each packet is asked about once, in order.
    virtual std::size_t framesIn(ogg_packet& packet) = 0;

    /// Fills `interleaved`, which has room for those frames. False if the packet is damaged.
    virtual bool decode(ogg_packet& packet, std::vector<float>& interleaved) = 0;

    /// The next packet will not follow the last.
    virtual void restart() = 0;

    // The headers give these.
    int sampleRateHz = 0;
    std::size_t channels = 0;
    std::optional<ChannelLayout> layout;
    Origin origin = Origin::elsewhere;
    double framesPerGranule = 1.0;
    std::size_t delayFrames = 0; ///< The encoder's, which are to be dropped.
};

/// For the stream that starts with this packet. Null unless it is Vorbis or Opus.
std::unique_ptr<OggCodec> oggCodecFor(const ogg_packet& first);

} // namespace poise
