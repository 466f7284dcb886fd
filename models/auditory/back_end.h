#pragma once

#include "models/auditory/design.h"
#include "models/auditory/inhibition.h"

namespace poise {

/// The second half of an auditory model, but for its smoothing in time: from spectra to instantaneous loudness.
class BackEnd {
public:
    BackEnd(const AuditoryDesign& design, std::span<const Component> components, const Listening& listening,
            std::size_t tracks);

    /// A track's spectrum at each ear, before gain. A mono track has the same one at both.
    struct Source {
        std::array<const Pack*, 2> spectra{};
        std::array<float, 2> powerGains{1.0F, 1.0F};
    };

    /// Both steps below.
    void hear(std::span<const Source> sources) noexcept;

    /// Gives the patterns that each ear would have by itself.
    void hearEachEar(std::span<const Source> sources) noexcept;

    /// Lets the ears inhibit each other in those patterns, and sums them to the instantaneous loudness.
    void combineEars() noexcept;

    BinauralInhibition& inhibition() noexcept { return inhibition_; }

    const CamGrid& grid() const noexcept { return cochlea_->grid(); }
    const Pack& instantaneous(std::size_t track) const noexcept { return instantaneous_[track]; }
    const Pack* excitation(std::size_t track, std::size_t ear) const noexcept;
    const Pack* specificLoudness(std::size_t track, std::size_t ear) const noexcept;

private:
    void hearGroup(std::span<const Source> sources, std::size_t firstTrack) noexcept;
    std::size_t offsetOf(std::size_t track, std::size_t ear) const noexcept;

    std::size_t components_;
    Hearing hearing_;
    bool oneEar_;
    float calibration_; ///< From full scale to (20 µPa)².
    std::unique_ptr<Cochlea> cochlea_;
    BinauralInhibition inhibition_;
    std::vector<Pack> atEar_, excitation_, specific_, instantaneous_;
    std::vector<std::size_t> earsHeard_; ///< For each track: 1 where the right ear would only repeat the left.
};

} // namespace poise
