#include "engine/analysis/speech_turns.h"

#include "models/dsp/decibels.h"

namespace poise {

SpeechTurns::SpeechTurns(std::span<const GatedMicrophone> microphones) {
    Eigen::Index blocks = 0;
    for (const GatedMicrophone& each : microphones) blocks = std::max(blocks, std::ssize(each.powers));
    constexpr float silenceDb = -200.0F;
    levelsDb_.setConstant(std::ssize(microphones), blocks, silenceDb);
    sounds_.setZero(std::ssize(microphones), blocks);
    Eigen::Array<bool, 1, Eigen::Dynamic> hasSpeech = Eigen::Array<bool, 1, Eigen::Dynamic>::Zero(blocks);
    for (Microphone i = 0; const GatedMicrophone& each : microphones) {
        for (Eigen::Index block = 0; const float power : each.powers) {
            levelsDb_(i, block) = std::max(silenceDb, static_cast<float>(powerToDb(power / each.usualPower)));
            sounds_(i, block) = power > each.noiseGate;
            hasSpeech[block++] |= power > each.speechGate;
        }
        ++i;
    }
    sounds_ = sounds_ && hasSpeech.replicate(sounds_.rows(), 1);

    constexpr int mostRounds = 30;
    constexpr double settledDb = 0.1;
    findLeaders();
    for (int round = 0; round < mostRounds; ++round) {
        const Eigen::ArrayXd errorsDb = referenceErrorsDb();
        if ((errorsDb.abs() < settledDb).all()) break;
        levelsDb_.colwise() -= errorsDb.cast<float>() / 2.0F; // Both microphones of a pair move.
        findLeaders();
    }
}

void SpeechTurns::findLeaders() {
    leaders_.assign(static_cast<std::size_t>(levelsDb_.cols()), nobody);
    runnersUpDb_.assign(leaders_.size(), -HUGE_VALF);
    Eigen::ArrayXf soundingDb(levelsDb_.rows());
    for (std::size_t block = 0; block < leaders_.size(); ++block) {
        const auto column = static_cast<Eigen::Index>(block);
        if (!sounds_.col(column).any()) continue;
        soundingDb = sounds_.col(column).select(levelsDb_.col(column), -HUGE_VALF);
        soundingDb.maxCoeff(&leaders_[block]);
        soundingDb[leaders_[block]] = -HUGE_VALF;
        runnersUpDb_[block] = soundingDb.maxCoeff();
    }
}

float SpeechTurns::leadDb(Microphone microphone, std::size_t block) const {
    const auto column = static_cast<Eigen::Index>(block);
    const Microphone leader = leaders_[block];
    if (!sounds_(microphone, column)) return -HUGE_VALF;
    return levelsDb_(microphone, column) - (leader == microphone ? runnersUpDb_[block] : levelsDb_(leader, column));
}

Eigen::ArrayXd SpeechTurns::underLeaderDb(Eigen::Index block) const {
    constexpr float deepestDb = -30.0F; // Below that lie noise and digital silence.
    const float leaderDb = levelsDb_(leaders_[static_cast<std::size_t>(block)], block);
    return (levelsDb_.col(block) - leaderDb).max(deepestDb).min(0.0F).cast<double>();
}

/// Half of the difference between the most spill that a microphone gets and the most that its talker gives.
Eigen::ArrayXd SpeechTurns::referenceErrorsDb() const {
    const Eigen::Index count = levelsDb_.rows();
    Eigen::ArrayXXd spillDb = Eigen::ArrayXXd::Zero(count, count); // A column for each talker.
    Eigen::ArrayXd turns = Eigen::ArrayXd::Zero(count);
    for (Eigen::Index block = 0; block < levelsDb_.cols(); ++block) {
        const Microphone leader = leaders_[static_cast<std::size_t>(block)];
        if (leader == nobody) continue;
        spillDb.col(leader) += underLeaderDb(block);
        ++turns[leader];
    }
    // A pair that is clear by this much needs no more, so in a good recording the references stay at the usual levels.
    constexpr double clearEnoughDb = -12.0;
    for (Microphone i = 0; i < count; ++i) {
        // One that never leads counts as not clear at all, so its reference comes down until it does.
        spillDb.col(i) /= std::max(turns[i], 1.0);
        spillDb(i, i) = clearEnoughDb;
    }
    for (Microphone i = 0; i < count; ++i) {
        if (sounds_.row(i).any()) continue;
        spillDb.row(i) = clearEnoughDb;
        spillDb.col(i) = clearEnoughDb;
    }
    return (spillDb.rowwise().maxCoeff() - spillDb.colwise().maxCoeff().transpose()) / 2.0;
}

Eigen::ArrayXd SpeechTurns::contrastsDb() const {
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(levelsDb_.rows());
    Eigen::ArrayXd squares = sums;
    double turns = 0.0;
    for (Eigen::Index block = 0; block < levelsDb_.cols(); ++block) {
        // A talker whom no other microphone hears, as on a call, says nothing of where those stand.
        if (sounds_.col(block).count() < 2) continue;
        const Eigen::ArrayXd underDb = underLeaderDb(block);
        sums += underDb;
        squares += underDb.square();
        ++turns;
    }
    turns = std::max(turns, 1.0);
    return (squares / turns - (sums / turns).square()).max(0.0).sqrt();
}

} // namespace poise
