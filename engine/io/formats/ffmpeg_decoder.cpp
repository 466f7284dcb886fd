#include "engine/io/formats/decoder.h"
#include "engine/io/formats/ffmpeg_frames.h"
#include "engine/io/formats/ffmpeg_input.h"
#include "engine/io/formats/gap_finder.h"
#include "engine/io/formats/matroska.h"
#include "engine/io/formats/ogg_links.h"
#include "engine/io/formats/tags.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <array>
#include <utility>

namespace poise {
namespace {

/// By the structure of a container that FFmpeg reads without complaint as far as it goes.
bool isCutShort(const FileSection& file, Container container) {
    if (container == Container::matroska) return isCutMatroska(file);
    return container == Container::vorbis && !oggLinksIn(file).at(0).isClosed;
}

class FfmpegDecoder final : public Decoder {
public:
    FfmpegDecoder(std::unique_ptr<FfmpegInput> input, Container container, std::size_t audioStream,
                  std::span<const Mp4AudioTrack> tracks, EditLists editLists)
        : input_(std::move(input)), av_(input_->av), codec_(nullptr, {av_.freeContext}),
          packet_(av_.allocPacket(), {av_.freePacket}), frame_(av_.allocFrame(), {av_.freeFrame}) {
        info.container = container;
        openCodec(audioStream);
        // Only a decoded frame tells the true format: HE-AAC doubles the rate that its container states.
        if (!receiveFrame())
            throw InputError(input_->file().path(), "it is cut short or damaged before its audio begins");
        info.sampleRateHz = frame_->sample_rate;
        info.coding = codingOf(codec_->codec_id, frame_->format);
        gaps_ = GapFinder(info.sampleRateHz);

        const Mp4AudioTrack track =
            tracks.size() == info.stream.count ? tracks[info.stream.number - 1] : Mp4AudioTrack{};
        setLayout(static_cast<std::size_t>(frame_->ch_layout.nb_channels), layoutOf(*stream_, *frame_, track));
        info.stream.title = track.name.empty() ? input_->titleOf(*stream_) : track.name;
        info.stream.hasPicture = input_->hasPicture();
        findStart();
        findLength();
        if (editLists == EditLists::ignored)
            edits = track.edits;
        else if (!track.edits.empty())
            playedFrames_ = info.frames = framesOf(track.edits[0].startSeconds + track.edits[0].seconds - startSeconds);
    }

    /// Packets are read and dropped, which costs little beside decoding them.
    std::size_t seek(std::size_t frame) override {
        constexpr std::size_t runUp = 16384;
        // Elsewhere a tick may be longer than a sample, or the first frame's time may hide an encoder's delay.
        if (frame < 8 * runUp || info.container != Container::mp4 || std::abs(framesPerTick() - 1.0) > 1e-9 ||
            firstTick_ == AV_NOPTS_VALUE || droppedAtStart_ > 0)
            return 0;
        firstWantedTick_ = firstTick_ + static_cast<std::int64_t>(frame - runUp);
        position_ = frame;
        if (!receiveFrame()) return frame;
        const auto reached = static_cast<std::size_t>(frame_->pts - firstTick_);
        silenceLeft_ = reached - std::min(reached, frame); // It has landed in a gap.
        return position_ = reached - silenceLeft_;
    }

    std::size_t decode(float* out, std::size_t frames) override {
        while (silenceLeft_ == 0 && used_ == frameLength())
            if (!nextFrame()) return 0;
        frames = std::min(frames, playedFrames_ - std::min(playedFrames_, position_));
        if (frames == 0) {
            finish();
        } else if (silenceLeft_ > 0) {
            frames = std::min(frames, silenceLeft_);
            std::fill_n(out, frames * info.channels(), 0.0F);
            silenceLeft_ -= frames;
        } else {
            frames = std::min(frames, frameLength() - used_);
            copyAsFloats(*frame_, used_, frames, out);
            used_ += frames;
        }
        position_ += frames;
        return frames;
    }

private:
    std::size_t frameLength() const noexcept { return static_cast<std::size_t>(frame_->nb_samples); }
    double framesPerTick() const noexcept { return av_q2d(stream_->time_base) * info.sampleRateHz; }
    std::size_t framesOf(double seconds) const noexcept {
        return static_cast<std::size_t>(std::llround(std::clamp(seconds, 0.0, 1e9) * info.sampleRateHz));
    }

