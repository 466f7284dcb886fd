#include "engine/listening/running/procedure.h"

#include <cmath>

namespace poise::listening {
namespace {

/// What one page plays, by places in the playlist.
struct Presentation {
    const Trial* trial = nullptr;
    std::vector<std::size_t> sounds{};
    std::optional<std::size_t> reference{}; ///< What they are compared with: the open reference, or the X of ABX.

    Json view() const {
        return {{"sounds", sounds},
                {"reference", reference ? Json(*reference) : Json()},
                {"sample_rate", trial->sampleRateHz}};
    }
};

/// Makes the pages of each method. Saved results rest on the order in which this draws random numbers.
struct Presenter {
    const Test& test;
    Playlist& playlist;
    Random& random;

    /// As in ITU-R BS.1534 or, without a reference, Ward 2017, section 5.4.1.
    Presentation allTogether(const Trial& trial) const {
        Presentation page{&trial};
        for (const Stimulus* stimulus : shuffledStimuli(trial, random)) page.sounds.push_back(playlist.add(*stimulus));
        const bool isOpen = test.method == Method::rating || test.method == Method::bs1116;
        if (isOpen && trial.reference()) page.reference = playlist.add(*trial.reference());
        return page;
    }

    Presentation pair(const Trial& trial, const Stimulus* a, const Stimulus* b) const {
        if (random.below(2) == 0) std::swap(a, b);
        Presentation page{&trial, {playlist.add(*a), playlist.add(*b)}};
        if (test.method == Method::abx) page.reference = playlist.add(random.below(2) == 0 ? *a : *b);
        if (test.method == Method::bs1116) page.reference = playlist.add(*trial.reference());
        return page;
    }

    std::vector<Presentation> pagesOf(const Trial& trial) const {
        if (test.method == Method::rating) return {allTogether(trial)};
        const Stimulus* common = test.method == Method::ab ? nullptr : trial.reference();
        std::vector<Presentation> pages;
        for (auto a = trial.stimuli.begin(); a != trial.stimuli.end(); ++a) {
            if (test.method == Method::mos) pages.push_back({&trial, {playlist.add(*a)}});
            for (auto b = a + 1; test.method != Method::mos && b != trial.stimuli.end(); ++b)
                if (!common || &*a == common || &*b == common) pages.push_back(pair(trial, &*a, &*b));
        }
        return pages;
    }

    /// Every page of those trials once, shuffled.
    std::vector<Presentation> round(std::span<const Trial* const> trials) const {
        std::vector<Presentation> pages;
        for (const Trial* trial : trials) std::ranges::move(pagesOf(*trial), std::back_inserter(pages));
        random.shuffle(pages);
        return pages;
    }
};

enum class TrialUse { practice, test };

std::vector<const Trial*> trialsFor(TrialUse use, const Test& test) {
    std::vector<const Trial*> trials;
    for (const Trial& trial : test.trials)
        if (test.protocol.practiceTrials.contains(trial.name) == (use == TrialUse::practice)) trials.push_back(&trial);
    return trials;
}

Json scoreIn(const Field& field, const Scale& scale) {
    const double score = field.number(scale.lowest, scale.highest);
    const double steps = (score - scale.lowest) / scale.step;
    if (std::abs(steps - std::round(steps)) > 1e-6) field.fail("it is between two steps of the scale");
    return score == std::round(score) ? Json(std::lround(score)) : Json(score);
}

/// The methods in which each page takes one answer: all but those of matching.
class TrialProcedure final : public MethodProcedure {
public:
    TrialProcedure(const Test& test, const Playlist& playlist, std::vector<Presentation> pages,
                   Presentation training = {})
        : test_(test), playlist_(playlist), pages_(std::move(pages)), training_(std::move(training)) {}

    Json training() const override { return training_.view(); }
    std::size_t finished() const noexcept override { return finished_; }
    std::size_t total() const noexcept override { return pages_.size(); }
    Json view() const override { return pages_[finished_].view(); }

