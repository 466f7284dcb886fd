#pragma once

#include <Eigen/Core>

#include <span>
#include <vector>

namespace poise {

/// A microphone's blocks, with the powers by which they are judged.
struct GatedMicrophone {
    std::size_t track = 0;
    std::span<const float> powers;
    double usualPower = 0.0;
    double speechGate = 0.0; ///< Above it, the microphone has speech, which may be another's.
    double noiseGate = 0.0;  ///< Above it, the microphone has more than its noise. It is no higher.
};

/// Whose turn it is, block by block, among the microphones of a panel.
///
/// Levels as recorded do not tell that if the preamps differ, and levels against each talker's usual one do not if the
/// voices differ. So each microphone gets a reference at which it is as clear of the others as they are of it.
class SpeechTurns {
public:
    using Microphone = Eigen::Index; ///< Its place among those that were given.
    static constexpr Microphone nobody = -1;

    explicit SpeechTurns(std::span<const GatedMicrophone> microphones);

    /// The microphone that is highest over its reference, in the blocks in which any has speech.
    std::span<const Microphone> leaders() const noexcept { return leaders_; }

    /// How far a microphone is over the highest of the others. It leads clearly from `clearLeadDb` on.
    float leadDb(Microphone microphone, std::size_t block) const;
    static constexpr float clearLeadDb = 3.0F;

    /// How much each level varies against the leader's. A microphone that is far from every talker varies least.
    Eigen::ArrayXd contrastsDb() const;

private:
    void findLeaders();
    Eigen::ArrayXd underLeaderDb(Eigen::Index block) const;
    Eigen::ArrayXd referenceErrorsDb() const;

    Eigen::ArrayXXf levelsDb_;                                  ///< Over the references, with a column for each block.
    Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic> sounds_; ///< Over its noise, while any has speech.
    std::vector<Microphone> leaders_;
    std::vector<float> runnersUpDb_;
};

} // namespace poise
