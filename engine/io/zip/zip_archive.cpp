#include "engine/io/zip/zip_archive.h"

#include "engine/io/zip/deflate64.h"
#include "engine/io/zip/member_names.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>

namespace poise {
namespace {

namespace fs = std::filesystem;

ZipHandle openZip(const fs::path& path) {
    ZipError error;
    zip_source_t* source = zip_source_file_create(path.c_str(), 0, -1, &error);
    ZipHandle handle(source ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr, zip_discard);
    if (handle) return handle;
    zip_source_free(source);
    throwIfOutOfOpenFiles(&error, path);
    throw InputError(path, fmt::format("it is a damaged or incomplete ZIP file ({})", zip_error_strerror(&error)));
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

zip_stat_t statedOf(zip_t* handle, zip_uint64_t index) {
    zip_stat_t stated{};
    zip_stat_index(handle, index, 0, &stated);
    return stated;
}

PendingFile unpackMember(zip_t* handle, zip_uint64_t index, const fs::path& path) {
    const auto failure = [&](zip_error_t* error) {
        const int code = zip_error_code_zip(error);
        const std::string cause = code == ZIP_ER_NOPASSWD
                                      ? "it needs a password"
                                      : fmt::format("cannot unpack it ({})", zip_error_strerror(error));
        const bool isSound = code == ZIP_ER_NOPASSWD || code == ZIP_ER_COMPNOTSUPP || code == ZIP_ER_ENCRNOTSUPP;
        return InputError(path, isSound ? cause + "; unpack the ZIP file and mix the folder" : cause);
    };
    const zip_stat_t stated = statedOf(handle, index);
    const bool isDeflate64 = stated.comp_method == ZIP_CM_DEFLATE64;
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> member(
        zip_fopen_index(handle, index, isDeflate64 ? ZIP_FL_COMPRESSED : 0), zip_fclose);
    if (!member) throw failure(zip_get_error(handle));
    const auto read = [&](std::span<std::byte> bytes) {
        const zip_int64_t count = zip_fread(member.get(), bytes.data(), bytes.size());
        if (count < 0) throw failure(zip_file_get_error(member.get()));
        return static_cast<std::size_t>(count);
    };

    PendingFile scratch(os::scratchFolder() / "poise-unpacked");
    std::size_t written = 0;
    const auto write = [&](std::span<const std::byte> bytes) {
        if (written + bytes.size() > stated.size)
            throw InputError(path, "it is damaged: it unpacks to more than its stated size");
        scratch.file().writeAt(written, bytes);
        written += bytes.size();
    };
    if (isDeflate64) {
        if (unpackDeflate64(path, read, write) != stated.crc || written != stated.size)
            throw InputError(path, "cannot unpack it (CRC error)");
    } else {
        std::vector<std::byte> bytes(1U << 18U);
        while (const std::size_t count = read(bytes)) write(std::span(bytes).first(count));
    }
    return scratch;
}

class ZipArchive final : public Archive {
public:
    ZipArchive(const fs::path& path, KnownWordCounter knownWordsIn) {
        constexpr zip_uint64_t mostMembers = 10'000;
        ZipHandle handle = openZip(path);
        const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(handle.get(), 0));
        if (count > mostMembers)
            throw InputError(path, fmt::format("it holds {} files, and Poise reads up to {}", count, mostMembers));
        names_ = memberNamesOf(handle.get(), knownWordsIn);
        members_ = std::vector<Member>(count);
        double unpackedBytes = 0.0;
        for (const auto& name : names_.likeliest)
            unpackedBytes += static_cast<double>(statedOf(handle.get(), name.second).size);
        requireLikelyExpansion(path, unpackedBytes);
        idleHandles_.push_back(std::move(handle));
    }

    std::vector<fs::path> names() const override {
        std::vector<fs::path> all;
        for (const auto& name : names_.likeliest) all.push_back(name.first);
        return all;
    }

    std::string doubtAboutNames() const override { return names_.doubt; }

    bool holds(const fs::path& name) const override { return indexOf(name).has_value(); }

    File open(const fs::path& zip, const fs::path& name) override {
        const auto index = indexOf(name);
        if (!index) throw InputError(zip / name, "the ZIP file has no such member");
        Member& member = members_[*index];
        const std::scoped_lock lock(member.mutex);
        if (!member.unpacked) member.unpacked.emplace(unpack(zip, name, *index));
        return member.unpacked->reopen(zip / name);
    }

    std::size_t openFilesToUnpack(std::size_t members) const override {
        const std::size_t wanted = std::min(members, names_.likeliest.size());
        return wanted - std::min<std::size_t>(wanted, unpackedCount_);
    }

private:
    struct Member {
        std::mutex mutex;
        std::optional<PendingFile> unpacked;
    };

    std::optional<zip_uint64_t> indexOf(const fs::path& name) const {
        for (const auto* indices : {&names_.likeliest, &names_.others})
            if (const auto found = indices->find(name); found != indices->end()) return found->second;
        return std::nullopt;
    }

    /// A handle serves one thread at a time, and opening one reads the whole list of members.
    PendingFile unpack(const fs::path& zip, const fs::path& name, zip_uint64_t index) {
        std::unique_lock lock(handlesMutex_);
        if (idleHandles_.empty()) idleHandles_.push_back(openZip(zip));
        ZipHandle handle = std::move(idleHandles_.back());
        idleHandles_.pop_back();
        lock.unlock();
        PendingFile unpacked = unpackMember(handle.get(), index, zip / name);
        ++unpackedCount_;
        lock.lock();
        constexpr std::size_t mostIdleHandles = 2; // Each is an open file.
        if (idleHandles_.size() < mostIdleHandles) idleHandles_.push_back(std::move(handle));
        return unpacked;
    }

    MemberNames names_;
    std::vector<Member> members_; ///< By index.
    std::atomic<std::size_t> unpackedCount_ = 0;
    std::mutex handlesMutex_;
    std::vector<ZipHandle> idleHandles_;
};

} // namespace

std::unique_ptr<Archive> openZipArchive(const fs::path& path, KnownWordCounter knownWordsIn) {
    return std::make_unique<ZipArchive>(path, knownWordsIn);
}

} // namespace poise
