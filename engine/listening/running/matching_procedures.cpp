#include "engine/listening/running/procedure.h"
#include "engine/listening/running/staircase.h"

#include <numeric>

namespace poise::listening {
namespace {

/// What both ways of matching share. A pair's first sound is the fixed one, and its second is varied.
class MatchingProcedure : public MethodProcedure {
public:
    MatchingProcedure(const Test& test, Playlist& playlist, Random random)
        : random_(random), trial_(test.trials.front()) {
        for (const Stimulus* sound : shuffledStimuli(trial_, random_)) places_[sound] = playlist.add(*sound);
    }

    Json training() const final {
        constexpr std::size_t mostSounds = 8;
        std::vector<std::size_t> places;
        for (const auto& entry : places_) places.push_back(entry.second);
        std::ranges::sort(places);
        places.resize(std::min(places.size(), mostSounds));
        return {{"sounds", places}, {"sample_rate", trial_.sampleRateHz}};
    }

protected:
    Random& random() noexcept { return random_; }

    Json viewOf(const Pair& order, double firstDb, double secondDb) const {
        const auto placeOf = [this](std::size_t sound) { return places_.at(&trial_.stimuli[sound]); };
        return {{"sounds", {placeOf(order[0]), placeOf(order[1])}},
                {"gains_db", {firstDb, secondDb}},
                {"widest_db", widestMatchDb},
                {"sample_rate", trial_.sampleRateHz}};
    }

    Json namesOf(const Pair& pair) const {
        return {{"fixed", trial_.stimuli[pair[0]].name}, {"variable", trial_.stimuli[pair[1]].name}};
    }

    void expect(const Pair& pair, const Field& record) const {
        if (namesOf(pair) != Json{{"fixed", record["fixed"].text()}, {"variable", record["variable"].text()}})
            record.fail("it is not the pair that came next");
    }

private:
    Random random_;
    const Trial& trial_;
    std::map<const Stimulus*, std::size_t> places_; ///< In the playlist.
};

Pair turned(const Pair& pair) {
    return {pair[1], pair[0]};
}

/// The method of adjustment, as in Ward 2017, section 6.3.1. The browser holds its rules for steps and bracketing.
class AdjustmentProcedure final : public MatchingProcedure {
public:
    AdjustmentProcedure(const Test& test, Playlist& playlist, Random seeded)
        : MatchingProcedure(test, playlist, seeded), test_(test), settingsDb_(test.pairs.size()) {
        for (std::size_t i = 0; i < test.pairs.size(); ++i) {
            pairs_.push_back(random().below(2) == 0 ? test.pairs[i] : turned(test.pairs[i]));
            order_.insert(order_.end(), 2 * test.protocol.repeats, i);
        }
        random().shuffle(order_);
        for (std::size_t i = 0; i < order_.size(); ++i) // By turns above and below, up to 10 dB.
            startsDb_.push_back((i % 2 == 0 ? 0.5 : -0.5) * static_cast<double>(1 + random().below(20)));
    }

    std::size_t finished() const noexcept override { return finished_; }
    std::size_t total() const noexcept override { return order_.size(); }
    Json view() const override { return viewOf(pair(), fixedDb(), startsDb_[finished_]); }

    Json recordOf(const Field& answer) const override {
        const double variableDb = answer["gain_db"].number(-widestMatchDb, widestMatchDb);
        Json record = namesOf(pair());
        record.update({{"fixed_db", fixedDb()},
                       {"start_db", startsDb_[finished_]},
                       {"variable_db", variableDb},
                       {"match_db", variableDb - fixedDb()}});
        return record;
    }

    void advance(const Field& record) override {
        expect(pair(), record);
        settingsDb_[order_[finished_]].push_back(record["variable_db"].number(-widestMatchDb, widestMatchDb));
        ++finished_;
    }

private:
    bool rolesAreSwapped() const { return settingsDb_[order_[finished_]].size() >= test_.protocol.repeats; }
    Pair pair() const { return rolesAreSwapped() ? turned(pairs_[order_[finished_]]) : pairs_[order_[finished_]]; }

    /// Once the roles are swapped, the fixed sound stays where the listener had set it.
    double fixedDb() const {
        if (!rolesAreSwapped()) return 0.0;
        const auto earlier = std::span(settingsDb_[order_[finished_]]).first(test_.protocol.repeats);
        return std::accumulate(earlier.begin(), earlier.end(), 0.0) / static_cast<double>(earlier.size());
    }

    const Test& test_;
    std::vector<Pair> pairs_;
    std::vector<std::size_t> order_;
    std::vector<double> startsDb_;
    std::vector<std::vector<double>> settingsDb_; ///< For each pair.
    std::size_t finished_ = 0;
};

/// Two interleaved staircases for each pair, one with each sound varied, as in Ward 2017, section 6.2.1.
class StaircaseProcedure final : public MatchingProcedure {
public:
    StaircaseProcedure(const Test& test, Playlist& playlist, Random seeded)
        : MatchingProcedure(test, playlist, seeded) {
        for (const Pair& pair : test.pairs)
            runs_.insert(runs_.end(), pair[0] == pair[1] ? 1 : test.protocol.repeats, pair);
        random().shuffle(runs_);
        startRun();
    }

    std::size_t finished() const noexcept override { return finished_; }
    std::size_t total() const noexcept override { return runs_.size(); }

    Json view() const override {
        const double gainDb = tracks_[track_].gainDb();
        return variableIsFirst_ ? viewOf(turned(pair()), gainDb, 0.0) : viewOf(pair(), 0.0, gainDb);
    }

    Json recordOf(const Field& answer) const override {
        const bool variableIsLouder = (answer["louder"].wholeNumber(1, 2) == 1) == variableIsFirst_;
        Staircase after = tracks_[track_];
        after.judge(variableIsLouder);
        Json record = namesOf(pair());
        record.update({{"run", finished_ + 1},
                       {"track", track_ + 1},
                       {"variable_db", tracks_[track_].gainDb()},
                       {"variable_first", variableIsFirst_},
                       {"variable_louder", variableIsLouder}});
        if (after.done()) record["match_db"] = after.matchDb() ? Json(*after.matchDb()) : Json();
        return record;
    }

    void advance(const Field& record) override {
        expect(pair(), record);
        tracks_[track_].judge(record["variable_louder"].flag());
        if (!std::ranges::all_of(tracks_, &Staircase::done)) return chooseJudgement();
        ++finished_;
        startRun();
    }

private:
    Pair pair() const { return track_ == 0 ? runs_[finished_] : turned(runs_[finished_]); }

    void startRun() {
        tracks_.clear();
        for (int i = 0; i < 2; ++i) tracks_.emplace_back(random().below(2) == 0 ? 10.0 : -10.0);
        chooseJudgement();
    }

    void chooseJudgement() {
        track_ = random().below(2);
        if (tracks_[track_].done()) track_ = 1 - track_;
        variableIsFirst_ = random().below(2) == 0;
    }

    std::vector<Pair> runs_;
    std::vector<Staircase> tracks_;
    std::size_t finished_ = 0, track_ = 0;
    bool variableIsFirst_ = false;
};

} // namespace

std::unique_ptr<MethodProcedure> adjustmentProcedure(const Test& test, Playlist& playlist, Random random) {
    return std::make_unique<AdjustmentProcedure>(test, playlist, random);
}

std::unique_ptr<MethodProcedure> staircaseProcedure(const Test& test, Playlist& playlist, Random random) {
    return std::make_unique<StaircaseProcedure>(test, playlist, random);
}

} // namespace poise::listening
