#include "models/auditory/iso_constants.h"

#include "models/auditory/interpolation.h"

namespace poise {
namespace {

template <std::size_t Count>
constexpr std::array<double, Count> evenSteps(double first, double step) {
    std::array<double, Count> values{};
    for (std::size_t i = 0; i < Count; ++i) values[i] = first + step * static_cast<double>(i);
    return values;
}

// Tables 2 to 4 of each standard, as jmrplens/phonometry quotes them. Both have the same Table 3, that of alpha.
constexpr std::array<double, 11> thresholdHz{50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500};
constexpr auto gainsOfAlphaDb = evenSteps<6>(-25.0, 5.0);
constexpr auto gainsOfADb = evenSteps<51>(-25.0, 0.5);
constexpr std::array alphas{0.26692, 0.25016, 0.23679, 0.22228, 0.21055, 0.2};

struct CompressorTables {
    std::array<double, thresholdHz.size()> thresholdDb;
    std::array<double, gainsOfADb.size()> a;

    Compressor at(double hz) const noexcept {
        const double db = interpolated(thresholdHz, thresholdDb, hz);
        const double gainDb = thresholdDb.back() - db;
        return {db, gainDb, interpolated(gainsOfADb, a, gainDb), interpolated(gainsOfAlphaDb, alphas, gainDb)};
    }
};

constexpr CompressorTables stationaryTables{
    {27.46, 23.45, 18.47, 15.13, 11.97, 9.34, 7.43, 5.75, 4.73, 3.92, 3.15},
    {7.784, 7.667, 7.551, 7.435, 7.318, 7.210, 7.103, 6.996, 6.889, 6.782, 6.675, 6.596, 6.517,
     6.438, 6.360, 6.281, 6.202, 6.124, 6.047, 5.975, 5.902, 5.823, 5.744, 5.665, 5.587, 5.510,
     5.437, 5.364, 5.291, 5.218, 5.145, 5.086, 5.027, 4.972, 4.918, 4.863, 4.808, 4.754, 4.699,
     4.644, 4.590, 4.542, 4.496, 4.451, 4.405, 4.359, 4.314, 4.268, 4.222, 4.177, 4.131}};
constexpr CompressorTables timeVaryingTables{
    {28.18, 23.90, 19.20, 15.68, 12.67, 10.09, 8.08, 6.30, 5.30, 4.50, 3.63},
    {8.7923, 8.6584, 8.5245, 8.3906, 8.2567, 8.1324, 8.0095, 7.8866, 7.7637, 7.6408, 7.5179, 7.4268, 7.3360,
     7.2468, 7.1562, 7.0661, 6.9759, 6.8857, 6.7984, 6.7153, 6.6322, 6.5420, 6.4518, 6.3616, 6.2714, 6.1834,
     6.1002, 6.0169, 5.9336, 5.8504, 5.7671, 5.6998, 5.6328, 5.5705, 5.5082, 5.4459, 5.3837, 5.3214, 5.2591,
     5.1969, 5.1346, 5.0806, 5.0287, 4.9768, 4.9249, 4.8730, 4.8211, 4.7692, 4.7173, 4.6654, 4.6135}};

// From js2251/iso532-3.
constexpr auto tablePhons = evenSteps<25>(0.0, 5.0);
constexpr std::array<double, tablePhons.size()> tableSones{
    0.000535, 0.005718, 0.025061, 0.064817, 0.1366,   0.2506,   0.4203,  0.6620,  0.9985,
    1.4603,   2.0896,   2.9444,   4.1075,   5.6966,   7.8832,   10.9264, 15.2412, 21.5650,
    30.9353,  44.6003,  64.5526,  94.0100,  137.9960, 204.3828, 305.2040};

/// The standards give their scale for one ear alone. The other ear, if it hears the same, leaves this share of that.
constexpr double diotic = 0.75;
constexpr double upperReach = 4.0;

} // namespace

MooreConstants isoStationaryConstants() {
    return {.compressorAt = [](double hz) { return stationaryTables.at(hz); },
            .sonesPerCam = diotic * 0.0617,
            .reach = upperReach};
}

MooreConstants isoTimeVaryingConstants() {
    return {.compressorAt = [](double hz) { return timeVaryingTables.at(hz); },
            .sonesPerCam = diotic * 0.063,
            .reach = upperReach,
            .spreadsLevels = true};
}

double isoTimeVaryingPhons(double sones) {
    constexpr double lowestPhons = -40.0; // As for the other models.
    auto logSones = tableSones;
    for (double& value : logSones) value = std::log(value);
    return sones > 0.0 ? std::max(extrapolated(logSones, tablePhons, std::log(sones)), lowestPhons) : lowestPhons;
}

} // namespace poise
