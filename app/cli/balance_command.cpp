#include "app/cli/options.h"
#include "app/cli/table.h"
#include "app/cli/terminal_job.h"
#include "engine/balance/describe.h"
#include "engine/io/text/json_document.h"
#include "engine/io/text/text_file.h"
#include "engine/session/mixer_state.h"
#include "engine/session/session_file.h"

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
    Table tracks({{"Track"}, {"Role"}, {"Against mix LU", right}, {"Masked LU", right}, {"Mostly by"}});
    for (std::size_t i = 0; i < session.tracks.size(); ++i)
        tracks.addRow({session.tracks[i].name, session.tracks[i].role->name,
                       changeText(description.tracks[i].byModelLu), levelText(description.study.maskedLu[i]),
                       mixer.strips[i].muted ? "(muted)" : maskersText(session, description, i)});
    tracks.print();
    fmt::print("\nThe mix reads {} {} by {}. Masking is by {}; 10 LU takes away half of a track's loudness.\n",
               levelText(description.mixLoudness), unitName(session.model.info->unit), session.model.info->name,
               session.model.masked().info->name);
}

Json toJson(const Session& session, const Description& description, const std::vector<std::string>& warnings) {
    const MixerState mixer = mixerStateOf(session);
    Json tracks = Json::array();
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        Json maskers = Json::array();
        for (const Masker& masker : maskersOf(description.study.masking, i))
            maskers.push_back({{"name", session.tracks[masker.track].name},
                               {"share", jsonLevel(masker.share)},
                               {"low_hz", masker.lowHz},
                               {"high_hz", masker.highHz}});
        const Track& track = session.tracks[i];
        tracks.push_back({{"name", track.name},
                          {"role", track.role->name},
                          {"group", groupName(track.role->group)},
                          {"muted", mixer.strips[i].muted},
                          {"relative_lu", jsonLevel(description.tracks[i].byModelLu)},
                          {"masked_lu", jsonLevel(description.study.maskedLu[i])},
                          {"maskers", maskers}});
    }
    Json groups = Json::array();
    for (const auto& [group, standing] : description.groups)
        groups.push_back({{"name", groupName(group)}, {"relative_lu", jsonLevel(standing.byModelLu)}});
    Json outside = Json::array();
    for (const auto& [group, lu] : description.outsideUsualRangeLu)
        outside.push_back({{"name", groupName(group)}, {"by_lu", jsonLevel(lu)}});
    return {{"model", session.model.info->name},
            {"masking_model", session.model.masked().info->name},
            {"mix", {{"loudness", jsonLevel(description.mixLoudness)}, {"unit", unitName(session.model.info->unit)}}},
            {"groups", groups},
            {"outside_usual_range", outside},
            {"tracks", tracks},
            {"warnings", warnings}};
}

} // namespace

void runBalance(const BalanceFlags& options, Output output) {
    TerminalJob job(options.song.threads);
    const std::vector<std::filesystem::path> inputs(options.song.inputs.begin(), options.song.inputs.end());
    Session session = openWithOptions(inputs, parseSongFlags(options.song), job, {.findsDualMono = false});
    const std::filesystem::path templateFile = options.saveTemplate;
    OutputGuard guard = guardFor(session, inputs, options.overwrite);
    guard.add(templateFile, OutputKind::document);

    const Description description = describe(session, job);
    if (!templateFile.empty())
        guard.commit(textFile(templateFile, templateOf(session, description, templateFile.stem().string())));

    job.finish();
    if (output == Output::json) return printJson(toJson(session, description, withAdvice(job.warnings)));
    printTables(session, description);
    if (!templateFile.empty()) fmt::print("Saved the template as {}\n", printable(options.saveTemplate));
}

} // namespace poise::cli