    void openCodec(std::size_t audioStream) {
        const std::filesystem::path& path = input_->file().path();
        const auto audio = input_->audioStreams();
        if (audio.empty()) throw NoAudio(path);
        if (audioStream > audio.size())
            throw InputError(path, fmt::format("it has no audio stream {}, only {}", audioStream, audio.size()));
        const AVCodec* codec = nullptr;
        const int index = av_.findBestStream(&input_->format(), AVMEDIA_TYPE_AUDIO,
                                             audioStream == 0 ? -1 : audio[audioStream - 1]->index, -1, &codec, 0);
        if (index == AVERROR_DECODER_NOT_FOUND)
            throw InputError(path, "its audio is in a coding that FFmpeg's libraries do not know");
        if (index < 0) throw InputError(path, "it is cut short or damaged before its audio begins");

        stream_ = input_->streams()[static_cast<std::size_t>(index)];
        info.stream.number = static_cast<std::size_t>(std::ranges::find(audio, stream_) - audio.begin()) + 1;
        info.stream.count = audio.size();
        for (AVStream* other : input_->streams())
            if (other != stream_) other->discard = AVDISCARD_ALL;

        codec_.reset(av_.allocContext(codec));
        if (!codec_ || !packet_ || !frame_) throw std::bad_alloc();
        check(av_.setParameters(codec_.get(), stream_->codecpar));
        codec_->pkt_timebase = stream_->time_base;
        check(av_.openCodec(codec_.get(), codec, nullptr));
    }

    void findStart() {
        firstTick_ = frame_->pts;
        const double firstFrame =
            firstTick_ == AV_NOPTS_VALUE ? 0.0 : static_cast<double>(firstTick_) * framesPerTick();
        // What comes before zero is an encoder's delay.
        if (firstFrame < 0.0 && info.container == Container::matroska)
            droppedAtStart_ = std::min(static_cast<std::size_t>(-firstFrame), framesOf(0.1));
        // If the first packet is at zero, the first frame is later only by a delay that was trimmed, as in Apple's AAC.
        // Only MP4's clock is fine enough to tell a start within a packet.
        if (firstPacketTick_ != 0 &&
            firstFrame > (info.container == Container::mp4 ? 0.0 : 0.015 * info.sampleRateHz)) {
            startSeconds = firstFrame / info.sampleRateHz;
            fileStartSeconds = std::clamp(input_->startSeconds(), 0.0, startSeconds);
            // A broadcast's clock has no zero.
            const bool hasZero = info.container == Container::mp4 || info.container == Container::matroska;
            if (!hasZero) startSeconds -= std::exchange(fileStartSeconds, 0.0);
        }
        framesToDrop_ = droppedAtStart_;
        dropDelay();
    }

    void findLength() {
        const AVFormatContext& format = input_->format();
        const double wholeSeconds = static_cast<double>(format.duration) / AV_TIME_BASE;
        const bool hasOwnLength = stream_->duration != AV_NOPTS_VALUE;
        const double seconds = hasOwnLength ? static_cast<double>(stream_->duration) * av_q2d(stream_->time_base)
                                            : wholeSeconds - startSeconds;
        info.frames = framesOf(seconds);
        // Other containers give all their streams the length of the longest, and Matroska's may be by the wall clock.
        statesLength_ =
            format.duration_estimation_method == AVFMT_DURATION_FROM_STREAM && hasOwnLength &&
            (info.container == Container::mp4 || (format.nb_streams == 1 && info.container != Container::matroska));
    }

    void dropDelay() noexcept {
        used_ = std::min(framesToDrop_, frameLength());
        framesToDrop_ -= used_;
    }

    /// False at the end of the stream.
    bool nextFrame() {
        if (!receiveFrame()) {
            finish();
            return false;
        }
        if (frame_->sample_rate != info.sampleRateHz ||
            std::cmp_not_equal(frame_->ch_layout.nb_channels, info.channels()))
            throw InputError(input_->file().path(), "its sample rate or channel count changes part of the way through");
        if (frame_->pts != AV_NOPTS_VALUE && firstTick_ != AV_NOPTS_VALUE) {
            const double stamp = (static_cast<double>(frame_->pts) - static_cast<double>(firstTick_)) * framesPerTick();
            const auto due = static_cast<double>(position_ + droppedAtStart_ - framesToDrop_);
            silenceLeft_ = gaps_.silenceBefore(stamp - due, frameLength());
        }
        dropDelay();
        return true;
    }

