#include "engine/listening/running/check_procedure.h"

namespace poise::listening {

CheckProcedure CheckProcedure::ofHeadphones(const Test& test, Playlist& playlist, Random random) {
    CheckProcedure check(test.headphoneCheck, playlist, headphoneIntervals);
    if (!test.protocol.checksHeadphones) return check;
    const Stimulus& example = test.headphoneCheck.stimuli.back();
    check.example_ = playlist.add(example);
    for (const Stimulus* sound : shuffledStimuli(test.headphoneCheck, random))
        if (sound != &example && check.total() < headphoneRounds) check.places_.push_back(playlist.add(*sound));
    return check;
}

CheckProcedure CheckProcedure::ofAttention(const Test& test, Playlist& playlist, Random random) {
    CheckProcedure check(test.attentionCheck, playlist, mostBeeps);
    const auto& sounds = test.attentionCheck.stimuli;
    while (check.total() < test.protocol.attentionChecks)
        check.places_.push_back(playlist.add(sounds[random.below(sounds.size())]));
    return check;
}

Json CheckProcedure::view() const {
    return {{"sounds", Json::array({places_[finished_]})},
            {"reference", example_ ? Json(*example_) : Json()},
            {"options", options_},
            {"sample_rate", sounds_->sampleRateHz}};
}

Json CheckProcedure::recordOf(const Field& answer) const {
    const std::size_t choice = answer["choice"].wholeNumber(1, options_);
    return {{"choice", choice}, {"right", std::to_string(choice) == (*playlist_)[places_[finished_]].name}};
}

void CheckProcedure::advance(const Field& record) {
    if (record["right"].flag()) ++rightAnswers_;
    ++finished_;
}

} // namespace poise::listening
