#include "engine/export/lists.h"

#include "engine/io/text/csv_file.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {

std::string faderSheet(const MixedSong& song) {
    const auto level = [](std::optional<double> lu) { return lu ? fmt::format("{:.2f}", *lu) : ""; };
    std::string sheet = "name,role,group,gain_db,pan,master_gain_db,lowest_gain_db,highest_gain_db,target_lu,achieved_"
                        "lu,channels,start_s,file,right_file,muted,inverted,delay_ms,high_pass_hz\n";
    for (std::size_t i = 0; i < song.session.tracks.size(); ++i) {
        const Track& track = song.session.tracks[i];
        const ChannelStrip& strip = song.mixer.strips[i];
        const FaderTravel& travel = song.result.travels[i];
        const TrackBalance& balance = song.result.balance[i];
        const Processing& processing = track.processing;
        const auto& files = track.source.clips.front().files;
        sheet += fmt::format("{},{},{},{:.2f},{},{:.2f},{:.2f},{:.2f},{},{},{},{:.6f},{},{},{:d},{:d},{:g},{}\n",
                             csvText(plainText(track.name)), track.role->name, groupName(strip.group), travel.meanDb,
                             strip.pan, song.result.master.gainDb, travel.lowestDb, travel.highestDb,
                             level(balance.target.lu), level(balance.achievedLu), song.result.song.tracks[i].channels,
                             track.source.startSeconds(), csvText(plainText(files.front().string())),
                             files.size() == 2 ? csvText(plainText(files.back().string())) : "", strip.muted,
                             processing.alignment.inverted, processing.alignment.delayMs,
                             processing.highPassHz == 0.0 ? "" : fmt::format("{:g}", processing.highPassHz));
    }
    // Without a byte-order mark, Excel takes UTF-8 for the local code page.
    const bool ascii = std::ranges::all_of(sheet, [](unsigned char byte) { return byte < 0x80; });
    return ascii ? sheet : "\xEF\xBB\xBF" + sheet;
}

std::string audacityList(const std::filesystem::path& path, std::span<const std::filesystem::path> stems) {
    std::string list;
    // Audacity takes a relative path from the list's folder, so the two can be moved together.
    for (const auto& stem : stems) list += fmt::format("file \"{}\"\n", pathFrom(folderOf(path), stem).string());
    return list;
}

bool isQuotable(std::string_view text) {
    return quotable(text) == text;
}

std::string quotable(std::string_view text) {
    std::string result;
    for (const char c : plainText(text)) result += c == '"' ? std::string_view("″") : std::string_view(&c, 1);
    return result;
}

} // namespace poise
