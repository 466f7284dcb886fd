#include "engine/listening/analysis/matching_analysis.h"

#include "engine/listening/answers/answer_limits.h"
#include "engine/listening/statistics/distributions.h"

#include <Eigen/Cholesky>

#include <map>

namespace poise::listening {
namespace {

/// A match is its variable sound's gain, less its fixed one's, plus the bias.
struct Observation {
    Eigen::Index fixed, variable;
    double db;
};

using ByListener = std::map<std::string, std::vector<Observation>>;

/// The unknowns are the gains, and last the bias.
struct NormalEquations {
    Eigen::MatrixXd left;
    Eigen::VectorXd right;

    explicit NormalEquations(Eigen::Index sounds)
        : left(Eigen::MatrixXd::Zero(sounds + 1, sounds + 1)), right(Eigen::VectorXd::Zero(sounds + 1)) {
        left.topLeftCorner(sounds, sounds).setOnes(); // Matches show only differences, so the sum is held at 0.
    }

    void add(std::span<const Observation> observations, double weight) {
        for (const Observation& seen : observations) {
            const std::array<std::pair<Eigen::Index, double>, 3> terms{
                {{seen.variable, 1.0}, {seen.fixed, -1.0}, {right.size() - 1, 1.0}}};
            for (const auto& [row, rowSign] : terms) {
                right[row] += weight * rowSign * seen.db;
                for (const auto& [column, columnSign] : terms) left(row, column) += weight * rowSign * columnSign;
            }
        }
    }

    void holdBiasAtZero() {
        const Eigen::Index last = right.size() - 1;
        for (Eigen::Index i = 0; i < last; ++i) left(i, last) = left(last, i) = 0.0;
        right[last] = 0.0;
        left(last, last) = 1.0;
    }

