#pragma once

#include "models/energy/energy_model.h"

#include <algorithm>
#include <vector>

namespace poise {

/// What EBU Tech 3341 and 3342 need to keep of one track's readings. Only whole windows count, so a sound shorter
/// than a window leaves that window's entries empty. Grows by 480 bytes a second: not for the audio thread.
struct LoudnessLog {
    static constexpr std::size_t hopFrames = 10;

    std::vector<float> instantaneous; ///< Every frame.
    std::vector<float> shortTerm;     ///< Every 100 ms.
    std::vector<float> longTerm;      ///< Every 100 ms.
    Loudness highest;                 ///< Over every frame.

    /// Call once for each frame of an `EnergyModel`.
    void add(const Loudness& now) {
        instantaneous.push_back(static_cast<float>(now.instantaneous));
        const std::size_t frames = instantaneous.size();
        const auto keep = [frames](double value, std::size_t window, double& maximum, std::vector<float>& series) {
            if (frames < window) return;
            maximum = std::max(maximum, value);
            if (frames % hopFrames == 0) series.push_back(static_cast<float>(value));
        };
        keep(now.shortTerm, EnergyModel::shortTermFrames, highest.shortTerm, shortTerm);
        keep(now.longTerm, EnergyModel::longTermFrames, highest.longTerm, longTerm);
    }
};

} // namespace poise
