#include "models/auditory/back_end.h"

#include "models/dsp/decibels.h"

namespace poise {

BackEnd::BackEnd(const AuditoryDesign& design, std::span<const Component> components, const Listening& listening,
                 std::size_t tracks)
    : components_(components.size()), hearing_(design.hearing), oneEar_(design.linearExponent.has_value()),
      calibration_(oneEar_ ? 1.0F : static_cast<float>(2.0 * dbToPower(listening.fullScaleSineDbSpl))),
      cochlea_(design.makeCochlea(components)), inhibition_(grid(), design.inhibitionReachCams),
      atEar_(components_ * (hearing_ == Hearing::together ? tracks : 1)), excitation_(2 * tracks * grid().cams.size()),
      specific_(excitation_.size()), instantaneous_(tracks), earsHeard_(tracks, 1) {}

void BackEnd::hear(std::span<const Source> sources) noexcept {
    hearEachEar(sources);
    combineEars();
}

void BackEnd::hearEachEar(std::span<const Source> sources) noexcept {
    if (hearing_ == Hearing::together) return hearGroup(sources, 0);
    for (std::size_t track = 0; track < sources.size(); ++track) hearGroup(sources.subspan(track, 1), track);
}

void BackEnd::hearGroup(std::span<const Source> sources, std::size_t firstTrack) noexcept {
    const bool earsAlike = std::ranges::all_of(sources, [](const Source& source) {
        return source.spectra[0] == source.spectra[1] && source.powerGains[0] == source.powerGains[1];
    });
    const std::size_t ears = earsAlike || oneEar_ ? 1 : 2;
    std::fill_n(&earsHeard_[firstTrack], sources.size(), ears);

    for (std::size_t ear = 0; ear < ears; ++ear) {
        Pack* out = atEar_.data();
        for (const Source& source : sources) {
            for (std::size_t k = 0; k < components_; ++k, ++out) {
                *out = scaled(source.spectra[ear][k], calibration_ * source.powerGains[ear]);
                if (oneEar_) addPacks(std::array{scaled(source.spectra[1][k], source.powerGains[1])}, out);
            }
        }
        const std::size_t offset = offsetOf(firstTrack, ear);
        cochlea_->hear({atEar_.data(), out}, &excitation_[offset], &specific_[offset]);
    }
}

void BackEnd::combineEars() noexcept {
    for (std::size_t track = 0; track < earsHeard_.size(); ++track) {
        if (earsHeard_[track] == 2) inhibition_.apply(&specific_[offsetOf(track, 0)], &specific_[offsetOf(track, 1)]);
        Pack sum;
        for (std::size_t ear = 0; ear < 2; ++ear)
            for (const Pack& filter : std::span(specificLoudness(track, ear), grid().cams.size()))
                addPacks({&filter, 1}, &sum);
        instantaneous_[track] = scaled(sum, static_cast<float>(grid().spacing));
    }
}

std::size_t BackEnd::offsetOf(std::size_t track, std::size_t ear) const noexcept {
    return (ear % earsHeard_[track] * earsHeard_.size() + track) * grid().cams.size();
}

const Pack* BackEnd::excitation(std::size_t track, std::size_t ear) const noexcept {
    return &excitation_[offsetOf(track, ear)];
}

const Pack* BackEnd::specificLoudness(std::size_t track, std::size_t ear) const noexcept {
    return &specific_[offsetOf(track, ear)];
}

} // namespace poise
