#include "engine/demo/demo_song.h"

#include "engine/demo/instruments.h"
#include "engine/io/audio_writer.h"
#include "models/dsp/decibels.h"
#include "models/dsp/vector_ops.h"

#include <array>

namespace poise::demo {
namespace {

constexpr double beatSeconds = 60.0 / 108.0;
constexpr int bars = 8;

struct Chord {
    int root;
    std::array<int, 3> triad;
};
constexpr std::array<Chord, 4> chords{{{33, {57, 60, 64}},   // A minor
                                       {29, {57, 60, 65}},   // F
                                       {36, {55, 60, 64}},   // C
                                       {31, {55, 59, 62}}}}; // G

struct Note {
    double beat, beats;
    int lead, harmony;
};
constexpr std::array<Note, 22> melody{
    {{4.5, 0.5, 69, 65},  {5.0, 1.0, 72, 69},  {6.0, 0.5, 69, 65},  {6.5, 1.5, 65, 60},  {8.5, 0.5, 64, 60},
     {9.0, 1.0, 67, 64},  {10.0, 0.5, 64, 60}, {10.5, 1.5, 67, 64}, {12.0, 2.5, 62, 59}, {16.0, 1.0, 69, 64},
     {17.0, 1.0, 72, 69}, {18.0, 0.5, 71, 67}, {18.5, 1.5, 69, 64}, {20.5, 0.5, 69, 65}, {21.0, 1.0, 72, 69},
     {22.0, 2.0, 69, 65}, {24.5, 0.5, 67, 64}, {25.0, 1.0, 72, 67}, {26.0, 2.0, 67, 64}, {28.0, 2.0, 71, 67},
     {30.0, 2.0, 67, 62}, {32.0, 2.5, 69, 64}}};

/// A track being recorded.
struct Take {
    Sound samples = Sound(static_cast<std::size_t>((4 * bars + 4) * beatSeconds * sampleRateHz));

    void add(double beat, const Sound& sound, double gain = 1.0) {
        const auto start = static_cast<std::size_t>(beat * beatSeconds * sampleRateHz);
        addScaled(std::span(sound).first(std::min(sound.size(), samples.size() - start)), static_cast<float>(gain),
                  &samples[start]);
    }
};

/// `play(take, beat, chord)` on the given beats of every bar, and once more to end on.
template <class Play>
Take everyBar(std::initializer_list<double> beats, Play play) {
    Take take;
    for (std::size_t bar = 0; bar < bars; ++bar)
        for (const double beat : beats) play(take, 4.0 * static_cast<double>(bar) + beat, chords[bar % chords.size()]);
    play(take, 4.0 * bars, chords.front());
    return take;
}

/// The beats from `beat` for which a note that would last `beats` is held: the last one rings on.
double held(double beat, double beats) {
    return (beat < 4.0 * bars ? beats : 3.0) * beatSeconds;
}

Take guitar(std::uint64_t seed) {
    Random random(seed);
    return everyBar({0.0, 1.0, 1.5, 2.5, 3.0, 3.5}, [&](Take& take, double beat, const Chord& chord) {
        double strum = beat + 0.015 * (1.0 + random.bipolar());
        for (const int note : {chord.root + 12, chord.triad[0], chord.triad[1], chord.triad[2]})
            take.add(strum += 0.015, pluckedString(random, note, held(beat, 0.9)));
    });
}

Take singer(int Note::*part, double fromBeat) {
    constexpr std::array<Vowel, 3> vowels{{{750.0, 1200.0}, {500.0, 900.0}, {550.0, 1800.0}}};
    Take take;
    for (std::size_t i = 0; i < melody.size(); ++i) {
        const Note& note = melody[i];
        if (note.beat >= fromBeat)
            take.add(note.beat, voice(note.*part, note.beats * beatSeconds, vowels[i % vowels.size()]));
    }
    return take;
}

struct Recording {
    const char* name;
    double peakDbfs;
    Take take;
};

std::vector<Recording> record() {
    Random random(1);
    const auto kicks = [](Take& take, double beat, const Chord&) { take.add(beat, kick()); };
    const auto snares = [&](Take& take, double beat, const Chord&) { take.add(beat, snare(random)); };
    const auto hats = [&](Take& take, double beat, const Chord&) {
        const bool open = std::fmod(beat, 8.0) == 7.5 || beat == 4.0 * bars;
        take.add(beat, hiHat(random, open ? 0.2 : 0.035), beat == std::floor(beat) ? 1.0 : 0.6);
    };
    const auto bassLine = [](Take& take, double beat, const Chord& chord) {
        take.add(beat, bass(chord.root, held(beat, 0.5)));
    };
    const auto keys = [](Take& take, double beat, const Chord& chord) {
        for (const int note : chord.triad) take.add(beat, electricPiano(note + 12, held(beat, 1.5)));
    };
    return {{"01_Kick", -22.0, everyBar({0.0, 1.5, 2.0}, kicks)},
            {"02_Snare", -12.0, everyBar({1.0, 3.0}, snares)},
            {"03_HiHat", -2.0, everyBar({0.0, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5}, hats)},
            {"04_BassDI", -28.0, everyBar({0.0, 0.5, 1.5, 2.0, 2.5, 3.5}, bassLine)},
            {"05_Gtr", -1.0, guitar(2)},
            {"06_Gtr dbl", -15.0, guitar(3)},
            {"07_Rhodes", -8.0, everyBar({0.0, 2.5}, keys)},
            {"08_LeadVox", -27.0, singer(&Note::lead, 0.0)},
            {"09_BV", -12.0, singer(&Note::harmony, 16.0)}};
}

} // namespace

std::vector<std::filesystem::path> writeSong(const std::filesystem::path& folder, Overwrite overwrite) {
    OutputGuard guard(overwrite);
    std::vector<PendingFile> written;
    std::vector<std::filesystem::path> files;
    for (Recording& recording : record()) {
        Sound& samples = recording.take.samples;
        scale(samples, static_cast<float>(dbToAmplitude(recording.peakDbfs)) / peakOf(samples), samples.data());

        const auto& path = files.emplace_back(folder / (std::string(recording.name) + ".wav"));
        guard.add(path, OutputKind::namedByPoise);
        AudioWriter writer(path, {sampleRateHz, 1, PcmFormat::int24, Origin::poiseStem, samples.size()});
        const std::array<const float*, 1> channels{samples.data()};
        writer.write({channels, samples.size()});
        written.push_back(std::move(writer).finish());
    }
    guard.commit(written);
    return files;
}

} // namespace poise::demo
