#include "engine/io/audio_writer.h"

#include "engine/io/audio_reader.h"
#include "engine/io/id3_tag.h"
#include "engine/io/sndfile_handle.h"
#include "engine/io/speaker_names.h"
#include "engine/support/checksum.h"
#include "engine/support/errors.h"
#include "engine/support/text.h"

#include <fmt/format.h>

#include <cmath>
#include <map>
#include <utility>

namespace poise {
namespace {

constexpr std::size_t writeFrames = 16384;

bool endsIn(const std::filesystem::path& path, std::string_view extension) {
    return asciiLower(path.extension().string()) == extension;
}

int encodingOf(PcmFormat samples) {
    switch (samples) {
    case PcmFormat::int16: return SF_FORMAT_PCM_16;
    case PcmFormat::int24: return SF_FORMAT_PCM_24;
    case PcmFormat::int32: return SF_FORMAT_PCM_32;
    default: return SF_FORMAT_FLOAT;
    }
}

int wavContainerFor(const OutputFormat& format) {
    constexpr std::size_t mostRiffBytes = 0xFFFF0000; // Less than 4 GB, to leave room for the header.
    const bool fits = format.frames * format.channels * bytesPerSample(format.samples) <= mostRiffBytes;
    if (!fits) return SF_FORMAT_RF64;
    return format.speakers.empty() ? SF_FORMAT_WAV : SF_FORMAT_WAVEX;
}

/// libsndfile's names for the bits of a channel mask.
constexpr std::array sndfilePositions{SF_CHANNEL_MAP_LEFT,
                                      SF_CHANNEL_MAP_RIGHT,
                                      SF_CHANNEL_MAP_CENTER,
                                      SF_CHANNEL_MAP_LFE,
                                      SF_CHANNEL_MAP_REAR_LEFT,
                                      SF_CHANNEL_MAP_REAR_RIGHT,
                                      SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
                                      SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
                                      SF_CHANNEL_MAP_REAR_CENTER,
                                      SF_CHANNEL_MAP_SIDE_LEFT,
                                      SF_CHANNEL_MAP_SIDE_RIGHT,
                                      SF_CHANNEL_MAP_TOP_CENTER,
                                      SF_CHANNEL_MAP_TOP_FRONT_LEFT,
                                      SF_CHANNEL_MAP_TOP_FRONT_CENTER,
                                      SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
                                      SF_CHANNEL_MAP_TOP_REAR_LEFT,
                                      SF_CHANNEL_MAP_TOP_REAR_CENTER,
                                      SF_CHANNEL_MAP_TOP_REAR_RIGHT};

/// The numbers of the channels in the order of a mask. Empty if no mask can hold the layout.
std::vector<std::size_t> wavOrderOf(const ChannelLayout& layout) {
    std::map<unsigned, std::size_t> byBit;
    for (std::size_t c = 0; c < layout.size(); ++c)
        if (const auto bit = maskBitOf(layout[c]); !bit || !byBit.emplace(*bit, c).second) return {};
    std::vector<std::size_t> order;
    order.reserve(layout.size());
    for (const auto& entry : byBit) order.push_back(entry.second);
    return order;
}

} // namespace

void checkOutputFormat(const std::filesystem::path& path, PcmFormat samples) {
    if (!endsIn(path, ".wav") && !endsIn(path, ".flac"))
        throw UsageError(fmt::format("{}: end the name in .wav, .flac, .mp3 or .opus", path.string()));
    if (endsIn(path, ".flac") && bytesPerSample(samples) > 3)
        throw UsageError(fmt::format("{}: FLAC holds 16 or 24 bits; write a .wav file for float", path.string()));
}

AudioWriter::AudioWriter(const std::filesystem::path& path, const OutputFormat& format)
    : pending_(path), format_(format), flac_(endsIn(path, ".flac")),
      // Each stem gets its own dither, or the noise would add up in phase when they are summed.
      dither_(format.origin == Origin::poiseStem ? checksum(path.filename().string()) : 0),
      interleaved_(writeFrames * format.channels), packed_(interleaved_.size() * sizeof(float) + pcmPaddingBytes) {
    checkOutputFormat(path, format.samples);
    SF_INFO info{};
    info.samplerate = format.sampleRateHz;
    info.channels = static_cast<int>(format.channels);
    info.format = (flac_ ? SF_FORMAT_FLAC : wavContainerFor(format)) | encodingOf(format.samples);
    std::string refusal;
    errno = 0;
    handle_ = openSndfileToWrite(pending_.file(), info, refusal);
    if (!handle_) fail(refusal);

    if (format.frames == OutputFormat::unknownLength)
        sf_command(handle_.get(), SFC_RF64_AUTO_DOWNGRADE, nullptr, SF_TRUE);
    sf_command(handle_.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE); // It holds the time of day.
    setSndfileStrings(handle_.get(), format.tags, format.origin, path);
    if (!flac_) describeChannels();
    // Some players read a WAV file's tags only from this chunk, and the INFO list has no stated encoding.
    if (!flac_ && format.tags != OutputTags{}) addChunk("id3 ", id3TagOf(format.tags, format.origin));
    sf_command(handle_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0); // Or a FLAC file of no length would have none.
    if (outOfRoom()) fail({});
}

void AudioWriter::describeChannels() {
    std::vector<int> positions;
    for (const Speaker speaker : format_.speakers) positions.push_back(sndfilePositions.at(maskBitOf(speaker).value()));
    const auto bytes = static_cast<int>(positions.size() * sizeof(int));
    if (bytes > 0 && sf_command(handle_.get(), SFC_SET_CHANNEL_MAP_INFO, positions.data(), bytes) != SF_TRUE)
        fail("its channel mask is refused");

    if (format_.channelNames.empty()) return;
    std::string ixml = ixmlNaming(format_.channelNames);
    ixml.resize((ixml.size() + 3) / 4 * 4, ' '); // Or libsndfile would pad it with zeros.
    addChunk("iXML", std::move(ixml));
}

void AudioWriter::addChunk(std::string_view name, std::string body) {
    body.resize((body.size() + 3) / 4 * 4); // libsndfile reads whole words of it.
    SF_CHUNK_INFO chunk{{}, static_cast<unsigned>(name.size()), static_cast<unsigned>(body.size()), body.data()};
    std::ranges::copy(name, chunk.id);
    if (const int result = sf_set_chunk(handle_.get(), &chunk); result != SF_ERR_NO_ERROR)
        fail(sf_error_number(result));
}

void AudioWriter::write(const AudioBlock& block) {
    for (std::size_t done = 0; done < block.frames; done += writeFrames) {
        const std::size_t count = std::min(block.frames - done, writeFrames);
        interleave(block.channels, done, count, interleaved_.data());
        writeInterleaved(std::span(interleaved_).first(count * format_.channels));
    }
}

void AudioWriter::writeInterleaved(std::span<float> samples) {
    if (format_.samples == PcmFormat::int16) {
        // Triangular, one step either way.
        for (float& sample : samples) sample += static_cast<float>((dither_.bipolar() + dither_.bipolar()) * 0x1p-16);
    }

    const std::size_t width = bytesPerSample(format_.samples);
    packPcm(format_.samples, samples, packed_.data());
    bool whole = false;
    errno = 0;
    if (flac_) {
        // Already rounded and clipped, so that WAV and FLAC hold the same samples.
        unpackPcm(format_.samples, packed_.data(), samples);
        packPcm(PcmFormat::int32, samples, packed_.data());
        const auto count = std::ssize(samples);
        whole = sf_write_int(handle_.get(), reinterpret_cast<const int*>(packed_.data()), count) == count;
    } else {
        const auto bytes = static_cast<sf_count_t>(samples.size() * width);
        whole = sf_write_raw(handle_.get(), packed_.data(), bytes) == bytes;
    }
    if (!whole) fail(sf_strerror(handle_.get()));
}

void AudioWriter::publish() {
    errno = 0;
    sf_command(handle_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
    if (outOfRoom()) fail({});
    if (!std::exchange(published_, true)) pending_.commit();
}

PendingFile AudioWriter::finish() && {
    errno = 0;
    const int result = sf_close(handle_.release());
    if (result != SF_ERR_NO_ERROR || outOfRoom()) fail(sf_error_number(result));
    return std::move(pending_);
}

void AudioWriter::fail(std::string_view cause) const {
    throw writeFailure(pending_.file().path(), cause);
}

PendingFile audioFile(const std::filesystem::path& path, AudioReader& reader, PcmFormat samples, Origin origin) {
    const AudioInfo& info = reader.info();
    OutputFormat format{info.sampleRateHz, info.channels(), samples, origin, info.frames};
    AudioBuffer audio(info.channels(), writeFrames);
    std::vector<const float*> ordered(audio.channels().begin(), audio.channels().end());
    const auto order = info.statesLayout ? wavOrderOf(info.layout) : std::vector<std::size_t>();
    for (std::size_t c = 0; c < order.size() && order.size() > 2; ++c) {
        ordered[c] = audio[order[c]];
        format.speakers.push_back(info.layout[order[c]]);
    }
    if (format.speakers.empty() || std::ranges::is_sorted(order))
        format.channelNames = info.isAmbisonic() ? channelNamesOf(info.layout) : info.notes.channelNames;

    AudioWriter writer(path, format);
    while (const std::size_t frames = reader.read(audio.channels(), writeFrames)) writer.write({ordered, frames});
    return std::move(writer).finish();
}

} // namespace poise
