#include "tests/simulator/band_events.h"

#include "tests/helpers/stage.h"
#include "tests/simulator/panel.h"
#include "tests/simulator/performance.h"

namespace poise::test {
namespace {

/// Events start once the show has been under way for a while.
constexpr double start = 30.0, end = 50.0;

/// Unless an event says otherwise.
constexpr double usualBleedDb = -15.0;

Performance performWithBleed(Band& band, double bleedDb = usualBleedDb, const std::optional<Loop>& loop = {}) {
    band.addBleed(band.singer(), bleedDb, passageSeconds);
    return perform(band.session(), band.audio, passageSeconds, loop);
}

/// The sound check lasts for two passages.
LateSinger checkWithSingerFrom(double seconds, const Band& band) {
    constexpr double last = 2.0 * passageSeconds;
    const std::size_t singer = band.singer();
    const Performance show = perform(band.session(), band.audio, last);
    const auto heard = std::ranges::find_if(
        show.frames, [&](const Readings& now) { return now.channels[singer].levelLufs.has_value(); });
    return {std::max(0.0, seconds - static_cast<double>(heard - show.frames.begin()) * frameSeconds),
            show.rideSpanDb({&singer, 1}, 0.0, last).highest,
            std::ranges::all_of(show.checked.channels,
                                [](const ChannelReading& each) { return each.levelLufs.has_value(); })};
}

} // namespace

std::vector<std::string> bandSongs() {
    return {"multitracks/HowToKillAConversation_HeartOnMyThumb",
            "multitracks/BigStoneCulture_FragileThoughts",
            "human_mixes/band/FourStems",
            "human_mixes/band/Reggae",
            "human_mixes/band/Hendrix",
            "human_mixes/band/Beatles"};
}

double soloCutDb(const Band& passage) {
    Band band = passage.repeated(end);
    band.change(band.channelsOf({Group::leadVocal, Group::backingVocal}), start, end, restsDb);
    band.change(band.melodic(), start, end, 6.0);
    const Performance show = performWithBleed(band);
    double cutDb = 0.0;
    for (const std::size_t i : band.melodic())
        cutDb = std::max(cutDb, std::min(0.0, show.rideDb(start, i)) - show.rideSpanDb({&i, 1}, start, end).lowest);
    return cutDb;
}

double errorAfterRestDb(const Band& passage, double bleedDb, double bandDb) {
    Band band = passage.repeated(end + 1.0);
    const std::array singer{band.singer()};
    band.change(singer, start, end, restsDb);
    band.change(band.channelsBut({Group::leadVocal}), passageSeconds, end + 1.0, bandDb);
    const Limits rideDb = performWithBleed(band, bleedDb).rideSpanDb(singer, end - 10.0, end + 0.5);
    return std::max(-rideDb.lowest, rideDb.highest);
}

Ballad playBallad(const Band& passage) {
    Band band = passage.repeated(end + 5.0);
    const Performance usual = perform(band.session(), band.audio, passageSeconds);
    band.change(band.channelsOf({Group::drums, Group::percussion, Group::bass}), start, end, restsDb);
    band.change(band.channelsBut({Group::drums, Group::percussion, Group::bass}), start, end, -8.0);
    const Performance show = performWithBleed(band);
    const auto softerLu = [&](double from, double to) {
        return lufsBetween(usual.mix, from, to) - lufsBetween(show.mix, from, to);
    };
    return {softerLu(end - 10.0, end),
            std::max(std::abs(softerLu(end, end + 2.0)), std::abs(softerLu(end + 2.0, end + 5.0)))};
}

double singerCutDb(const Band& passage) {
    Band band = passage.repeated(end);
    band.change(band.channelsBut({Group::leadVocal}), start, end, -8.0);
    return -performWithBleed(band).rideSpanDb(std::array{band.singer()}, start, end).lowest;
}

Fade playFade(const Band& passage, double dbPerSecond) {
    Band band = passage.repeated(end);
    band.change(band.melodic(), start, end, [dbPerSecond](double seconds) { return -dbPerSecond * seconds; });
    const Performance show = performWithBleed(band);
    Fade fade{0.0, 0.0};
    for (const std::size_t i : band.melodic()) {
        const double raisedDb = show.rideSpanDb({&i, 1}, start, end).highest - std::max(0.0, show.rideDb(start, i));
        fade = {std::max(fade.raisedDb, raisedDb), std::max(fade.afterwardsDb, std::abs(show.rideDb(end, i)))};
    }
    return fade;
}

double talkBoostDb(const Band& passage) {
    const Samples talk = joined({spoken(0, 0), silence(0.4), spoken(0, 1), silence(0.6)});
    Band band = passage.repeated(end);
    Samples& microphone = band.audio.channels[band.singer()];
    const Samples soft = gained(talk, lufsBetween(microphone, 0.0, passageSeconds) - 9.0 - outsideLufs(mono(talk)));
    band.change(band.channelsBut({}), start, end, restsDb);
    for (std::size_t i = samplesIn(start); i < microphone.size(); ++i) microphone[i] = soft[i % soft.size()];
    return performWithBleed(band).rideSpanDb(std::array{band.singer()}, start, end).highest;
}

BackingOff backOff(const Band& passage) {
    constexpr double marginDb = 6.0;
    constexpr double last = start + 40.0;
    Band band = passage.repeated(last);
    const std::array singer{band.singer()};
    band.change(singer, start, last, -8.0);
    const Performance show = performWithBleed(band, usualBleedDb, Loop{band.singer(), 1000.0, marginDb});
    const double checkedDb = show.checked.channels[band.singer()].gainDb();
    const auto unstable = std::ranges::count_if(std::span(show.frames).last(4000), [&](const Readings& now) {
        return now.channels[band.singer()].appliedDb() > checkedDb + marginDb;
    });
    return {show.rideSpanDb(singer, start, last).highest, static_cast<double>(unstable) * frameSeconds};
}

LateSinger checkLateSinger(const Band& passage) {
    Band band = passage.repeated(2.0 * passageSeconds + 0.01);
    const Samples voice = band.audio.channels[band.singer()];
    band.addBleed(band.singer(), usualBleedDb, passageSeconds);
    for (std::size_t i = 0; i < samplesIn(passageSeconds); ++i) band.audio.channels[band.singer()][i] -= voice[i];
    return checkWithSingerFrom(passageSeconds, band);
}

LateSinger checkOneByOne(const Band& passage) {
    // The first passage only sets how much bleed there is.
    Band band = passage.repeated(3.0 * passageSeconds + 0.01);
    double from = passageSeconds;
    for (const auto& channels : {band.channelsOf({Group::drums, Group::percussion}), band.channelsOf({Group::bass}),
                                 band.melodic(), band.channelsOf({Group::leadVocal, Group::backingVocal})}) {
        band.change(channels, passageSeconds, from, restsDb);
        band.change(channels, from += 10.0, 3.0 * passageSeconds, restsDb);
    }
    band.addBleed(band.singer(), usualBleedDb, passageSeconds);
    band.audio = between(band.audio, passageSeconds, 3.0 * passageSeconds + 0.01);
    return checkWithSingerFrom(30.0, band);
}

double driftErrorDb(const Band& passage, double periodSeconds) {
    const double last = start + periodSeconds;
    Band band = passage.repeated(last);
    const auto driftDb = [&](std::size_t channel, double seconds) {
        constexpr double goldenAngle = 2.39996;
        const double phase =
            2.0 * std::numbers::pi * seconds / periodSeconds + goldenAngle * static_cast<double>(channel);
        return 4.0 * std::sin(phase) * std::min(1.0, seconds / 5.0);
    };
    for (std::size_t i = 0; i < band.names.size(); ++i)
        band.change({&i, 1}, passageSeconds, last, [&](double seconds) { return driftDb(i, seconds); });
    for (const std::size_t i : band.melodic()) band.addBleed(i, usualBleedDb, passageSeconds);
    const Performance show = performWithBleed(band);

    double squares = 0.0;
    double count = 0.0;
    for (std::size_t i = 0; i < band.names.size(); ++i) {
        const Samples& played = passage.audio.channels[i];
        const double usualDb = rmsDb(played);
        for (int step = 0; step < static_cast<int>(2.0 * periodSeconds); ++step) {
            const double seconds = start + step / 2.0;
            const double within = std::fmod(seconds, passageSeconds);
            if (rmsDb(between(played, within, within + 0.5)) < usualDb - 10.0) continue;
            squares += std::pow(driftDb(i, seconds - passageSeconds) + show.rideDb(seconds, i), 2.0);
            ++count;
        }
    }
    return std::sqrt(squares / count);
}

double secondsToFindHowl(const Band& passage, double resonanceHz, double excessDb) {
    Band band = passage.repeated(passageSeconds + 8.0);
    const std::size_t singer = band.singer();
    band.addBleed(singer, usualBleedDb, passageSeconds);
    // Frozen, so that the loop keeps the gain that it is given.
    const Performance show = perform(band.session(), band.audio, passageSeconds, Loop{singer, resonanceHz, -excessDb},
                                     [](Show& each, double seconds) {
                                         if (seconds == passageSeconds) each.setFrozen(true);
                                     });
    const auto found =
        std::ranges::find_if(show.frames, [&](const Readings& now) { return now.channels[singer].howls > 0; });
    if (found == show.frames.end()) return HUGE_VAL;
    const auto before = std::span(show.fedBackDbfs).first(found->frames - show.checked.frames);
    const double singerDbfs = rmsDb(passage.audio.channels[singer]);
    const auto loud = std::ranges::count_if(before, [singerDbfs](double dbfs) { return dbfs > singerDbfs + 6.0; });
    return static_cast<double>(loud) * frameSeconds;
}

unsigned falseAlarmsIn(const Band& song) {
    const double seconds = static_cast<double>(song.audio.frames()) / stageRateHz;
    Band louder = song;
    louder.change(song.channelsBut({}), seconds / 3.0, seconds - 0.01, 6.0);
    unsigned alarms = 0;
    for (const Band* band : {&song, &std::as_const(louder)}) {
        const Performance show = perform(song.session(), band->audio, seconds / 3.0);
        for (const ChannelReading& channel : show.frames.back().channels) alarms += channel.howls;
    }
    return alarms;
}

} // namespace poise::test
