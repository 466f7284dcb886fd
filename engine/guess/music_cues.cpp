#include "engine/guess/music_cues.h"

namespace poise::guess {
namespace {

using Eigen::ArrayXf;
using Eigen::ArrayXXf;
using Eigen::Index;

/// One member of each frame, as a column.
template <class Member>
ArrayXXf columnsOf(const std::vector<Frame>& frames, Member Frame::*member) {
    ArrayXXf columns((frames.front().*member).size(), std::ssize(frames));
    for (Index i = 0; const Frame& frame : frames) columns.col(i++) = frame.*member;
    return columns;
}

/// For each column, its product with the one `lag` later.
ArrayXf laggedProducts(const ArrayXXf& columns, Index lag) {
    const Index count = columns.cols() - lag;
    return (columns.leftCols(count) * columns.rightCols(count)).colwise().sum();
}

float correlationAt(Index lag, const ArrayXXf& partials, const ArrayXf& weights) {
    const ArrayXf both = laggedProducts(weights.transpose(), lag);
    return (both * laggedProducts(partials, lag)).sum() / (both.sum() + 1.0F);
}

/// The low partials of a voice move by too few hertz to show, and hum lies among them.
float steadinessOf(const ArrayXXf& partials, const ArrayXf& weights) {
    constexpr Index rowsBelow500Hz = 26;
    ArrayXXf upper = partials.bottomRows(partials.rows() - rowsBelow500Hz);
    upper.rowwise() /= (upper.matrix().colwise().norm().array() + 1e-9F).eval();
    return correlationAt(8, upper, weights);
}

float noteChangeOf(const ArrayXXf& partials, const ArrayXf& weights) {
    const ArrayXf lasting = partials.matrix() * weights.matrix() / weights.sum();
    return correlationAt(4, partials.colwise() - lasting, weights);
}

float beatOf(const ArrayXXf& bandPowers) {
    const ArrayXXf bels = (bandPowers + 1e-3F).log10();
    ArrayXXf onsets = (bels.rightCols(bels.cols() - 1) - bels.leftCols(bels.cols() - 1)).max(0.0F);
    onsets.colwise() -= onsets.rowwise().mean().eval();
    float highest = 0.0F;
    for (Index lag = 15; lag < Index{2} * framesPerSecond; ++lag)
        highest = std::max(highest, laggedProducts(onsets, lag).sum());
    return highest / (onsets.square().sum() + 1e-3F);
}

/// The level over 60 ms against that over 300 ms, which leaves what moves at about 2 to 8 Hz.
float syllableDepthDbOf(const ArrayXXf& bandPowers, const ArrayXf& weights) {
    constexpr Index reach = 7;
    constexpr float deepestDb = 25.0F; // So that it does not matter how quiet the room is.
    const auto around = [](const ArrayXf& values, Index centre, Index frames) {
        const Index first = std::max<Index>(centre - frames, 0);
        return values.segment(first, std::min(centre + frames + 1, values.size()) - first);
    };
    const ArrayXf vowelsDb = 10.0F * (bandPowers.middleRows<9>(5).colwise().sum() + 1e-5F).log10(); // 250 to 2300 Hz.
    ArrayXf levelsDb(vowelsDb.size());
    for (Index i = 0; i < levelsDb.size(); ++i)
        levelsDb[i] = std::max(vowelsDb[i], around(vowelsDb, i, reach).maxCoeff() - deepestDb);
    float sum = 0.0F;
    for (Index i = 0; i < levelsDb.size(); ++i)
        sum += weights[i] * std::abs(around(levelsDb, i, 1).mean() - around(levelsDb, i, reach).mean());
    return sum / weights.sum();
}

void addGlides(const std::vector<Frame>& frames, const ArrayXf& weights, MusicCues& cues) {
    const auto pitchedWeight = [&](std::size_t i) {
        return weights[static_cast<Index>(i)] * rampBetween(frames[i].pitch.clarity, 0.5F, 0.8F);
    };
    float pitched = 0.0F;
    float gliding = 0.0F;
    for (std::size_t i = 1; i < frames.size(); ++i) {
        const float both = pitchedWeight(i - 1) * pitchedWeight(i);
        const float semitones = std::abs(interval(frames[i - 1].pitch, frames[i].pitch));
        pitched += both;
        if (semitones > 0.12F && semitones < 1.5F) gliding += both; // Less is a held note, and more is a new one.
    }
    cues.glideOfPitched = gliding / (pitched + 5.0F); // A few pitched frames prove nothing.
    cues.glideOfLoud = gliding / weights.sum();
}

} // namespace

MusicCues musicCuesOf(const std::vector<Frame>& frames) {
    ArrayXf weights(std::ssize(frames));
    for (Index i = 0; const Frame& frame : frames)
        weights[i++] = rampBetween(std::log10(frame.power + 1e-6F), -2.0F, -0.6F);
    if (weights.sum() <= 0.0F) return {};

    const ArrayXXf partials = columnsOf(frames, &Frame::ripple);
    const ArrayXXf bandPowers = columnsOf(frames, &Frame::bandPowers);
    MusicCues cues{.loudSeconds = weights.sum() / framesPerSecond,
                   .steadiness = steadinessOf(partials, weights),
                   .noteChange = noteChangeOf(partials, weights),
                   .beat = beatOf(bandPowers),
                   .bassBels = std::log10(bandPowers.topRows<2>().sum() / bandPowers.sum() + 1e-3F),
                   .syllableDepthDb = syllableDepthDbOf(bandPowers, weights)};
    addGlides(frames, weights, cues);
    return cues;
}

} // namespace poise::guess
