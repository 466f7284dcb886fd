#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/job/balance_job.h"
#include "engine/results/balance_json.h"
#include "engine/session/mixer_state.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

std::string maskersText(const Session& session, const Description& description, std::size_t track) {
    std::vector<std::string> parts;
    for (const Masker& masker : description.study.worstMaskersOf(track))
        parts.push_back(fmt::format("{} {:.0f}% ({}-{} Hz)", session.tracks[masker.track].name, 100.0 * masker.share,
                                    masker.lowHz, masker.highHz));
    return fmt::format("{}", fmt::join(parts, ", "));
}

std::string rangeText(const Description& description, Group group) {
    const auto found = description.outsideUsualRangeLu.find(group);
    if (found == description.outsideUsualRangeLu.end()) return "";
    const double lu = found->second;
    return fmt::format("outside the usual range: {:.1f} LU too {}", std::abs(lu), lu > 0.0 ? "loud" : "quiet");
}

void printTables(const Session& session, const Description& description) {
    using enum Table::Align;
    Table groups({{"Group"}, {"Against mix LU", right}, {""}});
    for (const auto& [group, standing] : description.groups)
        groups.addRow({std::string(groupName(group)), changeText(standing.byModelLu), rangeText(description, group)});
    groups.print();
    fmt::print("\n");

    const MixerState mixer = mixerStateOf(session);
    Table tracks({{"Track"}, {"Role"}, {"Against mix LU", right}, {"Masked LU", right}, {"Mostly by"}, {""}});
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        tracks.addRow({session.tracks[i].name, session.tracks[i].role->name,
                       changeText(description.tracks[i].byModelLu), levelText(description.study.maskedLu[i]),
                       mixer.strips[i].muted ? "(muted)" : maskersText(session, description, i),
                       session.tracks[i].isUncertain() ? "uncertain" : ""});
    tracks.print();
    fmt::print("\nThe mix reads {} {} by {}. Masking is by {}; 10 LU takes away half of a track's loudness.\n",
               levelText(description.mixLoudness), unitName(session.model.info->unit), session.model.info->name,
               session.model.masked().info->name);
}

} // namespace

void runBalance(const BalanceFlags& options, Output output) {
    TerminalJob job(options.song.threads);
    const BalanceRequest request{{options.song.inputs.begin(), options.song.inputs.end()},
                                 parseSongFlags(options.song),
                                 options.saveTemplate,
                                 options.overwrite};
    const auto [session, description] = runBalanceJob(request, job);
    job.finish();
    if (output == Output::json) return printJson(balanceJson(session, description, job.warnings));
    printTables(session, description);
    if (!options.saveTemplate.empty()) fmt::print("Saved the template as {}\n", printable(options.saveTemplate));
}

} // namespace poise::cli
