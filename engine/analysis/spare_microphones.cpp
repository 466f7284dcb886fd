#include "engine/analysis/spare_microphones.h"

#include "engine/analysis/correlation.h"
#include "models/dsp/decibels.h"

namespace poise {
namespace {

using Microphone = SpeechTurns::Microphone;

/// In blocks. A knock is shorter, and so is a lead by chance.
constexpr std::size_t shortestSentence = 15;

/// What the blocks in which a microphone sounds say of it.
struct Evidence {
    std::size_t sounding = 0;
    std::size_t own = 0;         ///< It leads clearly.
    std::size_t farAhead = 0;    ///< It leads by as much as a talker's own microphone does without a compressor.
    std::size_t inSentences = 0; ///< It leads for a whole sentence, if only slightly, as after a compressor.
    std::size_t outweighed = 0;  ///< As recorded, the leader's microphone is clearly louder.
    double sharedChange = 0.0, ownChange = 0.0, leadersChange = 0.0, compared = 0.0;

    /// Compares a change of its level with that of another microphone at the same time.
    void compare(double ownDb, double leadersDb) noexcept {
        sharedChange += ownDb * leadersDb;
        ownChange += ownDb * ownDb;
        leadersChange += leadersDb * leadersDb;
        ++compared;
    }

    bool hasOwnTalker() const noexcept {
        return 10 * own >= std::max<std::size_t>(sounding, 1) || inSentences > sounding / 100;
    }

    bool hasOthersSyllables() const noexcept {
        const double steady = compared; // A level that moves by less than 1 dB in a hop is not that of speech.
        return sharedChange > 0.6 * std::sqrt(std::max(ownChange, steady) * std::max(leadersChange, steady));
    }

    bool isEverFarAhead() const noexcept { return farAhead >= shortestSentence; }
    bool isOutweighed() const noexcept { return 10 * outweighed >= 9 * sounding; }

    /// Two microphones on one talker seem to take turns, by a narrow lead, if the talker moves from one to the other.
    bool mayBeCopy() const noexcept { return 10 * farAhead <= own && hasOthersSyllables(); }

    /// Two who talk at once all the time have no turns either, but each has syllables of their own.
    bool isSpare() const noexcept { return !hasOwnTalker() && (isOutweighed() || hasOthersSyllables()); }
};

/// From the block before. It is limited, so that syllables count and not the edges of pauses.
double changeDb(std::span<const float> powers, std::size_t block) {
    constexpr double mostDb = 3.0;
    constexpr double silence = 1e-20;
    return block == 0 ? 0.0 : std::clamp(powerToDb(powers[block] / (powers[block - 1] + silence)), -mostDb, mostDb);
}

Evidence evidenceOf(std::size_t place, std::span<const GatedMicrophone> microphones, const SpeechTurns& turns) {
    constexpr float slightLeadDb = 2.0F;
    const std::span<const float> powers = microphones[place].powers;
    Evidence evidence;
    std::size_t run = 0;
    for (std::size_t block = 0; block < powers.size(); ++block) {
        if (powers[block] <= microphones[place].speechGate) continue;
        ++evidence.sounding;
        const float leadDb = turns.leadDb(static_cast<Microphone>(place), block);
        if (leadDb >= SpeechTurns::clearLeadDb) ++evidence.own;
        if (leadDb >= 2.0F * SpeechTurns::clearLeadDb) ++evidence.farAhead;
        run = leadDb >= slightLeadDb ? run + 1 : 0;
        if (run >= shortestSentence) evidence.inSentences += run == shortestSentence ? run : 1;

        const auto leader = static_cast<std::size_t>(turns.leaders()[block]);
        if (leader == place) continue;
        const std::span<const float> leaders = microphones[leader].powers;
        if (leaders[block] > powers[block] * dbToPower(4.0)) ++evidence.outweighed;
        evidence.compare(changeDb(powers, block), changeDb(leaders, block));
    }
    return evidence;
}

bool isCopyOfAnother(std::size_t track, std::span<const GatedMicrophone> microphones, const SongFeatures& song) {
    return std::ranges::any_of(microphones, [&](const GatedMicrophone& other) {
        return other.track != track && correlation(song.tracks[track].sketch, song.tracks[other.track].sketch) > 0.9;
    });
}

/// Automatic gain control can leave every voice equally loud in every microphone. Two such are more likely one
/// talker's.
bool areAllAlike(std::span<const Evidence> evidence, const Eigen::ArrayXd& contrastsDb) {
    constexpr double leastContrastDb = 4.0;
    const auto standsOut = [](const Evidence& each) { return each.isEverFarAhead() || each.isOutweighed(); };
    return evidence.size() > 2 && std::ranges::none_of(evidence, standsOut) && (contrastsDb < leastContrastDb).all();
}

} // namespace

std::vector<GatedMicrophone> withoutSpareMicrophones(std::vector<GatedMicrophone> microphones,
                                                     std::span<const Track> tracks, const SongFeatures& song) {
    // A spare microphone takes the turns of its neighbour, who then looks spare too. So only the worst goes at first.
    while (microphones.size() > 1) {
        const SpeechTurns turns(microphones);
        std::vector<Evidence> evidence(microphones.size());
        for (std::size_t i = 0; i < evidence.size(); ++i) evidence[i] = evidenceOf(i, microphones, turns);
        const Eigen::ArrayXd contrastsDb = turns.contrastsDb();
        if (areAllAlike(evidence, contrastsDb)) break;
        std::vector<std::pair<double, std::size_t>> suspects;
        for (std::size_t i = 0; i < microphones.size(); ++i) {
            const std::size_t track = microphones[i].track;
            if (tracks[track].targetLu || tracks[track].channel.chair) continue;
            // Between two that are alike, the level as recorded decides, or a mute.
            const double levelDb = powerToDb(microphones[i].usualPower) - (tracks[track].muted ? 6.0 : 0.0);
            if (evidence[i].isSpare() || (evidence[i].mayBeCopy() && isCopyOfAnother(track, microphones, song)))
                suspects.emplace_back(contrastsDb[static_cast<Microphone>(i)] + levelDb / 4.0, track);
        }
        if (suspects.empty()) break;
        std::ranges::sort(suspects);
        suspects.resize(std::max<std::size_t>(1, suspects.size() / 8)); // So that a large desk takes few rounds.
        for (const auto& suspect : suspects)
            microphones.erase(std::ranges::find(microphones, suspect.second, &GatedMicrophone::track));
    }
    return microphones;
}

} // namespace poise
