#include "models/auditory/ear.h"

#include "models/auditory/interpolation.h"

namespace poise {
namespace {

// All in dB, as tabulated in Dominic Ward's library (deeuu/loudness). The first three are from ANSI S3.4-2007; he read
// Chen and Hu's from their figure. The row for 0 Hz is only a knot for the spline.
constexpr std::array<double, 41> earHz{0,     20,    25,    31.5,  40,    50,    63,    80,   100,  125,  160,
                                       200,   250,   315,   400,   500,   630,   750,   800,  1000, 1250, 1500,
                                       1600,  2000,  2500,  3000,  3150,  4000,  5000,  6000, 6300, 8000, 9000,
                                       10000, 11200, 12500, 14000, 15000, 16000, 18000, 20000};
constexpr std::array<double, 41> freeField{0,    0,   0,   0,   0,    0,    0,   0,   0,   0.1, 0.3,  0.5,  0.9,  1.4,
                                           1.6,  1.7, 2.5, 2.7, 2.6,  2.6,  3.2, 5.2, 6.6, 12,  16.8, 15.3, 15.2, 14.2,
                                           10.7, 7.1, 6.4, 1.8, -0.9, -1.6, 1.9, 4.9, 2,   -2,  2.5,  2.5,  2.5};
constexpr std::array<double, 41> diffuseField{
    0,   0,   0,    0,    0,    0,    0,    0,    0,   0.1, 0.3, 0.4, 0.5, 1,   1.6, 1.7, 2.2, 2.7, 2.9, 3.8, 5.3,
    6.8, 7.2, 10.2, 14.9, 14.5, 14.4, 12.7, 10.8, 8.9, 8.7, 8.5, 6.2, 5,   4.5, 4,   3.3, 2.6, 2,   2,   2};
constexpr std::array<double, 41> middleAnsi{
    -100, -39.6, -32,   -25.85, -21.4, -18.5, -15.9, -14.1, -12.4, -11,   -9.6,  -8.3,  -7.4, -6.2,
    -4.8, -3.8,  -3.3,  -2.9,   -2.6,  -2.6,  -4.5,  -5.4,  -6.1,  -8.5,  -10.4, -7.3,  -7,   -6.6,
    -7,   -9.2,  -10.2, -12.2,  -10.8, -10.1, -12.7, -15,   -18.2, -23.8, -32.3, -45.5, -50};
constexpr std::array<double, 41> middleChenHu{
    -100,  -33,   -28.5, -23.6, -19.4, -16.4, -13.4, -10.3, -8,    -6.3,  -4.7,  -3.7,  -2.7, -2.5,
    -1.9,  -1.8,  -2.1,  -2.4,  -2.4,  -2.6,  -3.7,  -5.5,  -6.8,  -11.4, -14.4, -11.3, -11,  -10.5,
    -10.9, -12.9, -13.9, -16.4, -15.6, -15.1, -16.8, -18.9, -20.9, -21.8, -22.3, -23.2, -24};

// Beyerdynamic DT990 on an ear simulator, relative to 1 kHz, from the same library.
constexpr std::array<double, 88> headphoneHz{
    0,     5,     11,    17,    23,    29,    35,    41,    46,    52,    58,    64,    70,    76,    82,
    88,    101,   116,   133,   153,   176,   202,   232,   266,   306,   352,   404,   464,   533,   612,
    703,   808,   928,   1000,  1224,  1406,  1615,  1856,  2131,  2448,  2813,  3231,  3711,  3928,  4144,
    4396,  4897,  5215,  5437,  5625,  5780,  5900,  6100,  6500,  7000,  7422,  7920,  8400,  8526,  8830,
    9000,  9160,  9230,  9360,  9650,  9900,  10500, 10900, 11300, 11700, 12000, 12200, 12700, 13500, 14000,
    14350, 14600, 14750, 14845, 15350, 16100, 16700, 17000, 17200, 17750, 18420, 19587, 20000};
constexpr std::array<double, 88> headphone{
    -6.4,  -6.4,  -7.62, -5.55, -3.56, -2.47, -1.6, -0.72, -0.39, 0.2,   0.22,  -0.57, 0.61,  1.62,  2,
    2.25,  2.56,  2.78,  2.8,   2.69,  2.43,  2.13, 1.63,  1.32,  0.78,  0.14,  -0.33, -0.64, -0.98, -1.37,
    -1.43, -1.18, -0.56, 0,     1.24,  1.84,  2.82, 4.31,  5.82,  7.5,   8.37,  7.2,   4.32,  3.49,  3.99,
    4.52,  2.26,  1.36,  2.25,  4.67,  6.95,  8.37, 9.34,  9.63,  9.53,  7.98,  6.36,  8.78,  9.49,  8.85,
    6.96,  4.83,  3.87,  2.43,  0.83,  1.47,  2.81, 1.55,  0.74,  0.73,  1.97,  3.25,  3.1,   -3.52, -7.35,
    -8.66, -5.7,  -3.47, -2.35, -0.35, 0.09,  1.58, 1.29,  0.28,  -2.79, -3.99, -7.43, -6.36};

/// A natural cubic spline, which holds its last value beyond its last knot.
class Spline {
public:
    Spline(std::span<const double> x, std::span<const double> y) : x_(x), y_(y), curvature_(x.size()) {
        // The curvatures solve a tridiagonal system: eliminate forwards, substitute backwards.
        std::vector<double> upper(x.size());
        for (std::size_t i = 1; i + 1 < x.size(); ++i) {
            const double before = x[i] - x[i - 1];
            const double after = x[i + 1] - x[i];
            const double bend = 6.0 * ((y[i + 1] - y[i]) / after - (y[i] - y[i - 1]) / before);
            const double diagonal = 2.0 * (before + after) - before * upper[i - 1];
            upper[i] = after / diagonal;
            curvature_[i] = (bend - before * curvature_[i - 1]) / diagonal;
        }
        for (std::size_t i = x.size() - 2; i > 0; --i) curvature_[i] -= upper[i] * curvature_[i + 1];
    }

