#include "engine/tracks/take_list.h"

#include "engine/io/archive.h"
#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/roles/suggestions.h"
#include "engine/session/live_fields.h"
#include "engine/support/text.h"

namespace poise {
namespace {

constexpr const char* takeFormat = "poise-take";
constexpr int takeVersion = 1;

TakeChannel readTakeChannel(const Field& field) {
    field.allowOnly({"name", "file", "role", "inputs"});
    TakeChannel channel{.name = readTrackName(field), .role = findRole(field["role"].word())};
    if (channel.role == nullptr) field["role"].fail(unknownRole(field["role"].word()));
    channel.inputs = readOneOrPair(field["inputs"], static_cast<std::size_t>(socketLimits.highest));
    channel.file = field["file"].text();
    return channel;
}

} // namespace

std::string takeListText(const TakeList& list) {
    Json channels = Json::array();
    for (const TakeChannel& each : list.channels)
        channels.push_back(
            {{"name", each.name}, {"file", each.file}, {"role", each.role->name}, {"inputs", each.inputs}});
    const Json all{{"format", takeFormat}, {"version", takeVersion}, {"channels", channels}, {"mixes", list.mixes}};
    return all.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::optional<TakeList> takeListIn(const std::filesystem::path& folder, Caches& caches) {
    const std::filesystem::path path = folder / TakeList::fileName;
    if (!inputExists(path, caches)) return std::nullopt;
    const File file = openInput(path, caches);
    const JsonDocument document(decodeText(file.textAt(0, std::min(file.size(), mostTextBytes))), path);
    const Field root = document.root();
    root.expectFormat(takeFormat, takeVersion);
    root.allowOnly({"format", "version", "channels", "mixes"});
    TakeList list;
    for (const Field& channel : root["channels"].items()) list.channels.push_back(readTakeChannel(channel));
    for (const Field& mix : root["mixes"].items()) list.mixes.push_back(mix.text());
    return list;
}

std::string takeFileKey(const std::filesystem::path& file) {
    return foldedText(file.stem().string());
}

} // namespace poise
