#include "engine/live/output_bus.h"

#include "engine/session/panning.h"

namespace poise {
namespace {

double wantedOffsetDb(const OutputControls& bus, std::size_t channel) noexcept {
    return bus.offsetsDb.empty() ? 0.0 : bus.offsetsDb[channel];
}

} // namespace

OutputBus::OutputBus(const CoreSetup& setup, const Controls& controls, std::size_t index)
    : index_(index), sides_(setup.busSides[index]), master_(setup, controls.buses[index].masterDb) {
    std::size_t firstLine = 0;
    for (std::size_t channel = 0; channel < setup.channels.size(); ++channel) {
        const std::size_t lines = setup.channels[channel].lines;
        for (std::size_t i = 0; i < std::max(lines, sides_); ++i)
            sends_.push_back({channel, firstLine + i % lines, i % sides_, lines, 0.0,
                              wantedOffsetDb(controls.buses[index], channel)});
        firstLine += lines;
    }
    audible_.resize(sends_.size());
    control(controls);
}

void OutputBus::control(const Controls& controls) noexcept {
    const OutputControls& own = controls.buses[index_];
    master_.control(own.masterDb, controls);
    for (Send& send : sends_) {
        // A mono bus is the mean of the two sides of a mix with everything in the centre.
        const double pan = sides_ == 2 ? controls.channels[send.channel].pan : 0.0;
        const double fold = send.linesOfChannel > sides_ ? 0.5 : 1.0;
        send.panGain = fold * panGains(pan, send.linesOfChannel)[send.side];
        if (!own.offsetsGlide) send.offsetDb = wantedOffsetDb(own, send.channel);
        send.gain = send.panGain * dbToAmplitude(send.offsetDb);
    }
    gliding_ = own.offsetsGlide;
}

void OutputBus::onFrame(const Controls& controls) noexcept {
    constexpr double inaudibleDb = 1e-3;
    if (!std::exchange(gliding_, false)) return;
    for (Send& send : sends_) {
        const double distanceDb = wantedOffsetDb(controls.buses[index_], send.channel) - send.offsetDb;
        if (std::abs(distanceDb) < inaudibleDb) continue;
        send.offsetDb += glideStepDb(distanceDb, controls.speedDbPerSecond);
        send.gain = send.panGain * dbToAmplitude(send.offsetDb);
        gliding_ = true;
    }
}

void OutputBus::startStep(std::span<const double> channelGains, std::size_t samples) noexcept {
    for (Send& send : sends_) send.ramp.moveTo(static_cast<float>(send.gain * channelGains[send.channel]), samples);
}

void OutputBus::mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out, float* masterGains) noexcept {
    for (std::size_t side = 0; side < out.size(); ++side) {
        std::size_t count = 0;
        for (const Send& send : sends_)
            if (send.side == side && !send.ramp.silent())
                audible_[count++] = {lines[send.line].data(), send.ramp.start, send.ramp.slope};
        std::fill_n(out[side], lines.frames, 0.0F);
        addRamped(std::span(audible_).first(count), at, {out[side], lines.frames});
    }
    master_.process(out, lines.frames, masterGains);
}

} // namespace poise
