#include "engine/io/audio_reader.h"

#include "engine/io/archive.h"
#include "engine/io/decode_once.h"
#include "engine/io/formats/ogg_links.h"
#include "engine/io/formats/stem_file.h"
#include "engine/io/formats/tags.h"
#include "engine/io/pcm.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/speaker_names.h"
#include "engine/io/timeline.h"
#include "engine/support/checksum.h"
#include "models/loudness_model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t mostChannels = 256;
constexpr std::size_t mostHours = 24;

void requireBearableLength(const fs::path& path, const AudioInfo& info, std::size_t frames) {
    if (frames > mostHours * 3600 * static_cast<std::size_t>(info.sampleRateHz))
        throw InputError(path, fmt::format("it is longer than the {} hours that Poise reads; split it", mostHours));
}

bool isCompressed(const AudioInfo& info) {
    using enum Container;
    return info.coding == Coding::lossy || info.container == flac || info.container == mp4 ||
           info.container == matroska || info.container == wavPack;
}

class FileReader final : public AudioReader {
public:
    FileReader(FileSection file, std::uint64_t fingerprint, std::unique_ptr<Decoder> decoder, const FilePart& part)
        : AudioReader(part.channels.empty() ? decoder->info
                                            : decoder->info.withLayout(defaultLayout(part.channels.size()))),
          file_(std::move(file)), fingerprint_(fingerprint), decoder_(std::move(decoder)) {
        for (const std::size_t number : part.channels) picks_.push_back(number - 1);
        if (!picks_.empty() && decoder_->pick(picks_)) picks_.clear();
    }

    std::size_t read(std::span<float* const> channels, std::size_t frames) override {
        // One buffer for each thread, not for each file, so that it stays in the cache.
        thread_local std::vector<float> interleaved(64 * mostChannels);
        const std::size_t width = picks_.empty() ? channels.size() : decoder_->info.channels();
        const bool direct = width == 1 && picks_.empty();

        std::size_t done = 0;
        while (done < frames && !ended_) {
            float* samples = direct ? channels[0] + done : interleaved.data();
            const std::size_t count = decode(samples, std::min(frames - done, interleaved.size() / width));
            if (info().coding != Coding::integer) silenced_ += silenceNonFinite({samples, count * width});
            if (!direct && picks_.empty()) deinterleave(samples, count, channels, done);
            for (std::size_t c = 0; c < picks_.size(); ++c)
                for (std::size_t i = 0; i < count; ++i) channels[c][done + i] = samples[i * width + picks_[c]];
            done += count;
            ended_ = count == 0;
        }
        requireBearableLength(file_.path(), info(), framesRead_ += done);
        // Asking after every block would take a tenth as long as reading it.
        constexpr std::size_t framesBetweenChecks = 1U << 16U;
        if (done > 0 && (ended_ || framesRead_ >= info().frames || framesRead_ % framesBetweenChecks < done))
            requireUnchanged();
        return done;
    }

    void startAt(std::size_t frame) override {
        framesRead_ = decoder_->seek(frame);
        skipFrames(*this, frame - std::min(frame, framesRead_));
    }

    std::vector<std::string> warnings() const override {
        auto all = decoder_->warnings;
        if (silenced_ > 0)
            all.push_back(fmt::format("samples that are NaN or infinite were read as silence ({})", silenced_));
        for (auto& warning : all) warning = fmt::format("{}: {}", file_.path().string(), warning);
        return all;
    }

private:
    /// A file that is being rewritten would otherwise be called damaged.
    std::size_t decode(float* interleaved, std::size_t frames) try {
        return decoder_->decode(interleaved, frames);
    } catch (const InputError&) {
        requireUnchanged();
        throw;
    }

    void requireUnchanged() const {
        if (file_.file().fingerprint() != fingerprint_) throw ChangedFile(file_.path());
    }

    FileSection file_;
    std::uint64_t fingerprint_;
    std::unique_ptr<Decoder> decoder_;
    std::vector<std::size_t> picks_; ///< Those that the decoder leaves to this.
    std::size_t framesRead_ = 0, silenced_ = 0;
    bool ended_ = false;
};

