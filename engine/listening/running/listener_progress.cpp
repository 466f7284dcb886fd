#include "engine/listening/running/listener_progress.h"

namespace poise::listening {
namespace {

constexpr double lowestVolumeDb = -40.0;

} // namespace

ListenerProgress::ListenerProgress(const Test& test, std::size_t listenerNumber) {
    const Random random(Random(test.seed).next() ^ Random(~listenerNumber).next());
    constexpr std::array procedures{ratingProcedure, adjustmentProcedure, staircaseProcedure};
    procedure_ = procedures.at(static_cast<std::size_t>(test.method))(test, random);
}

Json ListenerProgress::view() const {
    if (done()) return {{"page", "done"}, {"step", step_}};
    Json view = step_ == 0 ? procedure_->training() : procedure_->view();
    view.update({{"page", step_ == 0 ? "training" : "trial"},
                 {"step", step_},
                 {"volume_db", volumeDb_},
                 {"finished", procedure_->finished()},
                 {"total", procedure_->total()}});
    return view;
}

Json ListenerProgress::recordOf(const Field& answer) const {
    Json record{{"step", step_}};
    record.update(step_ == 0 ? Json{{"volume_db", answer["volume_db"].number(lowestVolumeDb, 0.0)}}
                             : procedure_->recordOf(answer));
    if (const auto seconds = answer.find("seconds")) record["seconds"] = seconds->number(0.0, 1e9);
    return record;
}

void ListenerProgress::advance(const Field& record) {
    if (done() || record["step"].wholeNumber(0, UINT32_MAX) != step_) record.fail("it is not the step that came next");
    if (step_ == 0)
        volumeDb_ = record["volume_db"].number(lowestVolumeDb, 0.0);
    else
        procedure_->advance(record);
    ++step_;
}

} // namespace poise::listening
