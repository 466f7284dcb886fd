#include "engine/balance/masking_sample.h"
#include "engine/export/report/html.h"
#include "engine/export/report/rows.h"
#include "engine/export/report/sections.h"

#include <fmt/format.h>

namespace poise::html {

std::string maskingSection(const MixedSong& song) {
    const MaskingStudy study = MaskingSample(song.session, song.result.song.samples, song.job)
                                   .study(song.session, song.result.travels, song.result.master.gainDb, song.job);
    constexpr double buriedLu = 48.0; // A thirtieth of its loudness is left, and more would tell nothing.
    const Scale scale({&buriedLu, 1});

    std::vector<Row> rows;
    for (std::size_t i = 0; i < study.maskedLu.size(); ++i) {
        const auto lu = song.result.balance[i].silent() ? std::nullopt : study.maskedLu[i];
        std::vector<std::string> names;
        for (const Masker& masker : lu ? study.worstMaskersOf(i) : std::vector<Masker>())
            names.push_back(fmt::format("<bdi>{}</bdi> <span>({})</span>",
                                        escaped(song.session.tracks[masker.track].name), masker.bandText()));
        rows.push_back({lu ? "" : "not heard",
                        scale.stretch("fill", 0.0, lu.value_or(0.0)),
                        {lu ? fmt::format("{:.0f}{}", std::min(*lu, buriedLu), *lu > buriedLu ? "+" : "") : "–"},
                        names.empty() ? "" : fmt::format("by {}", fmt::join(names, " and "))});
    }
    const std::string introduction = fmt::format(
        "How much quieter each track seems among the others than alone, and which cover it most. The figures are a "
        "model's ({}){}, and run high: compare them with each other.",
        song.session.model.masked().info->name,
        song.seconds() > MaskingSample::slices * MaskingSample::sliceSeconds
            ? fmt::format(", from {} moments across the song", MaskingSample::slices)
            : "");
    return section("masking", "Who masks whom", introduction,
                   trackTable(song, std::array<std::string_view, 1>{"LU lost"}, rows));
}

} // namespace poise::html
