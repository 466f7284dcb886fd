#pragma once

#include "engine/io/file.h"
#include "engine/io/origin.h"
#include "engine/io/output_tags.h"
#include "engine/support/errors.h"

#include <sndfile.h>

#include <functional>
#include <memory>
#include <mutex>

namespace poise {

using SndfileHandle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

/// Null on failure, with the reason in `refusal`.
inline SndfileHandle openSndfile(const std::function<SNDFILE*()>& open, std::string& refusal) {
    static std::mutex mutex; // libsndfile keeps the reason in a global.
    const std::scoped_lock lock(mutex);
    SndfileHandle handle(open(), sf_close);
    if (!handle) refusal = sf_strerror(nullptr);
    if (refusal.ends_with('.')) refusal.pop_back();
    return handle;
}

inline SndfileHandle openSndfileToWrite(const File& file, SF_INFO& info, std::string& refusal) {
    // It closes the descriptor when it fails, even if told not to, so it gets one of its own.
    return openSndfile([&] { return sf_open_fd(file.duplicateDescriptor(), SFM_WRITE, &info, SF_TRUE); }, refusal);
}

/// libsndfile drops the errors from writing a header or a last block, but a full disk leaves its mark in `errno`.
inline bool outOfRoom() noexcept {
    return errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
}

inline InputError writeFailure(const std::filesystem::path& path, std::string_view cause) {
    return {path, outOfRoom() ? systemCause("cannot write it") : "cannot write it (" + std::string(cause) + ")"};
}

/// Sets the title, the artist and the comment that marks the origin, before any audio is written.
inline void setSndfileStrings(SNDFILE* handle, const OutputTags& tags, Origin origin,
                              const std::filesystem::path& path) {
    constexpr std::size_t mostBytes = 8000; // libsndfile drops what does not fit in its header, without a word.
    if (std::max(tags.title.size(), tags.artist.size()) > mostBytes)
        throw InputError(path,
                         "its title or artist is longer than " + std::to_string(mostBytes) + " bytes; shorten it");
    if (origin != Origin::elsewhere) sf_set_string(handle, SF_STR_COMMENT, commentFor(origin));
    if (!tags.title.empty()) sf_set_string(handle, SF_STR_TITLE, tags.title.c_str());
    if (!tags.artist.empty()) sf_set_string(handle, SF_STR_ARTIST, tags.artist.c_str());
}

} // namespace poise
