#include "tests/helpers/stage.h"

#include "tests/helpers/files.h"

#include <random>

namespace poise::test {

Session stageSession(const std::vector<std::string>& names) {
    Session session;
    session.mode = MixMode::ride;
    session.mixTemplate = loadTemplate("equal");
    const auto readings = readTrackNames(names);
    for (std::size_t i = 0; i < names.size(); ++i)
        session.tracks.push_back({.name = names[i], .role = readings[i].role, .channel = {.inputs = {i + 1}}});
    return session;
}

Session checkedSession(const std::vector<std::string>& names, const Audio& heard) {
    Session session = stageSession(names);
    for (std::size_t i = 0; i < names.size(); ++i)
        session.tracks[i].channel.levelLufs = outsideLufs(mono(heard.channels[i], heard.rateHz));
    return session;
}

const ChannelReading& Played::at(double seconds, std::size_t channel) const {
    return frames.at(static_cast<std::size_t>(std::lround(100.0 * seconds)) - 1).channels.at(channel);
}

std::pair<double, double> Played::gainSpan(std::size_t channel, double from, double to) const {
    std::vector<double> gainsDb;
    for (auto frame = std::lround(100.0 * from); frame < std::lround(100.0 * to); ++frame)
        gainsDb.push_back(frames.at(static_cast<std::size_t>(frame)).channels[channel].appliedDb());
    return {std::ranges::min(gainsDb), std::ranges::max(gainsDb)};
}

Played play(Show& show, const Audio& inputs, std::size_t blockFrames) {
    show.prepare(inputs.rateHz);
    const Samples empty(inputs.frames());
    Played played{{std::vector(show.outputs().size(), empty), inputs.rateHz},
                  {std::vector(inputs.channels.size(), empty), inputs.rateHz},
                  {}};
    std::size_t done = 0;
    const auto pointersInto = [&done](Audio& audio) {
        std::vector<float*> pointers;
        for (Samples& channel : audio.channels) pointers.push_back(&channel[done]);
        return pointers;
    };
    inputs.inBlocks(blockFrames, [&](const AudioBlock& block) {
        show.core().process(block, {pointersInto(played.buses), pointersInto(played.channels)});
        done += block.frames;
        if (blockFrames >= 100) played.frames.push_back(show.readings());
    });
    return played;
}

Samples between(const Samples& samples, double from, double to) {
    return {samples.begin() + std::lround(48000.0 * from), samples.begin() + std::lround(48000.0 * to)};
}

Audio between(const Audio& audio, double from, double to) {
    Audio part;
    for (const Samples& channel : audio.channels) part.channels.push_back(between(channel, from, to));
    return part;
}

Samples phrasing(double seconds, double rmsDbfs, unsigned seed) {
    Samples samples = noise(seconds, rmsDbfs, seed);
    std::mt19937 random(seed);
    for (std::size_t start = 0; start < samples.size();) {
        const std::size_t length = 6000 + random() % 12000;
        for (std::size_t i = 0; i < length && start + i < samples.size(); ++i)
            samples[start + i] *= std::exp(-3.0F * static_cast<float>(i) / static_cast<float>(length));
        start += length;
    }
    const double nowDb = rmsDb(samples);
    return gained(std::move(samples), rmsDbfs - nowDb);
}

Samples delayed(Samples samples, std::size_t count) {
    samples.insert(samples.begin(), count, 0.0F);
    samples.resize(samples.size() - count);
    return samples;
}

} // namespace poise::test
