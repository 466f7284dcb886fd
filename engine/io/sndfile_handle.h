#pragma once

#include "engine/io/file.h"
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

} // namespace poise
