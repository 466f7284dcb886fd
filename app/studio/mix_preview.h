#pragma once

#include "app/studio/background.h"
#include "engine/balance/masking_sample.h"
#include "engine/job/mix.h"

#include <chrono>

namespace poise {

/// Solves a session for playing in the window. `earlier` lends its analysis, if it is not null and that still holds.
std::shared_ptr<const SolvedMix> solveForPreview(const Session& session, const SolvedMix* earlier,
                                                 const JobContext& job);

/// A mix preview keeps what is known of a mix in step with the edits to its session: at once as far as stored features
/// allow, and the rest in the background.
class MixPreview {
public:
    using Time = std::chrono::steady_clock::time_point;

    MixPreview(std::shared_ptr<const SolvedMix> first, std::shared_ptr<Caches> caches);

    /// The one set that the song has while it is open.
    const std::shared_ptr<Caches>& caches() const noexcept { return caches_; }

    /// Tells it of an edit. It solves the gains now if that takes no time.
    void follow(Session& session, Time now);

    /// Another model's mix to have ready. Null for none.
    void compareWith(const ModelInfo* model);
    const ModelInfo* comparedModel() const noexcept { return compared_; }

    /// Returns the session with its solved gains when the background has caught up with the last edit. Throws what the
    /// background threw, and then rests until the next edit.
    std::optional<Session> poll(Time now);

    bool upToDate() const noexcept { return !wanted_; }
    bool idle() const { return nextStep() == nullptr && !background_.activity(); }
    std::optional<Background::Activity> activity() const { return background_.activity(); }

    /// These may lag behind the session. The last three are null until they are ready.
    const std::shared_ptr<const SolvedMix>& solved() const noexcept { return solved_; }
    const std::vector<TrackBalance>& balance() const noexcept { return balance_; }
    const std::shared_ptr<const SolvedMix>& asItCame() const noexcept { return asItCame_; }
    const std::shared_ptr<const SolvedMix>& byOtherModel() const noexcept { return other_; }
    const MaskingStudy* masking() const noexcept { return masking_.get(); }

    /// That of the quietest version. One that is being made again still counts, or playback would surge meanwhile.
    double quietestLufs() const noexcept;

private:
    using Step = void (MixPreview::*)();

    Step nextStep() const noexcept;
    void solve();
    void mixAsItCame();
    void mixByOtherModel();
    void studyMasking();
    void adopt(const std::shared_ptr<const SolvedMix>& solved);

    std::shared_ptr<Caches> caches_;
    std::shared_ptr<const SolvedMix> solved_, asItCame_, other_;
    std::vector<TrackBalance> balance_;
    std::shared_ptr<const MaskingSample> sample_;
    std::shared_ptr<const MaskingStudy> masking_;
    const ModelInfo* compared_ = nullptr;
    std::optional<Session> wanted_;
    Time restUntil_{};
    double asItCameLufs_ = 0.0, otherLufs_ = 0.0;
    bool otherIsStale_ = true, maskingIsStale_ = true, failed_ = false;
    Workers oneThread_{1};
    Background background_;
};

} // namespace poise
