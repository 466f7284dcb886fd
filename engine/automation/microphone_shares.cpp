#include "engine/automation/microphone_shares.h"

#include "models/dsp/decibels.h"
#include "models/dsp/frame_clock.h"

#include <numbers>

namespace poise {
namespace {

using PerTalker = Eigen::ArrayXd;

constexpr double secondsPerFrame = 1.0 / FrameClock::framesPerSecond;

/// Frame by frame, the weighted power with which each microphone claims a share.
class Claims {
public:
    Claims(const StaticMix& mix, std::span<const Talker> talkers)
        : mix_(mix), talkers_(talkers), now_(std::ssize(talkers)), scales_(now_), usual_(now_), weights_(now_),
          voiced_(now_.size()) {
        for (Eigen::Index i = 0; const Talker& talker : talkers) {
            const Track& track = mix.session.tracks[talker.track];
            if (track.channel.chair) chair_ = i;
            usual_[i] = mix.usualPowerOf(talker.track);
            weights_[i++] = dbToPower(track.channel.weightDb);
        }
    }

    /// Frames come in order, from the first.
    const PerTalker& of(std::size_t frame) {
        constexpr double floor = 1e-10; // So that silence is shared evenly.
        const auto hop = static_cast<Hop>(frame / framesPerHop);
        if (frame % framesPerHop == 0) followFaders(hop);
        for (Eigen::Index i = 0; const Talker& talker : talkers_) {
            const std::vector<float>& powers = mix_.song.tracks[talker.track].framePowers;
            const double own = frame < powers.size() ? powers[frame] / mix_.activity[talker.track].power : 0.0;
            // If the shares followed the syllables of two voices, each voice would be chopped by the other.
            const double relative = talker.overlapPowers[hop] > 0.0 ? talker.overlapPowers[hop] : own;
            voiced_[i] = relative > talker.gate;
            now_[i] = relative * scales_[i] + floor * usual_.maxCoeff();
            ++i;
        }
        if (chair_ >= 0) hearChair();
        now_ *= weights_;
        if (chairFramesLeft_ > 0) favourChair();
        return now_;
    }

    /// Whether a microphone had more than noise in the last frame.
    const HopMask& voiced() const noexcept { return voiced_; }

private:
    void followFaders(Hop hop) {
        for (Eigen::Index i = 0; const Talker& talker : talkers_) {
            const double gain = gainAt(talker.level, static_cast<double>(hop) * hopSeconds);
            scales_[i] = usual_[i] * gain * gain * talker.spillCut[hop];
            ++i;
        }
    }

    /// The chair speaks if their microphone is near its usual level, and not merely with the spill of another.
    void hearChair() {
        constexpr double reverberation = 0.95; // The spill of a voice dies away in about 0.2 s.
        constexpr int holdFrames = 50;
        const double own = now_[chair_];
        othersPower_ = std::max(now_.sum() - own, othersPower_ * reverberation);
        if (own > usual_[chair_] * dbToPower(-6.0) && own > othersPower_ / 2.0) chairFramesLeft_ = holdFrames;
    }

    void favourChair() {
        constexpr double priorityDb = 15.0;
        double& own = now_[chair_];
        own = std::max(own, dbToPower(priorityDb) * (now_.sum() - own));
        --chairFramesLeft_;
    }

    const StaticMix& mix_;
    std::span<const Talker> talkers_;
    PerTalker now_, scales_, usual_, weights_;
    HopMask voiced_;
    Eigen::Index chair_ = -1; ///< Below zero if there is none.
    double othersPower_ = 0.0;
    int chairFramesLeft_ = 0;
};

/// Draws the curves, from each set of shares to the next.
class ShareCurves {
public:
    explicit ShareCurves(std::size_t talkers) : curves_(talkers) {}

    /// The shares follow from the claims, and hold from this frame on.
    void add(std::size_t frame, const PerTalker& claims) {
        PerTalker shares = (claims / claims.sum()).sqrt().max(leastShare);
        if (frame == 0) return setFirst(shares);
        // A change that is this small costs points and is not heard.
        shares = ((shares - held_).abs() < 0.02).select(held_, shares);

        // The change starts within the frame before, so that the first syllable is whole. Gains that cross in straight
        // lines would dip by 3 dB, so they follow the arc of constant power.
        const double start = (static_cast<double>(frame) - 0.8) * secondsPerFrame;
        const double angle = std::acos(std::min((shares * held_).sum(), 1.0));
        const int steps = std::max(1, static_cast<int>(std::ceil(angle / (std::numbers::pi / 8.0))));
        for (int step = 0; step <= steps; ++step) {
            const double part = static_cast<double>(step) / steps;
            PerTalker between = held_ + part * (shares - held_);
            if (step > 0 && step < steps) between /= between.matrix().norm();
            for (Eigen::Index i = 0; GainCurve & curve : curves_) {
                // A microphone that stays nearly shut adds nothing to the total, and goes straight to its new share.
                const bool needsPoint = step == 0 || step == steps || std::max(shares[i], held_[i]) > 0.4;
                if (shares[i] != held_[i] && needsPoint) curve.push_back({start + part * changeSeconds, between[i]});
                ++i;
            }
        }
        held_ = shares;
    }

    std::vector<GainCurve> finish() && { return std::move(curves_); }

    static constexpr double changeSeconds = 0.018;

private:
    static constexpr double leastShare = 0.01; // -40 dB.

    void setFirst(const PerTalker& shares) {
        held_ = shares;
        for (Eigen::Index i = 0; GainCurve & curve : curves_) curve.push_back({0.0, shares[i++]});
    }

    std::vector<GainCurve> curves_;
    PerTalker held_;
};

/// Whether a talker starts or stops talking over another at this frame.
bool overlapChanges(std::span<const Talker> talkers, std::size_t frame) {
    const auto hop = static_cast<Hop>(frame / framesPerHop);
    return hop > 0 && frame % framesPerHop == 0 && std::ranges::any_of(talkers, [hop](const Talker& talker) {
               return (talker.overlapPowers[hop] > 0.0) != (talker.overlapPowers[hop - 1] > 0.0);
           });
}

} // namespace

std::vector<GainCurve> shareGain(const StaticMix& mix, std::span<const Talker> talkers) {
    if (talkers.empty()) return {};
    constexpr double leading = 0.3; // Of the claims, the part that a talker must have to change the shares.
    constexpr std::size_t shortestHoldFrames = 3;
    const double release = dbToPower(-40.0 * secondsPerFrame);
    const double mostLoss = dbToPower(-1.5);

    Claims claims(mix, talkers);
    ShareCurves curves(talkers.size());
    PerTalker recent = PerTalker::Zero(std::ssize(talkers));
    PerTalker sinceChange = recent;
    std::size_t lastChange = 0;
    const std::size_t frames = static_cast<std::size_t>(hopsIn(mix.song)) * framesPerHop;
    for (std::size_t frame = 0; frame < frames; ++frame) {
        const PerTalker& now = claims.of(frame);
        recent = now.max(recent * release);
        const auto leads = claims.voiced() && now > leading * now.sum() && recent > leading * recent.sum();
        const auto isLost = sinceChange / sinceChange.sum() < mostLoss * recent / recent.sum();
        if (frame >= lastChange + shortestHoldFrames && (overlapChanges(talkers, frame) || (leads && isLost).any())) {
            curves.add(std::exchange(lastChange, frame), sinceChange);
            sinceChange.setZero();
        }
        sinceChange += now;
    }
    curves.add(lastChange, sinceChange);
    return std::move(curves).finish();
}

} // namespace poise
