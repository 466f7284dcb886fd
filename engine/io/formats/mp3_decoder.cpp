#include "engine/io/formats/bytes.h"
#include "engine/io/formats/decoder.h"
#include "engine/io/formats/tags.h"
#include "engine/support/errors.h"

#include <fmt/format.h>
#include <mpg123.h>

#include <cstring>

namespace poise {
namespace {

class Mp3Decoder final : public Decoder {
public:
    explicit Mp3Decoder(const FileSection& file) : cursor_(file), audio_(withoutTrailingTags(file)) {
        if (!handle_) throw std::bad_alloc();
        mpg123_param(handle_.get(), MPG123_ADD_FLAGS, MPG123_QUIET | MPG123_GAPLESS | MPG123_FORCE_FLOAT, 0.0);
        mpg123_param(handle_.get(), MPG123_REMOVE_FLAGS, MPG123_AUTO_RESAMPLE, 0.0);
        mpg123_replace_reader_handle(handle_.get(), readCursor, seekCursor, nullptr);
        if (mpg123_open_handle(handle_.get(), &cursor_) != MPG123_OK) fail();
        format_ = currentFormat();
        mpg123_param(handle_.get(), MPG123_RESYNC_LIMIT, -1, 0.0); // Padding may be of any length.
        info.sampleRateHz = static_cast<int>(format_.first);
        info.layout = defaultLayout(static_cast<std::size_t>(format_.second));
        info.frames = static_cast<std::size_t>(std::max<off_t>(mpg123_length(handle_.get()), 0));
        info.origin = originOfComment(comment());
        info.coding = Coding::lossy;

        // Without the file's size it cannot guess, and so gives a length only if a header states one.
        mpg123_set_filesize(handle_.get(), -1);
        statesLength_ = mpg123_length(handle_.get()) > 0;
        mpg123_set_filesize(handle_.get(), static_cast<off_t>(file.size()));
    }

    std::size_t seek(std::size_t frame) override {
        constexpr std::size_t runUp = 8192; // A frame draws on the bits of those before it.
        if (frame <= runUp) return 0;
        ended_ = mpg123_seek(handle_.get(), static_cast<off_t>(frame - runUp), SEEK_SET) < 0;
        return decoded_ = ended_ ? frame : frame - runUp;
    }

    std::size_t decode(float* interleaved, std::size_t frames) override {
        while (samples_.empty() && !ended_) nextFrame();
        const auto samples = samples_.first(std::min(samples_.size(), frames * info.channels()));
        std::ranges::copy(samples, interleaved);
        samples_ = samples_.subspan(samples.size());
        decoded_ += samples.size() / info.channels();
        return samples.size() / info.channels();
    }

private:
    using Format = std::pair<long, int>; ///< Sample rate and channels.

    static ssize_t readCursor(void* cursor, void* bytes, std::size_t count) {
        return static_cast<ssize_t>(static_cast<FileCursor*>(cursor)->read(bytes, count));
    }

    static off_t seekCursor(void* cursor, off_t offset, int from) {
        return static_cast<FileCursor*>(cursor)->seek(offset, from);
    }

    void nextFrame() {
        unsigned char* bytes = nullptr;
        std::size_t count = 0;
        const int result = mpg123_decode_frame(handle_.get(), nullptr, &bytes, &count);
        cursor_.throwAnyFailure();
        if (result == MPG123_NEW_FORMAT) {
            formatDiffers_ = currentFormat() != format_;
            return;
        }
        if (result == MPG123_ERR && !cursor_.atEnd()) fail();
        const auto at = static_cast<std::size_t>(mpg123_framepos(handle_.get()));
        if (result != MPG123_OK || at >= audio_.size()) return finish();

        mpg123_frameinfo frame{};
        mpg123_info(handle_.get(), &frame);
        const std::size_t end = at + static_cast<std::size_t>(frame.framesize);
        if (frameEnd_ != 0 && at > frameEnd_) {
            if (!areLikeHeaders(at, end)) return; // A picture or padding that looks like a frame by chance.
            noteSkip(at);
        }
        if (formatDiffers_)
            throw InputError(audio_.path(), "its sample rate or channel count changes part of the way through");
        std::tie(frameStart_, frameEnd_) = std::tie(at, end);
        samples_ = {reinterpret_cast<const float*>(bytes), count / sizeof(float)};
    }

    /// In their sync word, version, layer and sample rate.
    bool areLikeHeaders(std::size_t first, std::size_t second) const {
        const auto fixedBits = [this](std::size_t at) { return bigEndianAt(audio_.textAt(at, 3), 0, 3) & 0xFFFE0CU; };
        return fixedBits(first) == fixedBits(second);
    }

    /// Files that were joined end to end have tags between them.
    void noteSkip(std::size_t nextFrameAt) {
        constexpr std::size_t shortestFrameBytes = 24;
        if (!warnings.empty() || nextFrameAt - frameEnd_ < shortestFrameBytes ||
            startsAsTag(audio_.textAt(frameEnd_, 8)))
            return;
        warnings.push_back(
            fmt::format("it is damaged near {:.1f} s, so what follows may be early", secondsOf(decoded_)));
    }

    void finish() {
        constexpr std::size_t slackFrames = 2 * std::size_t{1152}; // Encoders differ in whether the header counts.
        ended_ = true;
        if (statesLength_ && decoded_ + slackFrames < info.frames)
            warnOfCut(decoded_, secondsOf(info.frames));
        else if (!statesLength_ && frameEnd_ != 0 && areLikeHeaders(frameStart_, frameEnd_))
            warnOfCut(decoded_);
    }

    Format currentFormat() const {
        Format format;
        int encoding = 0;
        if (mpg123_getformat(handle_.get(), &format.first, &format.second, &encoding) != MPG123_OK) fail();
        if (encoding != MPG123_ENC_FLOAT_32) throw InputError(audio_.path(), "this libmpg123 cannot decode to floats");
        return format;
    }

    std::string comment() const {
        mpg123_id3v1* old = nullptr;
        mpg123_id3v2* tag = nullptr;
        mpg123_id3(handle_.get(), &old, &tag);
        if (tag && tag->comment && tag->comment->p) return tag->comment->p;
        return old ? std::string(old->comment, ::strnlen(old->comment, sizeof old->comment)) : "";
    }

    [[noreturn]] void fail() const {
        cursor_.throwAnyFailure();
        const bool explained = mpg123_errcode(handle_.get()) != MPG123_OK;
        throw InputError(audio_.path(), fmt::format("it is a damaged MP3 ({})",
                                                    explained ? mpg123_strerror(handle_.get()) : "no audio frames"));
    }

    FileCursor cursor_;
    FileSection audio_;
    std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)> handle_{mpg123_new(nullptr, nullptr), mpg123_delete};
    Format format_;
    std::span<const float> samples_; ///< What is left of the last frame.
    std::size_t decoded_ = 0;
    std::size_t frameStart_ = 0, frameEnd_ = 0; ///< In bytes.
    bool statesLength_ = false, formatDiffers_ = false, ended_ = false;
};

} // namespace

std::unique_ptr<Decoder> openMp3(const FileSection& file) {
    return std::make_unique<Mp3Decoder>(file);
}

} // namespace poise
