#pragma once

#include "engine/support/system.h"

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
}

#include <dlfcn.h>

namespace poise {

/// The functions that Poise needs of FFmpeg. They are found at run time, because linking its libraries would add
/// 60 ms to every start and make them a requirement for users who have only WAV files.
class FfmpegLibrary {
    /// The Python wheel brings a small build of its own, under another name.
    static void* load() {
        void* own = os::loadLibrary("avformat-poise", LIBAVFORMAT_VERSION_MAJOR);
        return own != nullptr ? own : os::loadLibrary("avformat", LIBAVFORMAT_VERSION_MAJOR);
    }

    // These come first, as the members below are initialised through them.
    void* library_ = load();
    bool complete_ = true;

    /// Also searches the libraries that libavformat depends on.
    template <class Function>
    Function* find(const char* name) noexcept {
        void* address = library_ ? ::dlsym(library_, name) : nullptr;
        complete_ = complete_ && address != nullptr;
        return reinterpret_cast<Function*>(address);
    }

    FfmpegLibrary() noexcept {
        if (auto* setLogLevel = find<decltype(av_log_set_level)>("av_log_set_level")) setLogLevel(AV_LOG_QUIET);
    }

public:
    static constexpr const char* package = "libavformat" AV_STRINGIFY(LIBAVFORMAT_VERSION_MAJOR);

    /// Null if the libraries are not installed.
    static const FfmpegLibrary* get() noexcept {
        static const FfmpegLibrary library;
        return library.complete_ ? &library : nullptr;
    }

    decltype(av_dict_set)* setOption = find<decltype(av_dict_set)>("av_dict_set");
    decltype(av_dict_free)* freeOptions = find<decltype(av_dict_free)>("av_dict_free");
    decltype(av_dict_get)* findEntry = find<decltype(av_dict_get)>("av_dict_get");
    decltype(av_malloc)* allocBytes = find<decltype(av_malloc)>("av_malloc");
    decltype(av_free)* freeBytes = find<decltype(av_free)>("av_free");
    decltype(avio_alloc_context)* allocIo = find<decltype(avio_alloc_context)>("avio_alloc_context");
    decltype(avio_context_free)* freeIo = find<decltype(avio_context_free)>("avio_context_free");
    decltype(avformat_alloc_context)* allocInput = find<decltype(avformat_alloc_context)>("avformat_alloc_context");
    decltype(av_strerror)* describeError = find<decltype(av_strerror)>("av_strerror");
    decltype(avformat_open_input)* openInput = find<decltype(avformat_open_input)>("avformat_open_input");
    decltype(avformat_close_input)* closeInput = find<decltype(avformat_close_input)>("avformat_close_input");
    decltype(avformat_find_stream_info)* findStreamInfo =
        find<decltype(avformat_find_stream_info)>("avformat_find_stream_info");
    decltype(av_find_best_stream)* findBestStream = find<decltype(av_find_best_stream)>("av_find_best_stream");
    decltype(av_read_frame)* readPacket = find<decltype(av_read_frame)>("av_read_frame");
    decltype(avcodec_alloc_context3)* allocContext = find<decltype(avcodec_alloc_context3)>("avcodec_alloc_context3");
    decltype(avcodec_free_context)* freeContext = find<decltype(avcodec_free_context)>("avcodec_free_context");
    decltype(avcodec_parameters_to_context)* setParameters =
        find<decltype(avcodec_parameters_to_context)>("avcodec_parameters_to_context");
    decltype(avcodec_open2)* openCodec = find<decltype(avcodec_open2)>("avcodec_open2");
    decltype(avcodec_send_packet)* sendPacket = find<decltype(avcodec_send_packet)>("avcodec_send_packet");
    decltype(avcodec_receive_frame)* receiveFrame = find<decltype(avcodec_receive_frame)>("avcodec_receive_frame");
    decltype(av_packet_alloc)* allocPacket = find<decltype(av_packet_alloc)>("av_packet_alloc");
    decltype(av_packet_unref)* clearPacket = find<decltype(av_packet_unref)>("av_packet_unref");
    decltype(av_packet_free)* freePacket = find<decltype(av_packet_free)>("av_packet_free");
    decltype(av_frame_alloc)* allocFrame = find<decltype(av_frame_alloc)>("av_frame_alloc");
    decltype(av_frame_free)* freeFrame = find<decltype(av_frame_free)>("av_frame_free");
};

} // namespace poise
