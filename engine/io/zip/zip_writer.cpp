#include "engine/io/zip/zip_writer.h"

#include "engine/io/zip/zip_handle.h"
#include "engine/support/errors.h"

#include <fmt/format.h>

#include <ctime>

namespace poise {
namespace {

/// Lets libzip write to a file that is already open. Left to itself it would put the archive in place at once.
struct ZipSink {
    const File& file;
    const File* original; ///< The archive that it starts from, or null.
    std::size_t readPosition = 0, writePosition = 0;
    std::exception_ptr failure{};
    ZipError error{};

    zip_int64_t obey(void* data, zip_uint64_t length, zip_source_cmd_t command) {
        switch (command) {
        case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_WRITABLE;
        case ZIP_SOURCE_ERROR: return zip_error_to_data(&error, data, length);
        case ZIP_SOURCE_STAT: return describeOriginal(*static_cast<zip_stat_t*>(data));
        case ZIP_SOURCE_OPEN: readPosition = 0; return 0;
        case ZIP_SOURCE_TELL: return static_cast<zip_int64_t>(readPosition);
        case ZIP_SOURCE_TELL_WRITE: return static_cast<zip_int64_t>(writePosition);
        case ZIP_SOURCE_SEEK: return seek(readPosition, *original, data, length);
        case ZIP_SOURCE_SEEK_WRITE: return seek(writePosition, file, data, length);
        case ZIP_SOURCE_READ: {
            const std::size_t count = original->readAt(readPosition, {static_cast<std::byte*>(data), length});
            readPosition += count;
            return static_cast<zip_int64_t>(count);
        }
        case ZIP_SOURCE_WRITE:
            file.writeAt(writePosition, {static_cast<const std::byte*>(data), length});
            writePosition += length;
            return static_cast<zip_int64_t>(length);
        default: return 0;
        }
    }

    zip_int64_t describeOriginal(zip_stat_t& stated) {
        if (original == nullptr) {
            zip_error_set(&error, ZIP_ER_READ, ENOENT);
            return -1;
        }
        stated.size = original->size();
        stated.valid |= ZIP_STAT_SIZE;
        return sizeof stated;
    }

    zip_int64_t seek(std::size_t& position, const File& within, void* request, zip_uint64_t length) {
        const zip_int64_t offset = zip_source_seek_compute_offset(position, within.size(), request, length, &error);
        if (offset < 0) return -1;
        position = static_cast<std::size_t>(offset);
        return 0;
    }

    static zip_int64_t call(void* self, void* data, zip_uint64_t length, zip_source_cmd_t command) noexcept {
        auto& sink = *static_cast<ZipSink*>(self);
        try {
            return sink.obey(data, length, command);
        } catch (...) {
            sink.failure = std::current_exception();
            zip_error_set(&sink.error, ZIP_ER_WRITE, 0);
            return -1;
        }
    }
};

/// It takes the place of any member that has its name.
bool addMember(zip_t* archive, const ZipMember& member) {
    zip_source_t* source = member.file ? zip_source_file(archive, member.file->systemPath().c_str(), 0, -1)
                                       : zip_source_buffer(archive, member.text.data(), member.text.size(), 0);
    const zip_int64_t added =
        source ? zip_file_add(archive, member.name.c_str(), source, ZIP_FL_ENC_UTF_8 | ZIP_FL_OVERWRITE) : -1;
    if (added < 0) {
        zip_source_free(source);
        return false;
    }
    std::tm noon{}; // ZIP holds local time, so this is the same in every zone.
    noon.tm_year = 100;
    noon.tm_mday = 1;
    noon.tm_hour = 12;
    noon.tm_isdst = -1;
    constexpr zip_uint32_t plainFile = 0100644U << 16U;
    constexpr zip_uint32_t quickest = 1;
    const auto index = static_cast<zip_uint64_t>(added);
    return zip_file_set_mtime(archive, index, std::mktime(&noon), 0) == 0 &&
           zip_file_set_external_attributes(archive, index, 0, ZIP_OPSYS_UNIX, plainFile) == 0 &&
           zip_set_file_compression(archive, index, member.file ? ZIP_CM_STORE : ZIP_CM_DEFLATE, quickest) == 0;
}

PendingFile zipFileFrom(const File* original, const std::filesystem::path& path, std::span<const ZipMember> members) {
    PendingFile pending(path);
    ZipSink sink{pending.file(), original};
    ZipError error;
    zip_source_t* target = zip_source_function_create(ZipSink::call, &sink, &error);
    ZipHandle archive(target ? zip_open_from_source(target, ZIP_CREATE, &error) : nullptr, zip_discard);
    const auto fail = [&](zip_error_t* cause) {
        if (sink.failure) std::rethrow_exception(sink.failure);
        throwIfOutOfOpenFiles(cause, path);
        throw InputError(path, fmt::format("cannot write it ({})", zip_error_strerror(cause)));
    };
    if (!archive) {
        zip_source_free(target);
        fail(&error);
    }
    for (const ZipMember& member : members)
        if (!addMember(archive.get(), member)) fail(zip_get_error(archive.get()));
    if (zip_set_archive_comment(archive.get(), nullptr, 0) != 0 || zip_close(archive.get()) != 0)
        fail(zip_get_error(archive.get()));
    std::ignore = archive.release(); // Closing has freed it.
    return pending;
}

} // namespace

PendingFile zipFile(const std::filesystem::path& path, std::span<const ZipMember> members) {
    return zipFileFrom(nullptr, path, members);
}

PendingFile zipFileWith(const std::filesystem::path& path, const File& original, const ZipMember& changed) {
    return zipFileFrom(&original, path, {&changed, 1});
}

} // namespace poise
