#include "engine/io/audio_reader.h"

#include "engine/io/archive.h"
#include "engine/io/decode_once.h"
#include "engine/io/file_reader.h"
#include "engine/io/formats/ogg_links.h"
#include "engine/io/formats/stem_file.h"
#include "engine/io/formats/tags.h"
#include "engine/io/reader_adapters.h"
#include "engine/io/speaker_names.h"
#include "engine/io/timeline.h"
#include "engine/support/checksum.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise {
namespace {

namespace fs = std::filesystem;

bool isCompressed(const AudioInfo& info) {
    using enum Container;
    return info.coding == Coding::lossy || info.container == flac || info.container == mp4 ||
           info.container == matroska || info.container == wavPack;
}

/// A damaged file may give any time.
std::size_t framesOf(double seconds, const AudioInfo& info) {
    return static_cast<std::size_t>(std::llround(std::min(seconds, 1e9) * info.sampleRateHz));
}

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
        if (container_ != Container::vorbis && container_ != Container::opus) {
            auto decoder = decoderOfFile();
            return decoder->edits.empty() ? fromTimeZero(std::move(decoder)) : edited(std::move(decoder));
        }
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
        // A recording may have stopped within the headers of a further link.
        const auto hasNoAudio = [](const OggLink& link) { return link.lastGranule == 0; };
        const bool endsInHeaders = hasNoAudio(links.back()) && !links.back().isClosed;
        for (const OggLink& link : links) {
            if (hasNoAudio(link) && !pieces.empty()) continue;
            const auto open = [opener = *this, link, endsInHeaders] {
                auto decoder = opener.decoderOf(link);
                if (endsInHeaders)
                    decoder->warnings.emplace_back("it ends as a further stream begins, so it may be cut short");
                return opener.readerOf(std::move(decoder), link.bytes.offsetInFile());
            };
            const AudioInfo& info = pieces.emplace_back(PlacedAudio{open()->info(), seconds, open}).info;
            seconds += static_cast<double>(info.frames) / info.sampleRateHz;
        }
        return joined(std::move(pieces));
    }

    std::unique_ptr<AudioReader> edited(std::unique_ptr<Decoder> decoder) const {
        const auto edits = decoder->edits;
        AudioInfo info = readerOf(std::move(decoder), 0)->info();
        std::vector<PlacedAudio> pieces;
        for (const Mp4Edit& edit : edits) {
            const std::size_t first = framesOf(edit.mediaSeconds, info);
            info.frames = framesOf(edit.seconds, info);
            pieces.push_back({info, edit.startSeconds, [opener = *this, first, frames = info.frames] {
                                  return excerptOf(opener.readerOf(opener.decoderOfFile(), 0), first, frames);
                              }});
        }
        return joined(std::move(pieces));
    }

    std::unique_ptr<AudioReader> joined(std::vector<PlacedAudio> pieces) const {
        const PlacedAudio& last = pieces.back();
        requireBearableLength(file_.path(), last.info, framesOf(last.startSeconds, last.info) + last.info.frames);
        return onTimeline(std::move(pieces));
    }

    /// Audio may start after its picture, or after a call began. A clock that starts much later is that of a longer
    /// stream, from which the file was cut.
    std::unique_ptr<AudioReader> fromTimeZero(std::unique_ptr<Decoder> decoder) const {
        constexpr double latestFileStartSeconds = 600.0;
        constexpr double leastStartToTellSeconds = 0.25;
        double seconds = decoder->startSeconds;
        if (decoder->fileStartSeconds > latestFileStartSeconds) {
            decoder->info.stream.omittedSeconds = decoder->fileStartSeconds;
            seconds -= decoder->fileStartSeconds;
            decoder->warnings.push_back(
                fmt::format("its clock starts at {:.0f} s, and the time before that is not taken as part of it",
                            decoder->fileStartSeconds));
        } else if (decoder->fileStartSeconds > leastStartToTellSeconds) {
            decoder->warnings.push_back(
                fmt::format("its audio starts at {:.2f} s on its own clock, so silence is put before it", seconds));
        }
        decoder->info.stream.leadingSeconds = seconds;
        auto reader = readerOf(std::move(decoder), 0);
        const std::size_t delay = framesOf(seconds, reader->info());
        requireBearableLength(file_.path(), reader->info(), delay);
        return delayedBy(delay, std::move(reader));
    }

    /// `piece` tells apart the sections of one file.
    std::unique_ptr<AudioReader> readerOf(std::unique_ptr<Decoder> decoder, std::size_t piece) const {
        AudioInfo& info = decoder->info;
        info.container = container_;
        requireReadable(file_.path(), info, part_);
        if (info.channels() > 2) takeLayoutFromNames(file_.path(), info);
        if (part_.stream == 0 && info.stream.count > 1 && stemNamesIn(file_).empty())
            decoder->warnings.push_back(fmt::format("it has {} audio streams, and only stream {} is read",
                                                    info.stream.count, info.stream.number));
        if (shelf_ && isCompressed(info)) {
            const std::uint64_t key = checksum(fmt::format("{} {} {}", fingerprint_, part_.stream, piece));
            decoder = decodedOnce(std::move(decoder), shelf_, key);
        }
        return fileReader(file_, fingerprint_, std::move(decoder), part_);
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
    const MemoryAudio* audio = caches.inMemory(path);
    auto reader = audio != nullptr ? memoryReader(path, *audio, part)
                                   : FileOpener(openInput(path, caches), part, caches.decodedAudio()).open();
    return withCheckpoint(std::move(reader), caches.checkpoint);
}

} // namespace poise