/// What the names of the file and of its channels say, where its header says nothing or too little.
void takeLayoutFromNames(const fs::path& path, AudioInfo& info) {
    const auto& names = info.notes.channelNames;
    const auto order = static_cast<std::size_t>(std::sqrt(info.channels()));
    auto layout = layoutNamed(names);
    // A sound field is often saved as quad, for want of a way to say what it is.
    if (const auto format = ambisonicsInName(path);
        format && names.empty() && order * order == info.channels() && !info.isAmbisonic())
        layout = ambisonicLayout(*format, info.channels());
    if (!layout || (info.statesLayout && !isAmbisonic(layout->front()))) return;
    info.layout = *std::move(layout);
    info.statesLayout = true;
}

/// Opens the audio of one file.
class FileOpener {
public:
    FileOpener(File file, FilePart part, std::shared_ptr<AudioShelf> shelf)
        : fingerprint_(file.fingerprint()), container_(containerOf(file)), file_(std::move(file)),
          part_(std::move(part)), shelf_(std::move(shelf)) {}

    std::unique_ptr<AudioReader> open() const {
        if (file_.size() == 0) throw InputError(file_.path(), "the file is empty");
        if (container_ == Container::zip) throw InputError(file_.path(), "it is a ZIP file, not audio");
        if (container_ != Container::vorbis && container_ != Container::opus) return fromTimeZero(decoderOfFile());
        const auto links = oggLinksIn(withoutLeadingTags(file_));
        if (links.empty()) throw unreadable({});
        return links.size() == 1 ? fromTimeZero(decoderOf(links.front())) : chained(links);
    }

private:
    InputError unreadable(const std::string& refusal) const {
        if (container_ == Container::unknown)
            return {file_.path(), "it is not audio in a format that Poise reads; if it is audio, convert it to WAV"};
        return {file_.path(), fmt::format("it is cut short or damaged before its audio begins{}",
                                          refusal.empty() ? "" : " (" + refusal + ")")};
    }

    std::unique_ptr<Decoder> decoderOfFile() const {
        const bool onlyFfmpeg = container_ == Container::mp4 || container_ == Container::matroska || part_.stream > 1;
        if (container_ == Container::mp3 && !onlyFfmpeg) return openMp3(file_);
        const FileSection untagged = withoutLeadingTags(file_);
        Chunks chunks = findChunks(untagged, container_);
        const FileSection file = withoutRepeatedHeaders(untagged, chunks);
        if (file.size() != untagged.size()) chunks = findChunks(file, container_);
        std::string refusal;
        auto decoder = onlyFfmpeg ? nullptr : openPcmWav(file, chunks);
        if (!decoder && !onlyFfmpeg) decoder = openWithSndfile(file, chunks, refusal);
        if (!decoder) decoder = openWithFfmpeg(file, container_, part_.stream);
        if (!decoder) throw unreadable(refusal);

        AudioInfo& info = decoder->info;
        info.notes = readRecorderNotes(chunks, info.channels(), info.sampleRateHz);
        std::ranges::move(chunks.warnings(static_cast<double>(info.frames) / std::max(info.sampleRateHz, 1)),
                          std::back_inserter(decoder->warnings));
        return decoder;
    }

    std::unique_ptr<Decoder> decoderOf(const OggLink& link) const {
        auto decoder = openOggLink(link, part_.stream);
        if (!decoder) throw unreadable({});
        return decoder;
    }

    /// The links follow one another, whatever their own clocks say.
    std::unique_ptr<AudioReader> chained(std::span<const OggLink> links) const {
        std::vector<PlacedAudio> pieces;
        double seconds = 0.0;
        for (const OggLink& link : links) {
            if (link.lastGranule == 0 && !pieces.empty()) continue; // Only its headers were recorded.
            const auto open = [opener = *this, link] {
                return opener.readerOf(opener.decoderOf(link), link.bytes.offsetInFile());
            };
            const AudioInfo& info = pieces.emplace_back(PlacedAudio{open()->info(), seconds, open}).info;
            seconds += static_cast<double>(info.frames) / info.sampleRateHz;
        }
        auto chain = onTimeline(std::move(pieces));
        requireBearableLength(file_.path(), chain->info(), chain->info().frames);
        return chain;
    }

