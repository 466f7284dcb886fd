#include "tests/simulator/band.h"

#include "engine/io/reader_adapters.h"
#include "models/dsp/vector_ops.h"
#include "tests/helpers/stage.h"

#include <numeric>
#include <set>

namespace poise::test {
namespace {

Samples monoOf(const fs::path& path) {
    const auto reader = resampled(atMostStereo(openAudio(File(path))), stageRateHz);
    AudioBuffer block(reader->info().channels(), 65536);
    Samples samples;
    while (const std::size_t count = reader->read(block.channels(), 65536))
        for (std::size_t i = 0; i < count; ++i) samples.push_back((block[0][i] + block.channels().back()[i]) / 2.0F);
    return samples;
}

/// For each half second, whether the track is within 10 dB of its loud passages.
std::vector<double> activityOf(const Samples& samples) {
    const std::size_t length = samplesIn(0.5);
    std::vector<double> powers;
    for (std::size_t at = 0; at + length <= samples.size(); at += length)
        powers.push_back(dot(std::span(samples).subspan(at, length), &samples[at]));
    std::vector<double> sorted = powers;
    std::ranges::sort(sorted);
    for (double& power : powers) power = power > sorted[sorted.size() * 9 / 10] / 10.0 ? 1.0 : 0.0;
    return powers;
}

} // namespace

Band Band::of(const fs::path& folder) {
    Band band;
    std::size_t longest = 0;
    for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(folder), {})) {
        band.names.push_back(path.stem().string());
        band.audio.channels.push_back(monoOf(path));
        longest = std::max(longest, band.audio.channels.back().size());
    }
    for (Samples& samples : band.audio.channels) samples.resize(longest);
    for (const NameReading& reading : readTrackNames(band.names)) band.roles.push_back(reading.role);
    return band;
}

Band Band::passage(double seconds) const {
    const auto length = static_cast<std::ptrdiff_t>(2.0 * seconds);
    std::vector<double> busy(audio.frames() / samplesIn(0.5));
    Band part;
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (roles[i]->isStruckRarely()) continue;
        const auto active = activityOf(audio.channels[i]);
        for (std::size_t at = 0; at < busy.size(); ++at) busy[at] += (i == singer() ? 5.0 : 1.0) * active[at];
    }
    std::pair<double, std::ptrdiff_t> best{0.0, 0};
    for (std::ptrdiff_t at = 0; at + length <= std::ssize(busy); ++at)
        best = std::max(best, {std::accumulate(busy.begin() + at, busy.begin() + at + length, 0.0), at});

    const double from = static_cast<double>(best.second) / 2.0;
    const double to = std::min(from + seconds, static_cast<double>(busy.size()) / 2.0);
    for (std::size_t i = 0; i < names.size(); ++i) {
        if (roles[i]->isStruckRarely()) continue;
        part.names.push_back(names[i]);
        part.roles.push_back(roles[i]);
        part.audio.channels.push_back(between(audio.channels[i], from, to));
    }
    return part.repeated(seconds);
}

Band Band::repeated(double seconds) const {
    Band longer{names, roles, {std::vector<Samples>(names.size())}};
    for (std::size_t i = 0; i < names.size(); ++i) {
        Samples& samples = longer.audio.channels[i];
        samples.reserve(samplesIn(seconds) + audio.frames());
        while (samples.size() < samplesIn(seconds))
            samples.insert(samples.end(), audio.channels[i].begin(), audio.channels[i].end());
        samples.resize(samplesIn(seconds));
    }
    return longer;
}

std::vector<std::size_t> Band::channelsOf(std::initializer_list<Group> groups) const {
    std::vector<std::size_t> channels;
    for (std::size_t i = 0; i < roles.size(); ++i)
        if (std::ranges::count(groups, roles[i]->group) > 0) channels.push_back(i);
    return channels;
}

std::vector<std::size_t> Band::channelsBut(std::initializer_list<Group> groups) const {
    std::vector<std::size_t> channels;
    for (std::size_t i = 0; i < roles.size(); ++i)
        if (std::ranges::count(groups, roles[i]->group) == 0) channels.push_back(i);
    return channels;
}

std::vector<std::size_t> Band::melodic() const {
    return channelsBut({Group::leadVocal, Group::backingVocal, Group::drums, Group::percussion, Group::bass});
}

void Band::change(std::span<const std::size_t> channels, double from, double to,
                  const std::function<double(double)>& db) {
    const std::size_t step = samplesIn(0.005);
    for (const std::size_t channel : channels) {
        for (std::size_t at = samplesIn(from); at + step <= samplesIn(to); at += step) {
            const auto part = std::span(audio.channels[channel]).subspan(at, step);
            const double gain = dbToAmplitude(db(static_cast<double>(at) / stageRateHz - from));
            scale(part, gain > 1e-9 ? static_cast<float>(gain) : 0.0F, part.data());
        }
    }
}

void Band::change(std::span<const std::size_t> channels, double from, double to, double db) {
    change(channels, from, to, [db](double) { return db; });
}

void Band::addBleed(std::size_t microphone, double db, double seconds) {
    std::vector<Samples> sources;
    for (const auto& channels : {channelsOf({Group::drums, Group::percussion}), channelsOf({Group::bass}), melodic()}) {
        if (std::ranges::count(channels, microphone) > 0) continue;
        Samples source(audio.frames());
        for (const std::size_t channel : channels) addScaled(audio.channels[channel], 1.0F, source.data());
        source = acrossStage(source, static_cast<unsigned>(10 * microphone + sources.size()));
        const double lufs = lufsBetween(source, 0.0, seconds);
        sources.push_back(gained(std::move(source), -23.0 - lufs));
    }
    const Samples bleed = summed(sources);
    Samples& own = audio.channels[microphone];
    const double gainDb = db + lufsBetween(own, 0.0, seconds) - lufsBetween(bleed, 0.0, seconds);
    addScaled(bleed, static_cast<float>(dbToAmplitude(gainDb)), own.data());
}

Session Band::session() const {
    Session session = stageSession(names);
    session.mixTemplate = loadTemplate("band");
    return session;
}

double lufsBetween(const Samples& samples, double from, double to) {
    return outsideLufs(mono(between(samples, from, to)));
}

} // namespace poise::test
