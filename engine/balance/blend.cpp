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
    for (std::size_t i = 0; i < blend.members.size(); ++i) {
        const Blend::Member& a = blend.members[i];
        own += static_cast<float>(a.power) * amplitudes_.col(index(a.track)).square();
        for (const Blend::Member& b : std::span(blend.members).first(i)) {
            const auto weight =
                static_cast<float>(2.0 * correlationOf(a.track, b.track) * std::sqrt(a.power * b.power));
            if (weight != 0.0F) shared += weight * amplitudes_.col(index(a.track)) * amplitudes_.col(index(b.track));
        }
    }
    // Microphones in opposite polarity cancel. Gain cannot mend that, so it makes up for no more than 3 dB.
    return (own + shared).max(own / 2.0F);
}

double Blender::powerOf(const Blend& blend) const {
    if (blend.members.size() == 1) return blend.members.front().power;
    const Eigen::ArrayXf blocks = blocksOf(blend);
    return meanAbove(spanOf(blocks), playingThreshold(spanOf(blocks)));
}

double Blender::powerDuring(const Blend& blend, const Blend& lead) const {
    const Eigen::ArrayXf blocks = blocksOf(lead);
    const Eigen::ArrayXd playing = (blocks > static_cast<float>(playingThreshold(spanOf(blocks)))).cast<double>();
    return (playing * blocksOf(blend).cast<double>()).sum() / playing.sum();
}

double Blender::shareOfSong(const Blend& blend) const {
    return phrasesOf(blocksOf(blend)).mean();
}

double Blender::overlap(const Blend& blend, const Blend& other) const {
    const Eigen::ArrayXd playing = phrasesOf(blocksOf(blend));
    return (playing * phrasesOf(blocksOf(other))).sum() / playing.sum();
}

Blender::Crowding Blender::crowdingOf(std::span<const Blend> members, std::span<const double> shares) const {
    if (members.empty()) return {};
    if (members.size() == 1) return {{shares.front()}, shares.front(), shares.front()};

    std::vector<Eigen::ArrayXd> playing;
    Eigen::ArrayXd sum = Eigen::ArrayXd::Zero(amplitudes_.rows());
    for (std::size_t i = 0; i < members.size(); ++i)
        sum += shares[i] * playing.emplace_back(phrasesOf(blocksOf(members[i])));

    Crowding crowding;
    for (const Eigen::ArrayXd& own : playing) crowding.whileEachPlays.push_back((sum * own).sum() / own.sum());
    std::vector<double> sounding(sum.begin(), sum.end());
    std::erase(sounding, 0.0);
    crowding.usual = sum.sum() / static_cast<double>(sounding.size());
    const auto tenth = sounding.begin() + std::ssize(sounding) / 10;
    std::ranges::nth_element(sounding, tenth, std::greater());
    crowding.full = *tenth;
    return crowding;
}

Blend Blender::combine(std::span<const Blend> members) const {
    if (members.size() == 1) return members.front();

    const Crowding crowding = crowdingOf(members, std::vector(members.size(), 1.0));
    Blend whole;
    for (std::size_t i = 0; i < members.size(); ++i) {
        Blend member = members[i];
        member.scaleBy(1.0 / crowding.whileEachPlays[i]);
        whole.add(member);
    }
    whole.scaleBy(1.0 / powerOf(whole));
    return whole;
}

} // namespace poise
