#include "engine/io/zip/zip_archive.h"

#include "engine/io/zip/zip_handle.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <mutex>
#include <optional>

namespace poise {
namespace {

namespace fs = std::filesystem;

ZipHandle openZip(const fs::path& path) {
    ZipError error;
    int code = 0;
    ZipHandle handle(zip_open(path.c_str(), ZIP_RDONLY, &code), zip_discard);
    if (handle) return handle;
    zip_error_init_with_code(&error, code);
    throw InputError(path, fmt::format("it is a damaged or incomplete ZIP file ({})", zip_error_strerror(&error)));
}

/// Some Windows programs write backslashes. Nothing may lead out of the archive.
fs::path memberPath(std::string stored) {
    std::ranges::replace(stored, '\\', '/');
    fs::path clean;
    for (const fs::path& part : fs::path(stored).relative_path())
        if (part != ".." && part != ".") clean /= part;
    return clean;
}

/// A silent track packs a thousand to one, but no song does as a whole.
void requireLikelyExpansion(const fs::path& zip, double unpackedBytes) {
    constexpr double alwaysAllowedBytes = 1e9;
    constexpr double mostRatio = 100.0;
    const double ratio = unpackedBytes / static_cast<double>(File(zip).size());
    if (unpackedBytes > alwaysAllowedBytes && ratio > mostRatio)
        throw InputError(zip, fmt::format("it would unpack to {:.1f} GB, more than {} times its size; if you trust it, "
                                          "unpack it and name the folder",
                                          unpackedBytes / 1e9, mostRatio));
}

class ZipArchive final : public Archive {
public:
    explicit ZipArchive(const fs::path& path) {
        constexpr zip_uint64_t mostMembers = 10'000;
        ZipHandle handle = openZip(path);
        const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(handle.get(), 0));
        if (count > mostMembers)
            throw InputError(path, fmt::format("it holds {} files, and Poise reads up to {}", count, mostMembers));
        std::map<fs::path, int> repeats;
        double unpackedBytes = 0.0;
        for (zip_uint64_t index = 0; index < count; ++index) {
            zip_stat_t stated{};
            if (zip_stat_index(handle.get(), index, ZIP_FL_ENC_GUESS, &stated) != 0 || stated.name == nullptr) continue;
            const fs::path first = memberPath(stated.name);
            if (!first.has_filename()) continue;
            fs::path name = first;
            while (members_.contains(name))
                name.replace_filename(
                    fmt::format("{} ({}){}", first.stem().string(), ++repeats[first] + 1, first.extension().string()));
            members_[name].index = index;
            members_[name].bytes = stated.size;
            unpackedBytes += static_cast<double>(stated.size);
        }
        requireLikelyExpansion(path, unpackedBytes);
        idleHandles_.push_back(std::move(handle));
    }

    std::vector<fs::path> names() const override {
        std::vector<fs::path> all;
        for (const auto& member : members_) all.push_back(member.first);
        return all;
    }

    bool holds(const fs::path& name) const override { return members_.contains(name); }

    File open(const fs::path& zip, const fs::path& name) override {
        if (!holds(name)) throw InputError(zip / name, "the ZIP file has no such member");
        Member& member = members_.at(name);
        const std::scoped_lock lock(member.mutex);
        if (!member.unpacked) member.unpacked.emplace(unpack(zip, name, member));
        return member.unpacked->reopen(zip / name);
    }

private:
    struct Member {
        zip_uint64_t index = 0, bytes = 0;
        std::mutex mutex;
        std::optional<PendingFile> unpacked;
    };

    /// A handle serves one thread at a time, and opening one reads the whole list of members.
    PendingFile unpack(const fs::path& zip, const fs::path& name, const Member& member) {
        std::unique_lock lock(handlesMutex_);
        if (idleHandles_.empty()) idleHandles_.push_back(openZip(zip));
        ZipHandle handle = std::move(idleHandles_.back());
        idleHandles_.pop_back();
        lock.unlock();
        PendingFile unpacked = unpackWith(handle.get(), zip / name, member);
        lock.lock();
        idleHandles_.push_back(std::move(handle));
        return unpacked;
    }

    static PendingFile unpackWith(zip_t* handle, const fs::path& path, const Member& member) {
        const auto failure = [&](zip_error_t* error) {
            const bool locked = zip_error_code_zip(error) == ZIP_ER_NOPASSWD;
            return InputError(path, locked ? "it needs a password; unpack the ZIP file and mix the folder"
                                           : fmt::format("cannot unpack it ({})", zip_error_strerror(error)));
        };
        const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> packed(zip_fopen_index(handle, member.index, 0),
                                                                        zip_fclose);
        if (!packed) throw failure(zip_get_error(handle));

        PendingFile scratch(os::scratchFolder() / "poise-unpacked");
        std::vector<std::byte> bytes(1U << 18U);
        for (std::size_t written = 0;;) {
            const zip_int64_t count = zip_fread(packed.get(), bytes.data(), bytes.size());
            if (count < 0) throw failure(zip_file_get_error(packed.get()));
            if (count == 0) return scratch;
            scratch.file().writeAt(written, std::span(bytes).first(static_cast<std::size_t>(count)));
            written += static_cast<std::size_t>(count);
            if (written > member.bytes)
                throw InputError(path, "it is damaged: it unpacks to more than its stated size");
        }
    }

    std::map<fs::path, Member> members_;
    std::mutex handlesMutex_;
    std::vector<ZipHandle> idleHandles_;
};

} // namespace

std::unique_ptr<Archive> openZipArchive(const fs::path& path) {
    return std::make_unique<ZipArchive>(path);
}

} // namespace poise
