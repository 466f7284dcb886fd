#include "engine/listening/running/questionnaire_procedure.h"

#include "engine/listening/protocol_fields.h"

namespace poise::listening {
namespace {

/// The browser sends a choice as the number of its option, from 0.
Json replyTo(const Question& question, const Field& reply) {
    const bool isBlank = reply.json().is_null() || (reply.json().is_string() && trimmed(reply.text()).empty());
    if (isBlank && !question.isOptional) reply.fail("this question must be answered");
    if (isBlank) return {};
    if (question.type == QuestionType::text) return trimmed(reply.text());
    if (question.type == QuestionType::choice)
        return question.options[reply.wholeNumber(0, question.options.size() - 1)];
    return reply.number(question.lowest.value_or(-1e9), question.highest.value_or(1e9));
}

class QuestionnaireProcedure final : public Procedure {
public:
    QuestionnaireProcedure(const Test& test, QuestionTime time) {
        for (const Question& question : test.protocol.questionnaire)
            if (question.time == time) questions_.push_back(&question);
    }

    std::size_t finished() const noexcept override { return finished_; }
    std::size_t total() const noexcept override { return questions_.empty() ? 0 : 1; }

    Json view() const override {
        Json view;
        for (const Question* question : questions_) view["questions"].push_back(questionJson(*question));
        return view;
    }

    Json recordOf(const Field& answer) const override {
        const auto replies = answer["replies"].items();
        if (replies.size() != questions_.size()) answer["replies"].fail("expected one for each question");
        Json record;
        for (std::size_t i = 0; i < replies.size(); ++i)
            record["replies"].push_back(
                {{"question", questions_[i]->name}, {"reply", replyTo(*questions_[i], replies[i])}});
        return record;
    }

    void advance(const Field& record) override {
        if (record["replies"].items().size() != questions_.size()) record.fail("it is not the questionnaire");
        ++finished_;
    }

private:
    std::vector<const Question*> questions_;
    std::size_t finished_ = 0;
};

} // namespace

std::unique_ptr<Procedure> questionnaireProcedure(const Test& test, QuestionTime time) {
    return std::make_unique<QuestionnaireProcedure>(test, time);
}

} // namespace poise::listening
