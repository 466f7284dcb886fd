#include "engine/io/timeline.h"

#include "engine/io/reader_adapters.h"
#include "models/audio_block.h"
#include "models/dsp/vector_ops.h"

#include <cmath>

namespace poise {
namespace {

/// Mono beside stereo is a sound in the middle of that stereo, and no third channel.
ChannelLayout layoutForAll(std::span<const PlacedAudio> pieces) {
    const ChannelLayout& first = pieces.front().info.layout;
    if (std::ranges::all_of(pieces, [&](const PlacedAudio& each) { return each.info.layout == first; })) return first;
    ChannelLayout layout;
    for (const PlacedAudio& piece : pieces)
        if (piece.info.channels() > 1 || piece.info.statesLayout)
            layout.insert(layout.end(), piece.info.layout.begin(), piece.info.layout.end());
    std::ranges::sort(layout);
    layout.erase(std::unique(layout.begin(), layout.end()), layout.end());
    return layout.size() > 2 ? layout : defaultLayout(2);
}

std::size_t firstFrameOf(const PlacedAudio& piece, int sampleRateHz) {
    return static_cast<std::size_t>(std::llround(piece.startSeconds * sampleRateHz));
}

std::size_t endFrameOf(const PlacedAudio& piece, int sampleRateHz) {
    return firstFrameOf(piece, sampleRateHz) + piece.info.frames * static_cast<std::size_t>(sampleRateHz) /
                                                   static_cast<std::size_t>(piece.info.sampleRateHz);
}

AudioInfo infoOfAll(std::span<const PlacedAudio> pieces) {
    AudioInfo all = pieces.front().info;
    if (ChannelLayout layout = layoutForAll(pieces); layout != all.layout) all = all.withLayout(std::move(layout));
    for (const PlacedAudio& piece : pieces) all.sampleRateHz = std::max(all.sampleRateHz, piece.info.sampleRateHz);
    for (const PlacedAudio& piece : pieces) {
        all.frames = std::max(all.frames, endFrameOf(piece, all.sampleRateHz));
        all.exactLength = all.exactLength && piece.info.exactLength && piece.info.sampleRateHz == all.sampleRateHz;
        all.coding = std::max(all.coding, piece.info.coding);
    }
    all.isJoined = true;
    return all;
}

class Timeline final : public AudioReader {
public:
    explicit Timeline(std::vector<PlacedAudio> pieces)
        : AudioReader(infoOfAll(pieces)), pieces_(std::move(pieces)), scratch_(info().channels(), scratchFrames),
          out_(info().channels()) {
        std::ranges::stable_sort(pieces_, {}, &PlacedAudio::startSeconds);
    }

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        std::size_t done = 0;
        while (done < frames && (!playing_.empty() || next_ < pieces_.size())) {
            while (nextStart() <= position_) playing_.push_back(open(pieces_[next_++]));
            const std::size_t wanted =
                std::min({frames - done, playing_.size() > 1 ? scratchFrames : frames, nextStart() - position_});
            for (std::size_t c = 0; c < channels.size(); ++c) out_[c] = channels[c] + done;
            const std::size_t sounded = play(wanted);
            const std::size_t count = next_ < pieces_.size() ? wanted : sounded;
            done += count;
            position_ += count;
        }
        return done;
    }

    void startAt(std::size_t frame) override {
        position_ = frame;
        for (; nextStart() < frame; ++next_) {
            const PlacedAudio& piece = pieces_[next_];
            if (piece.info.exactLength && endFrameOf(piece, info().sampleRateHz) < frame) continue;
            playing_.emplace_back(open(piece))->startAt(frame - nextStart());
        }
    }

    std::vector<std::string> warnings() const override {
        auto all = warnings_;
        for (const auto& reader : playing_) addWarnings(*reader, all);
        return all;
    }

private:
    static constexpr std::size_t scratchFrames = 2048;

    std::size_t nextStart() const {
        return next_ < pieces_.size() ? firstFrameOf(pieces_[next_], info().sampleRateHz) : SIZE_MAX;
    }

    std::unique_ptr<AudioReader> open(const PlacedAudio& piece) const {
        return routed(resampled(piece.open(), info().sampleRateHz), piece.info.layout, info().layout);
    }

    /// Fills `out_`, and returns how many frames the longest of the sounds gave.
    std::size_t play(std::size_t frames) {
        if (playing_.empty())
            for (float* channel : out_) std::fill_n(channel, frames, 0.0F);
        std::size_t longest = 0;
        for (auto& reader : playing_) {
            const bool isFirst = &reader == playing_.data();
            const std::size_t count = readPadded(*reader, isFirst ? out_ : scratch_.channels(), frames);
            for (std::size_t c = 0; c < out_.size() && !isFirst; ++c) addScaled({scratch_[c], count}, 1.0F, out_[c]);
            longest = std::max(longest, count);
            if (count == frames) continue;
            addWarnings(*reader, warnings_);
            reader.reset();
        }
        std::erase(playing_, nullptr);
        return longest;
    }

    static void addWarnings(const AudioReader& reader, std::vector<std::string>& all) {
        for (std::string& warning : reader.warnings())
            if (std::ranges::count(all, warning) == 0) all.push_back(std::move(warning));
    }

    std::vector<PlacedAudio> pieces_; ///< In order of time.
    AudioBuffer scratch_;
    std::vector<float*> out_;
    std::vector<std::unique_ptr<AudioReader>> playing_;
    std::vector<std::string> warnings_; ///< Of those that have ended.
    std::size_t next_ = 0, position_ = 0;
};

} // namespace

std::unique_ptr<AudioReader> onTimeline(std::vector<PlacedAudio> pieces) {
    return std::make_unique<Timeline>(std::move(pieces));
}

} // namespace poise
