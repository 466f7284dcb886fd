// Prints the tables of docs/live.md. Usage: poise_stage_bench [events|howls|service|alarms] [SONG_FOLDER...]

#include "tests/simulator/band_events.h"
#include "tests/simulator/panel.h"
#include "tests/simulator/service.h"

#include <fmt/format.h>

#include <set>

namespace poise::test {
namespace {

using Figures = std::vector<std::pair<std::string, double>>;

Figures eventsOf(const Band& song) {
    const Band passage = song.passage(passageSeconds);
    const Ballad ballad = playBallad(passage);
    const Fade fade = playFade(passage, 1.5);
    const Fade chord = playFade(passage, 5.0);
    const BackingOff backing = backOff(passage);
    const LateSinger late = checkLateSinger(passage);
    const LateSinger last = checkOneByOne(passage);
    return {{"solo: cut", soloCutDb(passage)},
            {"rest, bleed -12: off", errorAfterRestDb(passage, -12.0, 0.0)},
            {"rest, bleed -6: off", errorAfterRestDb(passage, -6.0, 0.0)},
            {"rest, bleed -12, band +4: off", errorAfterRestDb(passage, -12.0, 4.0)},
            {"rest, bleed -6, band +4: off", errorAfterRestDb(passage, -6.0, 4.0)},
            {"ballad: softer", ballad.softerLu},
            {"ballad: off afterwards", ballad.afterwardsLu},
            {"soft band: singer cut", singerCutDb(passage)},
            {"fade: raised", fade.raisedDb},
            {"chord: raised", chord.raisedDb},
            {"fade: off afterwards", std::max(fade.afterwardsDb, chord.afterwardsDb)},
            {"talk: raised", talkBoostDb(passage)},
            {"backing off: raised", backing.boostDb},
            {"backing off: seconds unstable", backing.secondsUnstable},
            {"late singer: seconds heard early", late.secondsHeardEarly},
            {"late singer: overshoot", late.overshootDb},
            {"late singer: all heard", late.allHeard ? 1.0 : 0.0},
            {"one by one: seconds heard early", last.secondsHeardEarly},
            {"one by one: overshoot", last.overshootDb},
            {"one by one: all heard", last.allHeard ? 1.0 : 0.0},
            {"drift in 60 s: error", driftErrorDb(passage, 60.0)},
            {"drift in 40 s: error", driftErrorDb(passage, 40.0)}};
}

Figures howlsOf(const Band& song) {
    const Band passage = song.passage(passageSeconds);
    Figures figures;
    for (const double excessDb : {0.25, 0.5, 1.0, 3.0, 10.0})
        for (const double hz : {250.0, 1000.0, 3000.0, 6300.0})
            figures.emplace_back(fmt::format("{} dB over at {} Hz: seconds to find", excessDb, hz),
                                 secondsToFindHowl(passage, hz, excessDb));
    return figures;
}

Figures servicesOf(const Band& song) {
    Figures figures{{"singing into a talker's microphone: lost", sungLossDb(song.passage(passageSeconds))}};
    std::vector all(usualServices.begin(), usualServices.end());
    all.push_back({.bleedDb = 3.0});
    for (const ServiceConditions& conditions : all) {
        const Service service = playService(song, conditions);
        for (const auto& [name, figure] : Figures{{"check off", service.checkErrorLu},
                                                  {"idle share", service.idleDb},
                                                  {"talk lost", service.talkLossDb},
                                                  {"talk over the band lost", service.overBandLossDb},
                                                  {"band raised", service.bandRaisedDb}})
            figures.emplace_back(fmt::format("bleed {:+}: {}", conditions.bleedDb, name), figure);
    }
    return figures;
}

void printBySong(std::span<const fs::path> songs, Figures (*figuresOf)(const Band&)) {
    std::vector<Figures> all;
    fmt::print("| |");
    for (const fs::path& song : songs) {
        fmt::print(" {:.10} |", song.filename().string());
        all.push_back(figuresOf(Band::of(song)));
    }
    for (std::size_t row = 0; row < all.front().size(); ++row) {
        fmt::print("\n| {:40} |", all.front()[row].first);
        for (const Figures& figures : all) fmt::print(" {:6.2f} |", figures[row].second);
    }
    fmt::print("\n");
}

void printFalseAlarms(std::span<const fs::path> songs) {
    double channelMinutes = 0.0;
    unsigned alarms = 0;
    for (const fs::path& path : songs) {
        const Band song = Band::of(path);
        const unsigned here = falseAlarmsIn(song);
        if (here > 0) fmt::print("{}: {}\n", path.filename().string(), here);
        alarms += here;
        channelMinutes += static_cast<double>(song.names.size() * song.audio.frames()) / stageRateHz / 60.0;
    }
    fmt::print("False alarms: {} in {} songs, {:.0f} channel-minutes\n", alarms, songs.size(), channelMinutes);
}

std::vector<fs::path> everySong() {
    std::set<fs::path> songs;
    for (const char* folder : {"multitracks", "human_mixes/band", "human_mixes/produced", "human_mixes/vocal"})
        for (const auto& entry : fs::directory_iterator(corpus() / folder))
            if (entry.is_directory()) songs.insert(entry.path());
    return {songs.begin(), songs.end()};
}

void run(std::string_view table, const std::vector<fs::path>& given) {
    std::vector<fs::path> bands = given;
    if (given.empty())
        for (const std::string& song : bandSongs()) bands.push_back(corpus() / song);
    if (table.empty() || table == "events") {
        printBySong(bands, eventsOf);
        fmt::print("Unchecked panel microphone, over its neighbours: {:.2f}\n", uncheckedMicrophoneDb());
    }
    if (table.empty() || table == "howls") printBySong(bands, howlsOf);
    if (table.empty() || table == "service") printBySong(bands, servicesOf);
    if (table.empty() || table == "alarms") printFalseAlarms(given.empty() ? everySong() : given);
}

} // namespace
} // namespace poise::test

int main(int argc, char** argv) {
    try {
        poise::test::run(argc > 1 ? argv[1] : "", {argv + std::min(argc, 2), argv + argc});
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 1;
    }
}
