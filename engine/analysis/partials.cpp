#include "engine/analysis/partials.h"

#include "engine/io/reader_adapters.h"
#include "engine/tracks/track_reader.h"
#include "models/dsp/real_fft.h"

#include <numbers>

namespace poise {

Spectrogram spectrogramOf(const Track& track, double startSeconds, Eigen::Index columns, Caches& caches) {
    constexpr int rateHz = 16000;
    constexpr Eigen::Index window = 2048;
    constexpr auto hop = static_cast<Eigen::Index>(spectrogramColumnSeconds * rateHz);
    constexpr Eigen::Index lowestBin = 13;
    constexpr Eigen::Index rows = 256; // Of two bins each.

    const auto reader = openTrackForMix(track, rateHz, caches);
    reader->startAt(static_cast<std::size_t>(startSeconds * rateHz));
    const Eigen::Index length = window + hop * columns;
    AudioBuffer audio(reader->info().channels(), static_cast<std::size_t>(length));
    readPadded(*reader, audio.channels(), static_cast<std::size_t>(length));

    const Eigen::ArrayXf hann = Eigen::ArrayXf::LinSpaced(window, 0.0F, std::numbers::pi_v<float>).sin().square();
    RealFft fft(window);
    Spectrogram powers = Spectrogram::Zero(rows, columns);
    for (const float* channel : audio.channels()) {
        for (Eigen::Index column = 0; column < columns; ++column) {
            Eigen::ArrayXf::Map(fft.samples().data(), window) =
                hann * Eigen::ArrayXf::Map(channel + column * hop, window);
            fft.forward();
            powers.col(column) +=
                Eigen::ArrayXXcf::Map(&fft.bins()[lowestBin], 2, rows).abs2().colwise().sum().transpose();
        }
    }
    return powers;
}

Spectrogram partialsOf(const Spectrogram& powers) {
    constexpr Eigen::Index reach = 4; // 62 Hz either way.
    const Spectrogram compressed = powers.sqrt().sqrt();
    Spectrogram partials(powers.rows(), powers.cols());
    for (Eigen::Index row = 0; row < powers.rows(); ++row) {
        const Eigen::Index first = std::max<Eigen::Index>(row - reach, 0);
        const Eigen::Index end = std::min(row + reach + 1, powers.rows());
        partials.row(row) = compressed.row(row) - compressed.middleRows(first, end - first).colwise().mean();
    }
    return partials;
}

} // namespace poise
