#include "engine/balance/blend.h"

#include "engine/analysis/correlation.h"
#include "models/energy/gating.h"

namespace poise {
namespace {

Eigen::Index index(std::size_t i) {
    return static_cast<Eigen::Index>(i);
}

std::span<const float> spanOf(const Eigen::ArrayXf& blocks) {
    return {blocks.data(), static_cast<std::size_t>(blocks.size())};
}

/// 1 where a sound plays and 0 elsewhere. A breath, or the gap between two beats, is not a rest.
Eigen::ArrayXd phrasesOf(const Eigen::ArrayXf& blocks) {
    constexpr Eigen::Index longestGap = 15;
    const double threshold = playingThreshold(spanOf(blocks));
    Eigen::ArrayXd playing = Eigen::ArrayXd::Zero(blocks.size());
    std::optional<Eigen::Index> last;
    for (Eigen::Index i = 0; i < blocks.size(); ++i) {
        if (blocks[i] <= threshold) continue;
        const Eigen::Index from = last && i - *last <= longestGap ? *last : i;
        playing.segment(from, i - from + 1) = 1.0;
        last = i;
    }
    return playing;
}

} // namespace

Blender::Blender(const SongFeatures& song, std::span<const Activity> activity) : song_(song) {
    std::size_t blocks = 0;
    for (const TrackFeatures& track : song.tracks) blocks = std::max(blocks, track.blockPowers.size());
    const Eigen::Index tracks = std::ssize(song.tracks);
    amplitudes_.setZero(index(blocks), tracks);
    correlations_.setZero(tracks, tracks);
    for (std::size_t i = 0; i < song.tracks.size(); ++i) {
        if (activity[i].silent) continue;
        const auto& powers = song.tracks[i].blockPowers;
        amplitudes_.col(index(i)).head(std::ssize(powers)) =
            (Eigen::ArrayXf::Map(powers.data(), std::ssize(powers)) / static_cast<float>(activity[i].power)).sqrt();
    }
}

void Blender::compare(std::span<const std::size_t> tracks) {
    for (std::size_t i = 0; i < tracks.size(); ++i) {
        for (const std::size_t other : tracks.first(i)) {
            const auto value =
                static_cast<float>(correlation(song_.tracks[tracks[i]].sketch, song_.tracks[other].sketch));
            correlations_(index(tracks[i]), index(other)) = correlations_(index(other), index(tracks[i])) = value;
        }
    }
}

double Blender::correlationOf(std::size_t a, std::size_t b) const noexcept {
    return correlations_(index(a), index(b));
}

Eigen::ArrayXf Blender::blocksOf(const Blend& blend) const {
    Eigen::ArrayXf own = Eigen::ArrayXf::Zero(amplitudes_.rows());
    Eigen::ArrayXf shared = own;
    for (std::size_t i = 0; i < blend.parts.size(); ++i) {
        const Blend::Part& a = blend.parts[i];
        own += static_cast<float>(a.power) * amplitudes_.col(index(a.track)).square();
        for (const Blend::Part& b : std::span(blend.parts).first(i)) {
            const auto weight =
                static_cast<float>(2.0 * correlationOf(a.track, b.track) * std::sqrt(a.power * b.power));
            if (weight != 0.0F) shared += weight * amplitudes_.col(index(a.track)) * amplitudes_.col(index(b.track));
        }
    }
    // Microphones in opposite polarity cancel. Gain cannot mend that, so it makes up for no more than 3 dB.
    return (own + shared).max(own / 2.0F);
}

double Blender::powerOf(const Blend& blend) const {
    if (blend.parts.size() == 1) return blend.parts.front().power;
    const Eigen::ArrayXf blocks = blocksOf(blend);
    return meanAbove(spanOf(blocks), playingThreshold(spanOf(blocks)));
}

double Blender::powerDuring(const Blend& blend, const Blend& lead) const {
    const Eigen::ArrayXf blocks = blocksOf(lead);
    const Eigen::ArrayXd playing = (blocks > static_cast<float>(playingThreshold(spanOf(blocks)))).cast<double>();
    return (playing * blocksOf(blend).cast<double>()).sum() / playing.sum();
}

Blend Blender::combine(std::span<const Blend> members, std::span<const double> shares) const {
    if (members.size() == 1) return members.front();

    std::vector<Eigen::ArrayXd> playing;
    Eigen::ArrayXd crowd = Eigen::ArrayXd::Zero(amplitudes_.rows());
    for (std::size_t i = 0; i < members.size(); ++i)
        crowd += shares[i] * playing.emplace_back(phrasesOf(blocksOf(members[i])));

    Blend whole;
    for (std::size_t i = 0; i < members.size(); ++i) {
        const double crowdWhilePlaying = (crowd * playing[i]).sum() / playing[i].sum();
        Blend member = members[i];
        member.scaleBy(shares[i] / crowdWhilePlaying);
        whole.add(member);
    }
    whole.scaleBy(1.0 / powerOf(whole));
    return whole;
}

} // namespace poise