    bool receiveFrame() {
        used_ = 0;
        int result = 0;
        while ((result = av_.receiveFrame(codec_.get(), frame_.get())) == AVERROR(EAGAIN)) feedDecoder();
        if (result != AVERROR_EOF) checkPacket(result);
        return result >= 0;
    }

    void feedDecoder() {
        if (const int result = input_->readPacket(*packet_); result < 0) {
            if (result != AVERROR_EOF) checkPacket(result);
            return check(av_.sendPacket(codec_.get(), nullptr));
        }
        if (packet_->stream_index != stream_->index || packet_->pts < firstWantedTick_) return;
        if (firstPacketTick_ == AV_NOPTS_VALUE) firstPacketTick_ = packet_->pts;
        const int result = av_.sendPacket(codec_.get(), packet_.get());
        // A recording of a broadcast starts in the middle of a packet.
        if (info.sampleRateHz > 0) checkPacket(result);
    }

    /// The last packet of a cut file is broken, and all before it is sound.
    void checkPacket(int result) {
        if (result < 0 && input_->hasReachedEnd())
            endsInMidPacket_ = true;
        else
            check(result);
    }

    void check(int result) const {
        if (result >= 0) return;
        std::array<char, AV_ERROR_MAX_STRING_SIZE> reason{};
        av_.describeError(result, reason.data(), reason.size());
        throw InputError(input_->file().path(),
                         fmt::format("it is damaged after {:.1f} s ({})", secondsOf(position_), reason.data()));
    }

    void finish() {
        if (std::exchange(ended_, true)) return;
        gaps_.addWarningsTo(warnings);
        constexpr double slackSeconds = 0.25; // A stated length may count an encoder's delay and padding.
        const bool isShort = secondsOf(position_) + slackSeconds < secondsOf(info.frames);
        const bool isCut = isCutShort(input_->file(), info.container);
        if (isShort && (statesLength_ || isCut))
            warnOfCut(position_, secondsOf(info.frames));
        else if (endsInMidPacket_ || isCut)
            warnOfCut(position_);
    }

    std::unique_ptr<FfmpegInput> input_;
    const FfmpegLibrary& av_;
    AVStream* stream_ = nullptr;
    FfmpegOwned<AVCodecContext> codec_;
    FfmpegOwned<AVPacket> packet_;
    FfmpegOwned<AVFrame> frame_;
    GapFinder gaps_;
    std::int64_t firstPacketTick_ = AV_NOPTS_VALUE, firstTick_ = 0, firstWantedTick_ = INT64_MIN;
    std::size_t used_ = 0; ///< Of the current frame's samples.
    std::size_t position_ = 0, silenceLeft_ = 0, droppedAtStart_ = 0, framesToDrop_ = 0;
    std::size_t playedFrames_ = SIZE_MAX; ///< An edit list ends the audio before the encoder's padding.
    bool statesLength_ = false, endsInMidPacket_ = false, ended_ = false;
};

} // namespace

std::unique_ptr<Decoder> openWithFfmpeg(const FileSection& file, Container container, std::size_t stream) {
    const auto tracks = container == Container::mp4 ? audioTracksIn(file) : std::vector<Mp4AudioTrack>();
    // FFmpeg joins the pieces of a list only to within a packet, and plays audio in the pauses between them.
    const auto hasPieces = [](const Mp4AudioTrack& track) { return track.edits.size() > 1; };
    const EditLists editLists = std::ranges::any_of(tracks, hasPieces) ? EditLists::ignored : EditLists::followed;
    const bool mayHaveTags = container == Container::aac || container == Container::wavPack;
    auto input = FfmpegInput::open(mayHaveTags ? withoutTrailingTags(file) : file, editLists);
    return input ? std::make_unique<FfmpegDecoder>(std::move(input), container, stream, tracks, editLists) : nullptr;
}

} // namespace poise