    /// Audio may start after its picture, or after a call began. A clock that starts much later is that of a longer
    /// stream, from which the file was cut.
    std::unique_ptr<AudioReader> fromTimeZero(std::unique_ptr<Decoder> decoder) const {
        constexpr double latestFileStartSeconds = 600.0;
        constexpr double leastStartToTellSeconds = 0.25;
        double seconds = decoder->startSeconds;
        if (decoder->fileStartSeconds > latestFileStartSeconds) {
            seconds -= decoder->info.stream.omittedSeconds = decoder->fileStartSeconds;
            decoder->warnings.push_back(
                fmt::format("its clock starts at {:.0f} s, and the time before that is not taken as part of it",
                            decoder->fileStartSeconds));
        } else if (decoder->fileStartSeconds > leastStartToTellSeconds) {
            decoder->warnings.push_back(
                fmt::format("its audio starts at {:.2f} s on its own clock, so silence is put before it", seconds));
        }
        decoder->info.stream.leadingSeconds = seconds;
        auto reader = readerOf(std::move(decoder), 0);
        const auto delay = static_cast<std::size_t>(std::llround(std::min(seconds, 1e9) * reader->info().sampleRateHz));
        requireBearableLength(file_.path(), reader->info(), delay);
        return delayedBy(delay, std::move(reader));
    }

    /// `piece` tells apart the sections of one file.
    std::unique_ptr<AudioReader> readerOf(std::unique_ptr<Decoder> decoder, std::size_t piece) const {
        AudioInfo& info = decoder->info;
        info.container = container_;
        requireReadable(info);
        if (info.channels() > 2) takeLayoutFromNames(file_.path(), info);
        if (part_.stream == 0 && info.stream.count > 1 && stemNamesIn(file_).empty())
            decoder->warnings.push_back(fmt::format("it has {} audio streams, and only stream {} is read",
                                                    info.stream.count, info.stream.number));
        if (shelf_ && isCompressed(info)) {
            const std::uint64_t key = checksum(fmt::format("{} {} {}", fingerprint_, part_.stream, piece));
            decoder = decodedOnce(std::move(decoder), shelf_, key);
        }
        return std::make_unique<FileReader>(file_, fingerprint_, std::move(decoder), part_);
    }

    void requireReadable(const AudioInfo& info) const {
        const fs::path& path = file_.path();
        if (info.sampleRateHz < ModelSetup::lowestRateHz || info.sampleRateHz > ModelSetup::highestRateHz)
            throw InputError(path, fmt::format("its sample rate is {} Hz; Poise reads {} to {} Hz", info.sampleRateHz,
                                               ModelSetup::lowestRateHz, ModelSetup::highestRateHz));
        if (info.channels() == 0 || info.channels() > mostChannels)
            throw InputError(path,
                             fmt::format("it has {} channels; Poise reads 1 to {}", info.channels(), mostChannels));
        for (const std::size_t number : part_.channels)
            if (number < 1 || number > info.channels())
                throw InputError(path, fmt::format("it has no channel {}, only {}", number, info.channels()));
        if (info.exactLength) requireBearableLength(path, info, info.frames);
    }

    std::uint64_t fingerprint_;
    Container container_;
    FileSection file_;
    FilePart part_;
    std::shared_ptr<AudioShelf> shelf_;
};

} // namespace

AudioInfo AudioInfo::withLayout(ChannelLayout other) const {
    AudioInfo changed = *this;
    changed.layout = std::move(other);
    changed.notes.channelNames.clear();
    return changed;
}

void AudioReader::startAt(std::size_t frame) {
    skipFrames(*this, frame);
}

std::unique_ptr<AudioReader> openAudio(const File& file, const FilePart& part) {
    return FileOpener(file, part, nullptr).open();
}

std::unique_ptr<AudioReader> openAudio(const fs::path& path, Caches& caches, const FilePart& part) {
    return FileOpener(openInput(path, caches), part, caches.decodedAudio()).open();
}

} // namespace poise
