#include "engine/balance/gains.h"
#include "engine/export/report/html.h"
#include "engine/export/report/rows.h"
#include "engine/export/report/sections.h"
#include "engine/render/finish_text.h"
#include "engine/session/panning.h"

#include <fmt/format.h>

namespace poise::html {
namespace {

std::string roleInWords(const Track& track) {
    std::string words = track.role->name;
    std::ranges::replace(words, '_', ' ');
    if (track.isUncertain()) words += " (uncertain)";
    if (track.muted) return words + " (muted)";
    return track.roleIsGuess ? words + " (a guess)" : words;
}

std::string_view remarkOn(const TrackBalance& balance) {
    if (balance.silent()) return "silent";
    if (!balance.targetMet) return "out of reach";
    if (balance.target.isReturn) return "effect return";
    return balance.target.heldBackForBleed ? "mostly bleed" : "";
}

} // namespace

std::string faderSection(const MixedSong& song) {
    const MixResult& result = song.result;
    const auto originalDb = [&song, offsetDb = gainToProjectLevelDb(song.session, result.song)](std::size_t i) {
        return song.session.tracks[i].originalGainDb() - offsetDb;
    };
    std::vector<double> gainsDb;
    for (std::size_t i = 0; i < result.travels.size(); ++i)
        if (!result.balance[i].silent())
            gainsDb.insert(gainsDb.end(), {result.travels[i].lowestDb, result.travels[i].highestDb, originalDb(i)});
    const Scale scale(gainsDb);

    std::vector<Row> rows;
    for (std::size_t i = 0; i < result.travels.size(); ++i) {
        const Track& track = song.session.tracks[i];
        const double pan = song.mixer.strips[i].pan;
        const FaderTravel& travel = result.travels[i];
        rows.push_back({roleInWords(track),
                        scale.mark("zero", originalDb(i)) + scale.stretch("travel", travel.lowestDb, travel.highestDb) +
                            scale.mark("cap", travel.meanDb),
                        {signedNumber(travel.meanDb), pan == 0.0 ? "C" : panText(pan)}});
    }
    const std::string introduction =
        fmt::format("How far each track was turned up or down. The thin line is {}{}. The master adds {} dB to all.",
                    song.session.project ? "where the project had it" : "0 dB",
                    song.session.mode != MixMode::fixed ? ", and the band shows how far the fader rode" : "",
                    signedNumber(result.master.gainDb));
    return section("faders", "Faders", introduction,
                   trackTable(song, std::array<std::string_view, 2>{"dB", "Pan"}, rows));
}

std::string finishSection(const MixedSong& song) {
    std::vector<std::string> lines;
    if (const auto& limiting = song.result.master.limiting) lines.push_back(limiterText(*limiting));
    for (const Track& track : song.session.tracks) {
        std::string steps = alignmentText(track.processing.alignment);
        if (track.processing.highPassHz != 0.0)
            steps += fmt::format("{}high-pass at {:g} Hz", steps.empty() ? "" : ", ", track.processing.highPassHz);
        if (!steps.empty()) lines.push_back(fmt::format("{}: {}.", track.name, steps));
    }
    return lines.empty() ? ""
                         : section("finishing", "Finishing", "What was done besides setting faders.", notes(lines));
}

std::string targetSection(const MixedSong& song) {
    std::vector<double> levelsLu;
    for (const TrackBalance& balance : song.result.balance)
        for (const auto lu : {balance.target.lu, balance.achievedLu})
            if (lu) levelsLu.insert(levelsLu.end(), {*lu - 3.0, *lu}); // The quietest bar still has a length.
    const Scale scale(levelsLu);

    std::vector<Row> rows;
    for (const TrackBalance& balance : song.result.balance) {
        std::string bar = balance.achievedLu ? scale.stretch("fill", -HUGE_VAL, *balance.achievedLu) : "";
        if (balance.target.lu) bar += scale.mark("aim", *balance.target.lu);
        rows.push_back(
            {std::string(remarkOn(balance)), bar, {signedNumber(balance.target.lu), signedNumber(balance.achievedLu)}});
    }
    return section("targets", "Target and achieved",
                   "How loud each track is while it plays, in LU. The mark is its target; the bar is what it got. 10 "
                   "LU more sounds about twice as loud.",
                   trackTable(song, std::array<std::string_view, 2>{"Target", "Got"}, rows));
}

std::string hintSection(const MixedSong& song) {
    std::vector<std::string> lines;
    for (std::size_t i = 0; i < song.session.tracks.size(); ++i) {
        const auto evenness = song.result.evennessOf(i);
        for (const Hint hint : hintsFrom(evenness))
            lines.push_back(fmt::format("{} wants {}: {}.", song.session.tracks[i].name, hints.nameOf(hint),
                                        reasonFor(hint, *evenness)));
    }
    return section("hints", "Worth trying",
                   lines.empty()
                       ? "Nothing: no track was found to be uneven."
                       : "From how each track's loudness varied as it came. It may be just what the player meant.",
                   notes(lines));
}

} // namespace poise::html
