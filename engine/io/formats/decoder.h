#pragma once

#include "engine/io/audio_reader.h"
#include "engine/io/formats/chunks.h"
#include "engine/io/formats/mp4_boxes.h"

namespace poise {

/// The interface of the reader of one format. `openAudio` adds the checks and the planar layout that all formats share.
class Decoder {
public:
    virtual ~Decoder() = default;

    /// Writes interleaved frames, at most as many as asked for. Returns zero only at the end.
    virtual std::size_t decode(float* interleaved, std::size_t frames) = 0;

    /// Goes as near to this frame as it quickly can without passing it, and returns where it then is. Nothing has been
    /// decoded yet.
    virtual std::size_t seek(std::size_t frame) = 0;

    /// Asks for these channels alone, counted from 0. False if it goes on giving all.
    virtual bool pick(std::span<const std::size_t> /*channels*/) { return false; }

    AudioInfo info;                    ///< Of the whole stream.
    std::vector<std::string> warnings; ///< Each is about the file, and does not name it.

    double startSeconds = 0.0;     ///< The time of its first frame, on the file's clock.
    double fileStartSeconds = 0.0; ///< That of the first of all the file's streams.

    /// Unless this is empty, the decoder gives all the media, of which only these pieces are to be played.
    std::vector<Mp4Edit> edits;

protected:
    /// One or two channels are mono or stereo, whatever is stated: the LFE file of a split set is still a sound.
    void setLayout(std::size_t channels, std::optional<ChannelLayout> stated);

    double secondsOf(std::size_t frames) const noexcept;

    /// For a file that ends before the length that it states, or that states none and stops in mid-packet.
    void warnOfCut(std::size_t framesRead, std::optional<double> statedSeconds = {});
};

/// The direct reader of little-endian PCM and float WAV, RF64 and W64. Null for every other format.
std::unique_ptr<Decoder> openPcmWav(const FileSection& file, const Chunks& chunks);

/// The origin that a WAV file's comment gives.
Origin originOfWav(const Chunks& chunks);

/// Through libmpg123, as libsndfile stops early in a variable-rate file with no header.
std::unique_ptr<Decoder> openMp3(const FileSection& file);

/// Null if libsndfile does not know the format, with its reason in `refusal`.
std::unique_ptr<Decoder> openWithSndfile(const FileSection& file, const Chunks& chunks, std::string& refusal);

/// Loads FFmpeg's libraries, which takes some 60 ms the first time. Null if they do not know the format either.
std::unique_ptr<Decoder> openWithFfmpeg(const FileSection& file, Container container, std::size_t stream);

} // namespace poise
