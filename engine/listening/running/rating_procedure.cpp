#include "engine/listening/running/procedure.h"

namespace poise::listening {
namespace {

/// Multi-stimulus rating, as in ITU-R BS.1534 or, without a reference, Ward 2017, section 5.4.1.
class RatingProcedure final : public Procedure {
public:
    RatingProcedure(const Test& test, Random random) {
        training_ = pageFor(test.trials[random.below(test.trials.size())], random);
        for (const Trial& trial : test.trials) pages_.push_back(pageFor(trial, random));
        random.shuffle(pages_);
    }

    Json training() const override { return viewOf(training_); }
    std::size_t finished() const noexcept override { return finished_; }
    std::size_t total() const noexcept override { return pages_.size(); }
    Json view() const override { return viewOf(pages_[finished_]); }

    Json recordOf(const Field& answer) const override {
        constexpr std::size_t longestCommentBytes = 8000;
        const Page& page = pages_[finished_];
        const auto scores = answer["scores"].items();
        if (scores.size() != page.sounds.size()) answer["scores"].fail("expected one for each sound");
        Json record{{"trial", page.trial->name}};
        for (std::size_t i = 0; i < scores.size(); ++i) // In the order in which they were shown.
            record["ratings"].push_back(
                {{"condition", playlist()[page.sounds[i]]->name}, {"score", scores[i].wholeNumber(0, 100)}});
        if (const auto comment = answer.find("comment"); comment && !comment->text().empty()) {
            if (comment->text().size() > longestCommentBytes) comment->fail("it is too long");
            record["comment"] = comment->text();
        }
        return record;
    }

    void advance(const Field& record) override {
        if (record["trial"].text() != pages_[finished_].trial->name) record.fail("it is not the trial that came next");
        ++finished_;
    }

private:
    struct Page {
        const Trial* trial = nullptr;
        std::vector<std::size_t> sounds;
        std::optional<std::size_t> reference;
    };

    Page pageFor(const Trial& trial, Random& random) {
        Page page{&trial, enlist(trial, random), {}};
        if (trial.reference()) page.reference = enlist(*trial.reference());
        return page;
    }

    static Json viewOf(const Page& page) {
        return {{"sounds", page.sounds},
                {"reference", page.reference ? Json(*page.reference) : Json()},
                {"sample_rate", page.trial->sampleRateHz}};
    }

    Page training_;
    std::vector<Page> pages_;
    std::size_t finished_ = 0;
};

} // namespace

std::unique_ptr<Procedure> ratingProcedure(const Test& test, Random random) {
    return std::make_unique<RatingProcedure>(test, random);
}

} // namespace poise::listening
