#include "tests/simulator/service.h"

#include "models/dsp/vector_ops.h"
#include "tests/helpers/stage.h"
#include "tests/simulator/band_events.h"
#include "tests/simulator/panel.h"
#include "tests/simulator/performance.h"

namespace poise::test {
namespace {

constexpr std::size_t serviceTalkers = 2;

/// The sounds of a service before any microphone hears another.
struct DryService {
    Band band;
    std::array<Samples, serviceTalkers> voices{};

    double seconds() const { return static_cast<double>(voices[0].size()) / stageRateHz; }

    void pause(double length) {
        const std::size_t samples = voices[0].size() + samplesIn(length);
        for (Samples& line : band.audio.channels) line.resize(samples);
        for (Samples& line : voices) line.resize(samples);
    }

    /// Each returns when it starts and ends.
    Limits play(const Band& part, double length) {
        const double from = seconds();
        const auto at = std::ssize(voices[0]);
        pause(length + 3.0);
        for (std::size_t i = 0; i < part.names.size(); ++i) {
            const auto own =
                static_cast<std::size_t>(std::ranges::find(band.names, part.names[i]) - band.names.begin());
            std::copy_n(part.audio.channels[i].begin(), samplesIn(length), band.audio.channels[own].begin() + at);
        }
        return {from, from + length};
    }

    Limits speak(std::size_t talker, double from, double db = 0.0) {
        static const std::array speeches{
            joined({spoken(0, 0), silence(0.7), spoken(0, 1), silence(1.5), spoken(0, 2)}),
            joined({spoken(1, 0), silence(0.7), spoken(1, 1), silence(1.5), spoken(1, 2)})};
        const double to = from + static_cast<double>(speeches[talker].size()) / stageRateHz;
        pause(std::max(0.0, to + 1.0 - seconds()));
        std::ranges::copy(gained(speeches[talker], db), &voices[talker][samplesIn(from)]);
        return {from, to};
    }
};

/// The talkers come after the band. `checked` is a time in which the whole band plays.
Band microphonesOf(const DryService& dry, Limits checked, double bleedDb) {
    Band heard = dry.band;
    const auto lufsOf = [checked](const Samples& line) { return lufsBetween(line, checked.lowest, checked.highest); };
    const Samples talk = acrossStage(summed({dry.voices[0], dry.voices[1]}), 1);
    Samples music(talk.size());
    for (std::size_t i = 0; i < heard.names.size(); ++i) {
        Samples& line = heard.audio.channels[i];
        const double lufs = heard.roles[i]->isStruckRarely() ? silenceDb : lufsOf(line);
        if (!(lufs > -60.0)) continue;
        addScaled(line, static_cast<float>(dbToAmplitude(-26.0 - lufs)), music.data());
        // The voices are at -26 LUFS, and the reverberation doubles their power.
        const double talkDb = heard.roles[i]->isVocal() ? -15.0 : -30.0;
        addScaled(talk, static_cast<float>(dbToAmplitude(lufs + talkDb + 23.0)), line.data());
    }
    for (std::size_t talker = 0; talker < serviceTalkers; ++talker) {
        const auto seed = static_cast<unsigned>(talker + 2);
        const Samples bleed = acrossStage(music, seed);
        Samples room = noise(dry.seconds() + 1.0, -65.0, seed);
        room.resize(talk.size());
        heard.names.emplace_back(talker == 0 ? "Pastor" : "Lectern");
        heard.audio.channels.push_back(summed({dry.voices[talker], gained(bleed, -26.0 + bleedDb - lufsOf(bleed)),
                                               gained(acrossStage(dry.voices[1 - talker], seed), -18.0), room}));
    }
    return heard;
}

/// The mean power of a channel's share. Each frame counts by the power of `voice`, if there is one.
double meanShareDb(const Performance& show, std::size_t channel, Limits time, const Samples* voice) {
    const std::size_t length = samplesIn(frameSeconds);
    double sum = 0.0;
    double weights = 0.0;
    for (std::size_t frame = samplesIn(time.lowest) / length; frame < samplesIn(time.highest) / length; ++frame) {
        const double weight =
            voice ? dot(std::span(*voice).subspan(frame * length, length), &(*voice)[frame * length]) : 1.0;
        sum += weight * dbToPower(show.frames.at(frame).channels[channel].shareDb);
        weights += weight;
    }
    return powerToDb(sum / weights);
}

} // namespace

Service playService(const Band& song, const ServiceConditions& conditions) {
    const Band passage = song.passage(passageSeconds);
    const std::size_t players = song.names.size();
    DryService dry{{song.names, song.roles, {std::vector<Samples>(players)}}};
    dry.pause(1.0);
    Limits checked{};
    if (conditions.checksBandFirst) checked = dry.play(passage, passageSeconds);
    for (std::size_t talker = 0; talker < serviceTalkers; ++talker) dry.speak(talker, dry.seconds());
    if (!conditions.checksBandFirst) checked = dry.play(passage, passageSeconds);
    const double checkSeconds = dry.seconds();
    const Limits first = dry.play(song, std::min(60.0, static_cast<double>(song.audio.frames()) / stageRateHz));
    const std::array talks{dry.speak(0, dry.seconds() - 2.0), dry.speak(1, dry.seconds())};
    const Limits overBand = dry.speak(0, dry.play(passage, passageSeconds).lowest + 5.0, conditions.overBandDb);

    const Band heard = microphonesOf(dry, checked, conditions.bleedDb);
    const Performance show = perform(heard.session(), heard.audio, checkSeconds);
    Service service{0.0, silenceDb, 0.0, -meanShareDb(show, players, overBand, dry.voices.data()), 0.0};
    for (std::size_t talker = 0; talker < serviceTalkers; ++talker) {
        const std::size_t channel = players + talker;
        const double lufs = lufsBetween(dry.voices[talker], talks[talker].lowest, talks[talker].highest);
        service.checkErrorLu = std::max(service.checkErrorLu,
                                        std::abs(show.checked.channels[channel].levelLufs.value_or(silenceDb) - lufs));
        // A song may open with a count or with silence.
        service.idleDb =
            std::max(service.idleDb, meanShareDb(show, channel, {first.lowest + 5.0, first.highest}, nullptr));
        service.talkLossDb =
            std::max(service.talkLossDb, -meanShareDb(show, channel, talks[talker], &dry.voices[talker]));
    }
    for (std::size_t i = 0; i < players; ++i)
        if (show.checked.channels[i].levelLufs)
            service.bandRaisedDb = std::max(service.bandRaisedDb, show.rideDb(talks[1].highest, i));
    return service;
}

double sungLossDb(const Band& passage) {
    Band band = passage.repeated(2.0 * passageSeconds);
    const std::size_t singer = band.singer();
    const Samples voice = band.audio.channels[singer];
    band.addBleed(singer, -15.0, passageSeconds);
    band.names[singer] = "Handheld";
    const Performance show = perform(band.session(), band.audio, passageSeconds);
    return -meanShareDb(show, singer, {passageSeconds, 2.0 * passageSeconds}, &voice);
}

} // namespace poise::test
