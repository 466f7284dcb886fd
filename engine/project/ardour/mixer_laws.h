#pragma once

#include "engine/project/envelopes.h"

/// The ranges and pan laws of Ardour's mixer. An azimuth runs from 0 at the left to 1 at the right.
namespace poise::ardour {

/// +6 dB, which is within the fader's range whether that is taken to end there or at a factor of 2.
constexpr double mostFaderGain = 1.9952623;
constexpr double leastTrimGain = 0.1, mostTrimGain = 10.0;

constexpr const char* balancePannerUri = "http://ardour.org/plugin/panner_balance";
constexpr const char* widthPannerUri = "http://ardour.org/plugin/panner_2in2out";
constexpr const char* surroundPannerUri = "http://ardour.org/plugin/panner_vbap";

/// The gains to the left and the right of the panner of a mono track, which is 3 dB down at the centre.
std::array<double, 2> monoPanGains(double azimuth);

/// The same for the "Stereo Balance" panner, which turns the far side down in a straight line.
std::array<double, 2> balanceGains(double azimuth);

/// The "Equal Power Stereo" panner, which places each input as a mono track. A negative width swaps the two.
StereoMatrix widthPanGains(double azimuth, double width);

} // namespace poise::ardour
