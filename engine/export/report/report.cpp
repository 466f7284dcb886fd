#include "engine/export/report/report.h"

#include "engine/export/report/html.h"
#include "engine/export/report/sections.h"
#include "engine/support/assets.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

std::string_view modeInWords(MixMode mode) {
    if (mode == MixMode::fixed) return "fixed faders";
    return mode == MixMode::ride ? "ridden faders" : "gain shared among talkers";
}

std::string pageHeader(const MixedSong& song) {
    const Master& master = song.result.master;
    return html::header("Rough mix", song.title,
                        {{"Tracks", std::to_string(song.session.tracks.size())},
                         {"Length", html::clockTime(song.seconds())},
                         {"Loudness", html::signedNumber(master.integratedLufs), "LUFS"},
                         {"Peak", html::signedNumber(master.truePeakDbtp), "dBTP"}});
}

/// The page is for sending on, so it does not tell where the song is kept.
std::string withoutFolders(std::string warning, const Session& session) {
    std::filesystem::path shared = session.files().front().parent_path();
    for (const auto& file : session.files())
        while (shared.has_relative_path() && !file.string().starts_with((shared / "").string()))
            shared = shared.parent_path();
    const std::string prefix = (shared / "").string();
    if (!shared.has_relative_path()) return warning;
    for (std::size_t at = 0; (at = warning.find(prefix, at)) != std::string::npos;) warning.erase(at, prefix.size());
    return warning;
}

std::string warningSection(const MixedSong& song) {
    std::string items;
    for (const Warning& warning : song.job.warnings)
        items += fmt::format("<li>{}</li>\n", html::escaped(withoutFolders(warning.text, song.session)));
    if (items.empty())
        return html::section("warnings", "Warnings",
                             "None: no clipping, dead sides, duplicates or the like were found.", "");
    return html::section("warnings", "Warnings", "Worth a look before the next mix.", "<ul>\n" + items + "</ul>\n");
}

} // namespace

std::string reportPage(const MixedSong& song) {
    const std::string body = pageHeader(song) + html::playerSection(song) + warningSection(song) +
                             html::faderSection(song) + html::finishSection(song) + html::targetSection(song) +
                             html::hintSection(song) + html::timelineSection(song) + html::maskingSection(song);
    const std::string footer = fmt::format("{} template, {} model, {}.", html::escaped(song.session.mixTemplate.name),
                                           song.session.model.info->name, modeInWords(song.session.mode));
    return html::page(std::string(song.title) + " – rough mix", body, footer, asset("report/player.js"));
}

} // namespace poise
