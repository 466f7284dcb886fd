#include "engine/io/formats/gap_finder.h"
#include "engine/io/formats/ogg_codecs.h"
#include "engine/io/formats/ogg_links.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

namespace poise {
namespace {

/// Takes the packets of one stream from its pages, through libogg, which checks each page's CRC.
class OggPages {
public:
    explicit OggPages(const FileSection& link) : cursor_(link) { ogg_sync_init(&sync_); }
    OggPages(const OggPages&) = delete;
    OggPages& operator=(const OggPages&) = delete;
    ~OggPages() {
        ogg_stream_clear(&stream_);
        ogg_sync_clear(&sync_);
    }

    /// Reads on to the next page on which a packet ends. False at the end of the link.
    bool next() {
        packets.clear();
        followsLoss = false;
        for (ogg_page page{}; packets.empty() && readPage(page);) {
            if (ogg_page_bos(&page) != 0 && stream_.body_data == nullptr)
                ogg_stream_init(&stream_, ogg_page_serialno(&page));
            if (ogg_stream_pagein(&stream_, &page) != 0) continue;
            granule = ogg_page_granulepos(&page);
            endsStream = ogg_page_eos(&page) != 0;
            ogg_packet packet{};
            for (int result = 0; (result = ogg_stream_packetout(&stream_, &packet)) != 0;) {
                if (result > 0) packets.push_back(packet);
                followsLoss = followsLoss || result < 0;
            }
        }
        return !packets.empty();
    }

    void seek(std::size_t offset) {
        cursor_.seek(static_cast<std::int64_t>(offset), SEEK_SET);
        ogg_sync_reset(&sync_);
        ogg_stream_reset(&stream_);
    }

    // These are of the page that was read last.
    std::deque<ogg_packet> packets;
    std::int64_t granule = 0;
    bool endsStream = false, followsLoss = false;

private:
    bool readPage(ogg_page& page) {
        constexpr long step = 8192;
        for (int result = 0; (result = ogg_sync_pageout(&sync_, &page)) != 1;) {
            if (result < 0) continue; // It has passed over bytes that are no page.
            char* room = ogg_sync_buffer(&sync_, step);
            if (room == nullptr) throw std::bad_alloc();
            const std::size_t count = cursor_.read(room, step);
            cursor_.throwAnyFailure();
            if (count == 0) return false;
            ogg_sync_wrote(&sync_, static_cast<long>(count));
        }
        return true;
    }

    FileCursor cursor_;
    ogg_sync_state sync_{};
    ogg_stream_state stream_{};
};

/// Null if they are not those of Vorbis or Opus, or are damaged.
std::unique_ptr<OggCodec> readOggHeaders(OggPages& pages) {
    auto codec = pages.next() ? oggCodecFor(pages.packets.front()) : nullptr;
    for (; codec && codec->wantsHeaders(); pages.packets.pop_front())
        if ((pages.packets.empty() && !pages.next()) || !codec->takeHeader(pages.packets.front())) return nullptr;
    return codec;
}

/// A page tells only when its last packet ends. That says where the stream starts, where it has a gap, and how much of
/// its end is padding.
class OggDecoder final : public Decoder {
public:
    OggDecoder(const OggLink& link, std::unique_ptr<OggPages> pages, std::unique_ptr<OggCodec> codec)
        : seekPoints_(link.seekPoints), pages_(std::move(pages)), codec_(std::move(codec)), gaps_(codec_->sampleRateHz),
          framesToDrop_(codec_->delayFrames) {
        info.sampleRateHz = codec_->sampleRateHz;
        info.origin = codec_->origin;
        info.coding = Coding::lossy;
        info.exactLength = true;
        setLayout(codec_->channels, codec_->layout);
        if (pages_->packets.empty()) pages_->next();

        const double firstFrame = std::round(frameAt(pages_->granule) - static_cast<double>(countFrames()));
        if (firstFrame > 0.0) {
            fileStartSeconds = startSeconds = firstFrame / std::max(info.sampleRateHz, 1);
            firstFrame_ = firstFrame;
        } else if (!pages_->endsStream && pages_->granule >= 0) {
            firstFrame_ = firstFrame;
            framesToDrop_ += static_cast<std::size_t>(-firstFrame);
        }
        droppedAtStart_ = framesToDrop_;
        info.frames = framesBefore(link.lastGranule);
        placePackets();
    }

    std::size_t seek(std::size_t frame) override {
        const auto runUp = static_cast<std::size_t>(info.sampleRateHz / 2); // Opus takes time to settle.
        const auto isEarly = [&](const OggLink::SeekPoint& point) {
            return framesBefore(point.granule) + runUp <= frame;
        };
        const auto after = std::ranges::find_if_not(seekPoints_, isEarly);
        if (after - seekPoints_.begin() < 2 || std::prev(after)->granule <= pages_->granule) return 0;

        // This page is decoded only for what its blocks add to the next one's.
        pages_->seek(std::prev(after)->offset);
        codec_->restart();
        pages_->next();
        countFrames();
        while (!plan_.empty()) decodePacket();
        left_ = {};
        framesToDrop_ = 0;
        delivered_ = framesBefore(std::prev(after)->granule);
        placed_ = delivered_ + droppedAtStart_;
        return delivered_;
    }

