#pragma once

#include "engine/io/file.h"

#include <sndfile.h>

#include <memory>
#include <mutex>

namespace poise {

using SndfileHandle = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

/// Null on failure, with the reason in `refusal`.
inline SndfileHandle openSndfile(const File& file, int mode, SF_INFO& info, std::string& refusal) {
    static std::mutex mutex; // libsndfile keeps the reason in a global.
    const std::scoped_lock lock(mutex);
    // It closes the descriptor when it fails, even if told not to, so it gets one of its own.
    SndfileHandle handle(sf_open_fd(file.duplicateDescriptor(), mode, &info, SF_TRUE), sf_close);
    if (!handle) refusal = sf_strerror(nullptr);
    if (refusal.ends_with('.')) refusal.pop_back();
    return handle;
}

} // namespace poise
