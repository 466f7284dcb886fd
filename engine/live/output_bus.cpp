#include "engine/live/output_bus.h"

namespace poise {

OutputBus::OutputBus(const CoreSetup& setup, const Controls& controls, std::size_t index)
    : index_(index), sum_(setup, setup.busSides[index]), offsets_(setup.channels.size()),
      master_(setup, controls.buses[index].masterDb,
              index < setup.masterCutsDb.size() ? setup.masterCutsDb[index] : 0.0) {
    takeOffsets(controls.buses[index]);
    control(controls);
}

void OutputBus::takeOffsets(const OutputControls& own) noexcept {
    for (std::size_t i = 0; i < own.offsetsDb.size(); ++i) offsets_[i].set(own.offsetsDb[i]);
}

void OutputBus::control(const Controls& controls) noexcept {
    const OutputControls& own = controls.buses[index_];
    master_.control(own.masterDb, controls);
    sum_.control(controls);
    gliding_ = own.offsetsGlide;
    if (!gliding_) takeOffsets(own);
}

void OutputBus::onFrame(const Controls& controls) noexcept {
    constexpr double inaudibleDb = 1e-3;
    if (!std::exchange(gliding_, false)) return;
    const std::vector<double>& wantedDb = controls.buses[index_].offsetsDb;
    for (std::size_t i = 0; i < wantedDb.size(); ++i) {
        const double distanceDb = wantedDb[i] - offsets_[i].db;
        if (std::abs(distanceDb) < inaudibleDb) continue;
        offsets_[i].set(offsets_[i].db + glideStepDb(distanceDb, controls.speedDbPerSecond));
        gliding_ = true;
    }
}

void OutputBus::startStep(std::span<const double> channelGains, std::size_t samples) noexcept {
    sum_.startStep([&](std::size_t channel) { return offsets_[channel].gain * channelGains[channel]; }, samples);
}

void OutputBus::mix(const AudioBlock& lines, std::size_t at, std::span<float* const> out, float* masterGains) noexcept {
    sum_.mix(lines, at, out);
    master_.process(out, lines.frames, masterGains);
}

} // namespace poise