    void keepOnly(const std::set<std::string>& trials) override {
        std::erase_if(pages_, [&trials](const Presentation& page) { return !trials.contains(page.trial->name); });
    }

    Json recordOf(const Field& answer) const override {
        constexpr std::size_t longestCommentBytes = 8000;
        Json record{{"trial", pages_[finished_].trial->name}};
        record.update(isChoosing(test_.method) ? choiceIn(answer["choice"]) : ratingsIn(answer["scores"]));
        if (const auto comment = answer.find("comment"); comment && !comment->text().empty()) {
            if (comment->text().size() > longestCommentBytes) comment->fail("it is too long");
            record["comment"] = comment->text();
        }
        return record;
    }

    void advance(const Field& record) override {
        if (record["trial"].text() != pages_[finished_].trial->name) record.fail("it is not the trial that came next");
        const std::vector<std::string> shown = namesShown();
        std::vector<std::string> named;
        if (isChoosing(test_.method))
            named = {record["a"].text(), record["b"].text()};
        else
            for (const Field& rating : record["ratings"].items()) named.push_back(rating["condition"].text());
        if (!std::ranges::is_permutation(named, shown)) record.fail("it does not name the conditions that were played");
        ++finished_;
    }

private:
    std::vector<std::string> namesShown() const {
        std::vector<std::string> names;
        for (const std::size_t place : pages_[finished_].sounds) names.push_back(playlist_[place].name);
        return names;
    }

    /// In the order in which they were shown.
    Json ratingsIn(const Field& list) const {
        const auto names = namesShown();
        const auto scores = list.items();
        if (scores.size() != names.size()) list.fail("expected one for each sound");
        Json ratings;
        for (std::size_t i = 0; i < scores.size(); ++i)
            ratings.push_back({{"condition", names[i]}, {"score", scoreIn(scores[i], test_.protocol.scale)}});
        const auto isTop = [this](const Json& rating) { return rating["score"] == test_.protocol.scale.highest; };
        if (test_.method == Method::bs1116 && isTop(ratings[0]) == isTop(ratings[1]))
            list.fail("expected the top grade for one sound, and for only one");
        return {{"ratings", ratings}};
    }

    /// The browser sends 1 or 2, or 0 for a tie.
    Json choiceIn(const Field& field) const {
        const auto names = namesShown();
        const std::size_t choice = field.wholeNumber(test_.protocol.allowsTies ? 0 : 1, 2);
        Json record{{"a", names[0]}, {"b", names[1]}};
        if (const auto x = pages_[finished_].reference) record["x"] = playlist_[*x].name;
        record["choice"] = choice == 0 ? Json() : Json(names[choice - 1]);
        return record;
    }

    const Test& test_;
    const Playlist& playlist_;
    std::vector<Presentation> pages_;
    Presentation training_;
    std::size_t finished_ = 0;
};

} // namespace

std::unique_ptr<MethodProcedure> trialProcedure(const Test& test, Playlist& playlist, Random random) {
    const Presenter presenter{test, playlist, random};
    const auto trials = trialsFor(TrialUse::test, test);
    const auto examples = test.protocol.practiceTrials.empty() ? trials : trialsFor(TrialUse::practice, test);
    Presentation training = presenter.allTogether(*examples[random.below(examples.size())]);
    std::vector<Presentation> pages;
    for (std::size_t i = 0; i < test.protocol.repeats; ++i)
        std::ranges::move(presenter.round(trials), std::back_inserter(pages));
    return std::make_unique<TrialProcedure>(test, playlist, std::move(pages), std::move(training));
}

std::unique_ptr<Procedure> practiceProcedure(const Test& test, Playlist& playlist, Random random) {
    const Presenter presenter{test, playlist, random};
    std::vector<Presentation> pages = presenter.round(trialsFor(TrialUse::practice, test));
    while (pages.size() < test.protocol.practicePages) {
        const auto own = presenter.pagesOf(test.trials[random.below(test.trials.size())]);
        pages.push_back(own[random.below(own.size())]);
    }
    return std::make_unique<TrialProcedure>(test, playlist, std::move(pages));
}

} // namespace poise::listening
