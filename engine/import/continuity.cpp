#include "engine/import/continuity.h"

#include "engine/io/reader_adapters.h"
#include "models/dsp/decibels.h"

#include <Eigen/Cholesky>

namespace poise {
namespace {

constexpr std::size_t edgeFrames = 1024;
constexpr Eigen::Index predictorOrder = 16;

/// A row for each sample that has enough before it: those, and then itself.
Eigen::MatrixXd windowsOf(const Eigen::VectorXd& samples) {
    Eigen::MatrixXd rows(samples.size() - predictorOrder, predictorOrder + 1);
    for (Eigen::Index lag = 0; lag <= predictorOrder; ++lag) rows.col(lag) = samples.segment(lag, rows.rows());
    return rows;
}

double channelContinuityDb(Eigen::VectorXd before, Eigen::VectorXd after) {
    if (before.tail(predictorOrder).isZero(0.0) || after.head(predictorOrder).isZero(0.0)) return 0.0;
    const double offset = (before.mean() + after.mean()) / 2.0; // One converter gives all its tracks the same.
    before.array() -= offset;
    after.array() -= offset;

    Eigen::MatrixXd rows(2 * (before.size() - predictorOrder), predictorOrder + 1);
    rows << windowsOf(before), windowsOf(after);
    Eigen::MatrixXd products = rows.transpose() * rows;
    products.diagonal() *= 1.0 + 1e-9;
    Eigen::VectorXd errorFilter(predictorOrder + 1);
    errorFilter << -products.topLeftCorner(predictorOrder, predictorOrder)
                        .ldlt()
                        .solve(products.col(predictorOrder).head(predictorOrder)),
        1.0;

    const auto errorAcross = [&errorFilter](const Eigen::VectorXd& first, const Eigen::VectorXd& second) {
        Eigen::VectorXd joined(2 * predictorOrder);
        joined << first.tail(predictorOrder), second.head(predictorOrder);
        return (windowsOf(joined) * errorFilter).squaredNorm();
    };
    const Eigen::VectorXd silence = Eigen::VectorXd::Zero(predictorOrder);
    const double usual = (rows * errorFilter).squaredNorm() * predictorOrder / static_cast<double>(rows.rows());
    const double joint = errorAcross(before, after);
    const double cut = std::min(errorAcross(before, silence), errorAcross(silence, after));
    constexpr double breakDb = -5.0; // It is no proof, as a note may start at the joint.
    if (joint > 4.0 * usual) return breakDb;
    return cut > usual && usual > 0.0 ? powerToDb(cut / std::max(joint, usual)) : 0.0;
}

} // namespace

SoundEdge::SoundEdge(AudioReader& reader, std::size_t firstFrame)
    : channels_(reader.info().channels(), std::vector<float>(edgeFrames)) {
    std::vector<float*> pointers;
    for (std::vector<float>& channel : channels_) pointers.push_back(channel.data());
    reader.startAt(firstFrame);
    readPadded(reader, pointers, edgeFrames);
}

SoundEdge SoundEdge::endOf(AudioReader& reader) {
    return {reader, std::max(reader.info().frames, edgeFrames) - edgeFrames};
}

double SoundEdge::continuityDb(const SoundEdge& next) const {
    const auto inDoubles = [](const std::vector<float>& samples) -> Eigen::VectorXd {
        return Eigen::VectorXf::Map(samples.data(), std::ssize(samples)).cast<double>();
    };
    double sumDb = 0.0;
    for (std::size_t c = 0; c < channels_.size(); ++c)
        sumDb += channelContinuityDb(inDoubles(channels_[c]), inDoubles(next.channels_.at(c)));
    return sumDb;
}

} // namespace poise
