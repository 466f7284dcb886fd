#include "engine/live/model_trim.h"

namespace poise {

ModelTrim::ModelTrim(const CoreSetup& setup, const Controls& controls)
    : model_(setup.model), cues_(setup.channels.size()), median_(cues_.size()), meter_(setup) {
    for (const ChannelSetup& channel : setup.channels) trimsDb_.push_back(channel.trimDb);
    keepMixLevel(controls);
}

void ModelTrim::onFrame(const HeardFrame& frame, const Controls& controls, std::span<const Standing> standings,
                        Readings& readings) noexcept {
    for (std::size_t i = 0; i < cues_.size(); ++i) {
        const ChannelReading& reading = readings.channels[i];
        const bool levelled = reading.levelLufs && controls.channels[i].state == ChannelState::automatic;
        const double gainDb = levelled ? standings[i].levelledDb + trimsDb_[i] + commonDb_ : reading.gainDb();
        cues_[i] = {.gainDb = gainDb + frame.masterDb,
                    .pan = controls.channels[i].pan,
                    .muted = controls.channels[i].state == ChannelState::muted,
                    .playing = standings[i].playing && reading.guardDb == 0.0};
    }
    const auto heard = meter_.add(frame.audio, cues_);
    readings.lateModelBatches = meter_.lateBatches();
    if (heard.empty()) return;
    for (ModelMeter::Cue& cue : cues_) cue.gainDb -= frame.masterDb;
    adjust(heard, controls, standings, readings);
    if (!controls.frozen) keepMixLevel(controls);
}

void ModelTrim::adjust(std::span<const ModelMeter::Reading> heard, const Controls& controls,
                       std::span<const Standing> standings, Readings& readings) noexcept {
    const auto excessLu = [&](std::size_t i) {
        return model_.toLu(heard[i].whilePlaying) - controls.channels[i].modelTargetLu;
    };
    for (std::size_t i = 0; i < heard.size(); ++i)
        if (heard[i].whilePlaying > 0.0 && controls.channels[i].state == ChannelState::automatic)
            median_.add(excessLu(i) - zeroLu_);
    zeroLu_ += median_.take();

    // Slow beside the 3 s over which the model listens. Partial loudness is three times as steep in gain.
    const double stepDbPerLu = ModelMeter::batchSeconds / (model_.info->hearsOtherTracks ? 15.0 : 5.0);
    constexpr double mostErrorLu = 9.0;
    for (std::size_t i = 0; i < heard.size(); ++i) {
        if (heard[i].whilePlaying <= 0.0 || !cues_[i].playing) continue;
        const double errorLu = excessLu(i) - zeroLu_;
        ChannelReading& reading = readings.channels[i];
        reading.loudnessLu =
            std::max(silenceDb, controls.channels[i].modelTargetLu + errorLu + reading.gainDb() - cues_[i].gainDb);
        if (controls.automatic(i) && standings[i].steady)
            trimsDb_[i] =
                standings[i].trimDb.clamp(trimsDb_[i] - stepDbPerLu * std::clamp(errorLu, -mostErrorLu, mostErrorLu));
    }
}

void ModelTrim::keepMixLevel(const Controls& controls) noexcept {
    double plain = 0.0;
    double trimmed = 0.0;
    for (std::size_t i = 0; i < trimsDb_.size(); ++i) {
        plain += dbToPower(controls.channels[i].targetLu);
        trimmed += dbToPower(controls.channels[i].targetLu + trimsDb_[i]);
    }
    commonDb_ = powerToDb(plain / trimmed);
}

} // namespace poise