    double operator()(double x) const {
        if (x >= x_.back()) return y_.back();
        const auto i = static_cast<std::size_t>(std::ranges::upper_bound(x_, x) - x_.begin()) - 1;
        const double width = x_[i + 1] - x_[i];
        const double b = (x - x_[i]) / width;
        const double a = 1.0 - b;
        return a * y_[i] + b * y_[i + 1] +
               ((a * a * a - a) * curvature_[i] + (b * b * b - b) * curvature_[i + 1]) * width * width / 6.0;
    }

private:
    std::span<const double> x_, y_;
    std::vector<double> curvature_;
};

/// A response between the rows of a table.
class TableResponse {
public:
    TableResponse(std::span<const double> hz, std::span<const double> db, Interpolation interpolation)
        : hz_(hz), db_(db), interpolation_(interpolation), spline_(hz, db) {}

    double operator()(double hz) const {
        return interpolation_ == Interpolation::spline ? spline_(hz) : interpolated(hz_, db_, hz);
    }

private:
    std::span<const double> hz_, db_;
    Interpolation interpolation_;
    Spline spline_;
};

Response outerEar(SoundField field, Interpolation interpolation) {
    switch (field) {
    case SoundField::free: return TableResponse(earHz, freeField, interpolation);
    case SoundField::diffuse: return TableResponse(earHz, diffuseField, interpolation);
    case SoundField::headphone: return TableResponse(headphoneHz, headphone, interpolation);
    default: return [](double) { return 0.0; };
    }
}

} // namespace

Response earResponse(SoundField field, MiddleEar middle, Interpolation interpolation) {
    return [outer = outerEar(field, interpolation),
            inner = TableResponse(earHz, middle == MiddleEar::ansi ? middleAnsi : middleChenHu, interpolation)](
               double hz) { return outer(hz) + inner(hz); };
}

} // namespace poise
