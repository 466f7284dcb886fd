#include "engine/listening/running/listener_progress.h"

#include "engine/listening/running/questionnaire_procedure.h"

namespace poise::listening {
namespace {

constexpr double lowestVolumeDb = -40.0;
constexpr Choices<Phase, 8> pageNames{
    "page", {"training", "headphones", "questionnaire", "practice", "attention", "trial", "questionnaire", "done"}};

/// Each phase has random numbers of its own, so that adding one to a plan changes no other.
Random randomFor(Phase phase, const Test& test, std::size_t listenerNumber) {
    const std::uint64_t seed = Random(test.seed).next() ^ Random(~listenerNumber).next();
    return Random(phase == Phase::trials ? seed : seed ^ Random(static_cast<std::uint64_t>(phase)).next());
}

std::unique_ptr<MethodProcedure> methodProcedure(const Test& test, Playlist& playlist, Random random) {
    if (test.method == Method::adjustment) return adjustmentProcedure(test, playlist, random);
    return (test.method == Method::staircase ? staircaseProcedure : trialProcedure)(test, playlist, random);
}

} // namespace

ListenerProgress::ListenerProgress(const Test& test, std::size_t listenerNumber)
    : test_(test), trials_(methodProcedure(test, playlist_, randomFor(Phase::trials, test, listenerNumber))),
      practice_(practiceProcedure(test, playlist_, randomFor(Phase::practice, test, listenerNumber))),
      firstQuestions_(questionnaireProcedure(test, QuestionTime::before)),
      lastQuestions_(questionnaireProcedure(test, QuestionTime::after)),
      headphones_(CheckProcedure::ofHeadphones(test, playlist_, randomFor(Phase::headphones, test, listenerNumber))),
      attention_(CheckProcedure::ofAttention(test, playlist_, randomFor(Phase::attention, test, listenerNumber))),
      attentionOffsetPercent_(25 + randomFor(Phase::done, test, listenerNumber).below(75)) {}

bool ListenerProgress::isScreenedOut() const noexcept {
    return test_.protocol.checksHeadphones && headphones_.done() && headphones_.rightAnswers() < headphonePassMark;
}

/// The trials are divided into as many equal stretches as there are checks, and each stretch has one.
bool ListenerProgress::isAttentionCheckDue() const noexcept {
    if (attention_.done()) return false;
    const std::size_t percent = (100 * attention_.finished() + attentionOffsetPercent_) / attention_.total();
    return 100 * trials_->finished() >= percent * trials_->total();
}

Phase ListenerProgress::phase() const noexcept {
    if (step_ == 0) return Phase::training;
    if (!headphones_.done()) return Phase::headphones;
    if (isScreenedOut()) return Phase::done;
    if (!firstQuestions_->done()) return Phase::firstQuestions;
    if (!practice_->done()) return Phase::practice;
    if (isAttentionCheckDue()) return Phase::attention;
    if (!trials_->done()) return Phase::trials;
    return lastQuestions_->done() ? Phase::done : Phase::lastQuestions;
}

template <class Self>
auto& ListenerProgress::procedureOf(Self& self) {
    using Found = std::conditional_t<std::is_const_v<Self>, const Procedure, Procedure>;
    const std::array<Found*, 6> inOrder{&self.headphones_, self.firstQuestions_.get(), self.practice_.get(),
                                        &self.attention_,  self.trials_.get(),         self.lastQuestions_.get()};
    return *inOrder.at(static_cast<std::size_t>(self.phase()) - 1);
}

bool ListenerProgress::awaitsSubset() const noexcept {
    return test_.protocol.trialsPerListener > 0 && subset_.empty() && phase() == Phase::trials;
}

Json ListenerProgress::view() const {
    Json view{{"page", pageNames.nameOf(phase())}, {"step", step_}};
    if (done()) {
        const Completion& completion = isScreenedOut() ? test_.protocol.screenedOut : test_.protocol.completion;
        view.update({{"screened_out", isScreenedOut()}, {"code", completion.code}, {"url", completion.url}});
        return view;
    }
    view.update(step_ == 0 ? trials_->training() : procedureOf(*this).view());
    const bool countsItsOwn = phase() == Phase::headphones || phase() == Phase::practice;
    const Procedure& shown = countsItsOwn ? procedureOf(*this) : *trials_;
    view.update({{"volume_db", volumeDb_}, {"finished", shown.finished()}, {"total", shown.total()}});
    return view;
}

Json ListenerProgress::recordOf(const Field& answer) const {
    Json record{{"step", step_}};
    if (phase() != Phase::training && phase() != Phase::trials) record["page"] = pageNames.nameOf(phase());
    record.update(step_ == 0 ? Json{{"volume_db", answer["volume_db"].number(lowestVolumeDb, 0.0)}}
                             : procedureOf(*this).recordOf(answer));
    if (const auto seconds = answer.find("seconds")) record["seconds"] = seconds->number(0.0, 1e9);
    return record;
}

void ListenerProgress::takeSubset(const Field& trials) {
    for (const Field& trial : trials.items()) subset_.insert(trial.text());
    if (subset_.size() != test_.protocol.trialsPerListener) trials.fail("it is not a subset of the planned size");
    trials_->keepOnly(subset_);
}

void ListenerProgress::advance(const Field& record) {
    if (awaitsSubset()) return takeSubset(record["trials"]);
    if (done() || record["step"].wholeNumber(0, UINT32_MAX) != step_) record.fail("it is not the step that came next");
    if (step_ == 0)
        volumeDb_ = record["volume_db"].number(lowestVolumeDb, 0.0);
    else
        procedureOf(*this).advance(record);
    ++step_;
}

} // namespace poise::listening