    std::size_t decode(float* interleaved, std::size_t frames) override {
        while (silenceLeft_ == 0 && left_.empty())
            if (!nextPacket()) return 0;
        const std::size_t width = info.channels();
        if (silenceLeft_ > 0) {
            frames = std::min(frames, silenceLeft_);
            std::fill_n(interleaved, frames * width, 0.0F);
            silenceLeft_ -= frames;
        } else {
            frames = std::min(frames, left_.size() / width);
            std::copy_n(left_.begin(), frames * width, interleaved);
            left_ = left_.subspan(frames * width);
        }
        delivered_ += frames;
        return frames;
    }

private:
    /// What is to be made of one of the page's packets.
    struct PacketPlan {
        std::size_t frames, keptFrames, silenceBefore = 0;
    };

    double frameAt(std::int64_t granule) const { return static_cast<double>(granule) * codec_->framesPerGranule; }

    /// Those that are delivered.
    std::size_t framesBefore(std::int64_t granule) const {
        return static_cast<std::size_t>(
            std::max(0.0, frameAt(granule) - firstFrame_ - static_cast<double>(droppedAtStart_)));
    }

    /// Starts the plan of the page.
    std::size_t countFrames() {
        plan_.clear();
        std::size_t total = 0;
        for (ogg_packet& packet : pages_->packets) {
            const std::size_t frames = codec_->framesIn(packet);
            plan_.push_back({frames, frames});
            total += frames;
        }
        return total;
    }

    void placePackets() {
        if (plan_.empty()) return;
        for (const PacketPlan& packet : plan_) placed_ += packet.frames;
        if (pages_->granule < 0) return;
        const double lag = frameAt(pages_->granule) - firstFrame_ - static_cast<double>(placed_);
        if (pages_->endsStream) trimEnd(static_cast<std::size_t>(std::max(0.0, std::ceil(gaps_.shortfall(lag)))));
        if (pages_->endsStream && lag < 0.0) return;
        // A muxer ends a page soon after a pause, as the page has then grown long.
        PacketPlan& late = pages_->followsLoss ? plan_.front() : plan_.back();
        late.silenceBefore = gaps_.silenceBefore(lag, late.frames);
        placed_ += late.silenceBefore;
    }

    void trimEnd(std::size_t frames) {
        for (auto packet = plan_.rbegin(); frames > 0 && packet != plan_.rend(); ++packet) {
            packet->keptFrames -= std::min(frames, packet->frames);
            frames -= packet->frames - packet->keptFrames;
        }
    }

    bool nextPacket() {
        if (plan_.empty()) {
            if (!pages_->next()) return finish();
            if (pages_->followsLoss) noteDamage();
            countFrames();
            placePackets();
        }
        silenceLeft_ = plan_.front().silenceBefore;
        if (!decodePacket()) noteDamage();
        const std::size_t dropped = std::min(framesToDrop_, left_.size() / info.channels());
        left_ = left_.subspan(dropped * info.channels());
        framesToDrop_ -= dropped;
        return true;
    }

    bool decodePacket() {
        samples_.assign(plan_.front().frames * info.channels(), 0.0F);
        const bool whole = codec_->decode(pages_->packets.front(), samples_);
        left_ = std::span(samples_).first(plan_.front().keptFrames * info.channels());
        plan_.pop_front();
        pages_->packets.pop_front();
        return whole;
    }

    void noteDamage() {
        if (warnings.empty()) warnings.push_back(fmt::format("it is damaged near {:.1f} s", secondsOf(delivered_)));
    }

    bool finish() {
        if (std::exchange(ended_, true)) return false;
        gaps_.addWarningsTo(warnings);
        if (!pages_->endsStream) warnOfCut(delivered_);
        return false;
    }

    std::vector<OggLink::SeekPoint> seekPoints_;
    std::unique_ptr<OggPages> pages_;
    std::unique_ptr<OggCodec> codec_;
    GapFinder gaps_;
    std::deque<PacketPlan> plan_; ///< One for each packet that is left of the page.
    std::vector<float> samples_;
    std::span<const float> left_; ///< Of `samples_`.
    double firstFrame_ = 0.0;     ///< Where the first packet starts, on the stream's clock.
    std::size_t placed_ = 0;      ///< The frames of all pages so far, and of their gaps.
    std::size_t framesToDrop_, droppedAtStart_ = 0, silenceLeft_ = 0, delivered_ = 0;
    bool ended_ = false;
};

} // namespace

std::unique_ptr<Decoder> openOggLink(const OggLink& link, std::size_t stream) {
    auto pages = std::make_unique<OggPages>(link.bytes);
    if (auto codec = link.streams == 1 && stream <= 1 ? readOggHeaders(*pages) : nullptr)
        return std::make_unique<OggDecoder>(link, std::move(pages), std::move(codec));
    return openWithFfmpeg(link.bytes, Container::vorbis, stream);
}

} // namespace poise
