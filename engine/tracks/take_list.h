#pragma once

#include "engine/io/caches.h"
#include "engine/session/session.h"

/// A take is a folder in which a show has recorded its inputs. docs/recording.md describes it.
namespace poise {

struct TakeChannel {
    std::string name;
    const Role* role = nullptr;
    Sockets inputs{};
    std::string file{}; ///< Within the take's folder.

    bool operator==(const TakeChannel&) const = default;
};

/// What the names of a take's files cannot say.
struct TakeList {
    static constexpr const char* fileName = "poise-take.json";

    std::vector<TakeChannel> channels{};
    std::vector<std::string> mixes{}; ///< The files of the main mix, and of the stream if there is one.

    bool operator==(const TakeList&) const = default;
};

std::string takeListText(const TakeList& list);

/// Empty if the folder, which may be within a ZIP file, is no take.
std::optional<TakeList> takeListIn(const std::filesystem::path& folder, Caches& caches);

/// Equal for a listed file and one that has since been made into FLAC, or whose name another system codes otherwise.
std::string takeFileKey(const std::filesystem::path& file);

} // namespace poise