    /// Empty if there are many solutions.
    std::optional<Eigen::VectorXd> solve() const {
        const Eigen::LDLT<Eigen::MatrixXd> factors(left);
        if (factors.vectorD().minCoeff() < 1e-9 * factors.vectorD().maxCoeff()) return std::nullopt;
        return factors.solve(right);
    }
};

double squaredErrorOf(std::span<const Observation> observations, const Eigen::VectorXd& fit) {
    double sum = 0.0;
    for (const Observation& seen : observations)
        sum += std::pow(seen.db - (fit[seen.variable] - fit[seen.fixed] + fit[fit.size() - 1]), 2);
    return sum;
}

std::optional<double> consistencyOf(std::span<const Observation> observations) {
    std::map<std::pair<Eigen::Index, Eigen::Index>, std::vector<double>> byPair;
    for (const Observation& seen : observations)
        byPair[std::minmax(seen.fixed, seen.variable)].push_back(seen.fixed <= seen.variable ? seen.db : -seen.db);
    std::vector<double> differences;
    for (const auto& [pair, matches] : byPair)
        if (matches.size() > 1) differences.push_back(statistics::meanDifference(matches));
    return differences.empty() ? std::nullopt : std::optional(statistics::mean(differences));
}

std::vector<double> ownGainsDb(std::span<const Observation> observations, Eigen::Index sounds) {
    NormalEquations own(sounds);
    own.add(observations, 1.0);
    if (!own.solve()) own.holdBiasAtZero();
    const auto fit = own.solve();
    return fit ? std::vector(fit->data(), fit->data() + sounds) : std::vector<double>();
}

/// One listener's matches are not independent, so this leaves out each listener in turn. False if it cannot.
bool addJackknifeIntervals(const NormalEquations& all, ByListener listeners, MatchingAnalysis& analysis) {
    const std::size_t most = std::ranges::max(analysis.listeners, {}, &MatchingListener::matches).matches;
    std::erase_if(listeners, [most](const auto& each) { return 2 * each.second.size() < most; }); // They hardly began.
    if (listeners.size() < 3) return false;
    std::vector<std::vector<double>> gainsDb(analysis.sounds.size());
    for (const auto& [name, observations] : listeners) {
        NormalEquations rest = all;
        rest.add(observations, -1.0);
        if (!analysis.biasDb) rest.holdBiasAtZero();
        const auto fit = rest.solve();
        if (!fit) return false;
        for (std::size_t i = 0; i < gainsDb.size(); ++i) gainsDb[i].push_back((*fit)[static_cast<Eigen::Index>(i)]);
    }
    const auto n = static_cast<double>(listeners.size());
    for (std::size_t i = 0; i < gainsDb.size(); ++i)
        analysis.sounds[i].interval = statistics::intervalAround(
            analysis.sounds[i].gainDb, statistics::deviation(gainsDb[i]) * (n - 1.0) / std::sqrt(n), n - 1.0);
    return true;
}

void addResidualIntervals(const NormalEquations& all, double matches, MatchingAnalysis& analysis) {
    const auto sounds = static_cast<double>(analysis.sounds.size());
    const double freedom = matches - sounds + (analysis.biasDb ? 0.0 : 1.0);
    const Eigen::MatrixXd inverse = all.left.ldlt().solve(Eigen::MatrixXd::Identity(all.left.rows(), all.left.cols()));
    for (Eigen::Index i = 0; freedom > 0.0 && i < std::ssize(analysis.sounds); ++i) {
        // Holding the sum at 0 added 1 / n² to the inverse.
        const double share = inverse(i, i) - 1.0 / (sounds * sounds);
        SoundLevel& sound = analysis.sounds[static_cast<std::size_t>(i)];
        sound.interval = statistics::intervalAround(
            sound.gainDb, analysis.rmsErrorDb * std::sqrt(std::max(share, 0.0) * matches / freedom), freedom);
    }
}

/// Those that have been matched, in the order of the test if there is one.
std::vector<SoundLevel> matchedSounds(const Answers& answers) {
    std::vector<SoundLevel> sounds;
    if (answers.test)
        for (const Stimulus& stimulus : answers.test->trials.front().stimuli)
            sounds.push_back({stimulus.name, answers.test->folder / stimulus.file});
    std::map<std::string, std::size_t> uses;
    for (const Match& match : answers.matches)
        for (const std::string& name : {match.fixed, match.variable})
            if (uses[name]++ == 0 && !answers.test) sounds.push_back({name, {}});
    std::erase_if(sounds, [&uses](const SoundLevel& sound) { return !uses.contains(sound.name); });
    return sounds;
}

} // namespace

MatchingAnalysis analyseMatches(const Answers& answers) {
    MatchingAnalysis analysis;
    analysis.sounds = matchedSounds(answers);
    if (analysis.sounds.size() > mostMatchedSounds) throw InputError(answers.files.front(), "it has over 1000 sounds");
    std::map<std::string, Eigen::Index> places;
    for (const SoundLevel& sound : analysis.sounds) places.emplace(sound.name, std::ssize(places));
    ByListener listeners;
    for (const Match& match : answers.matches)
        listeners[match.listener].push_back({places.at(match.fixed), places.at(match.variable), match.db});

    NormalEquations all(std::ssize(analysis.sounds));
    for (const auto& listener : listeners) all.add(listener.second, 1.0);
    const bool showsBias = all.solve().has_value();
    if (!showsBias) all.holdBiasAtZero();
    const auto fit = all.solve();
    if (!fit) throw InputError(answers.files.front(), "the matches do not yet link every sound to the others");
    for (std::size_t i = 0; i < analysis.sounds.size(); ++i)
        analysis.sounds[i].gainDb = (*fit)[static_cast<Eigen::Index>(i)];
    if (showsBias) analysis.biasDb = (*fit)[fit->size() - 1];

    double squaredError = 0.0;
    for (const auto& [name, observations] : listeners) {
        const double own = squaredErrorOf(observations, *fit);
        squaredError += own;
        analysis.listeners.push_back({name, observations.size(), consistencyOf(observations),
                                      std::sqrt(own / static_cast<double>(observations.size())),
                                      ownGainsDb(observations, std::ssize(analysis.sounds))});
    }
    std::ranges::sort(analysis.listeners, naturalLess, &MatchingListener::name);
    const auto matches = static_cast<double>(answers.matches.size());
    analysis.rmsErrorDb = std::sqrt(squaredError / matches);
    analysis.intervalsSpanListeners = addJackknifeIntervals(all, listeners, analysis);
    if (!analysis.intervalsSpanListeners) addResidualIntervals(all, matches, analysis);
    return analysis;
}

} // namespace poise::listening
