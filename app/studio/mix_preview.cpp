#include "app/studio/mix_preview.h"

#include "engine/job/arrangement.h"
#include "engine/session/nudge.h"

namespace poise {
namespace {

/// What has no loudness is never the quietest.
double lufsOf(const SolvedMix& solved) {
    return solved.result.master.integratedLufs.value_or(0.0);
}

bool haveSameReturns(std::span<const Track> a, std::span<const Track> b) {
    return std::ranges::equal(a, b, {}, &Track::follows, &Track::follows);
}

/// Whether the template's targets for the one hold for the other.
bool sharePlan(const Session& a, const Session& b) {
    return shareAnalysis(a, b) && rolesOf(a.tracks) == rolesOf(b.tracks) && a.mixTemplate.json == b.mixTemplate.json &&
           haveSameReturns(a.tracks, b.tracks) && (a.mode == MixMode::speech) == (b.mode == MixMode::speech);
}

/// A saved session may know of other returns than the analysis found. Solving it again links those that were found.
bool wouldLinkOtherReturns(const Session& session, const Analysis& analysis) {
    Session linked = session;
    relinkReturns(linked, analysis);
    return !haveSameReturns(linked.tracks, session.tracks);
}

} // namespace

std::shared_ptr<const SolvedMix> solveForPreview(const Session& session, const SolvedMix* earlier,
                                                 const JobContext& job) {
    SolveRequest request;
    if (earlier != nullptr && shareAnalysis(earlier->session, session)) request.analysis = earlier->result.analysis;
    return std::make_shared<SolvedMix>(solveMix(session, request, job));
}

MixPreview::MixPreview(std::shared_ptr<const SolvedMix> first, std::shared_ptr<Caches> caches)
    : caches_(std::move(caches)), solved_(std::move(first)), balance_(solved_->result.balance) {}

void MixPreview::follow(Session& session, Time now) {
    const MixResult& result = solved_->result;
    if (session.model.usesBlocks() && session.focus.empty() && sharePlan(session, solved_->session) &&
        !wouldLinkOtherReturns(session, *result.analysis)) {
        JobContext toldLater{oneThread_, *caches_};
        Solver solver(session, result.song, result.activity, result.planned, toldLater);
        if (session.solvedFor != session.balanceKey())
            withoutNudgesOrMutes(session, [&solver] { solver.solve(std::nullopt); });
        session.solvedFor = session.balanceKey();

        balance_ = solver.assess(result.master.gainDb);
    }
    background_.cancel();
    wanted_ = session;
    failed_ = false;
    restUntil_ = now + std::chrono::milliseconds(250); // A drag is many edits.
}

void MixPreview::compareWith(const ModelInfo* model) {
    if (std::exchange(compared_, model) == model) return;
    if (upToDate()) background_.cancel();
    other_.reset();
    if (model == nullptr) otherLufs_ = 0.0;
    otherIsStale_ = true;
    failed_ = false;
}

double MixPreview::quietestLufs() const noexcept {
    return std::min({lufsOf(*solved_), asItCameLufs_, otherLufs_});
}

MixPreview::Step MixPreview::nextStep() const noexcept {
    if (failed_) return nullptr;
    if (wanted_) return &MixPreview::solve;
    if (!asItCame_) return &MixPreview::mixAsItCame;
    if (compared_ != nullptr && otherIsStale_) return &MixPreview::mixByOtherModel;
    return maskingIsStale_ ? &MixPreview::studyMasking : nullptr;
}

std::optional<Session> MixPreview::poll(Time now) {
    const bool wasBehind = !upToDate();
    try {
        background_.poll();
    } catch (...) {
        failed_ = true;
        throw;
    }
    if (const Step step = nextStep(); step != nullptr && now >= restUntil_ && !background_.activity()) (this->*step)();
    return wasBehind && upToDate() ? std::optional(solved_->session) : std::nullopt;
}

void MixPreview::solve() {
    background_.start(caches_, [this, session = *wanted_, earlier = solved_](JobContext& job) {
        return [this, solved = solveForPreview(session, earlier.get(), job)] { adopt(solved); };
    });
}

void MixPreview::adopt(const std::shared_ptr<const SolvedMix>& solved) {
    const auto mutes = [](const Session& session) {
        std::vector<bool> all;
        for (const Track& track : session.tracks) all.push_back(track.muted);
        return all;
    };
    const bool sameAudio = haveSameAudio(solved->session.tracks, solved_->session.tracks);
    if (!sameAudio) masking_.reset();
    if (!sameAudio || mutes(solved->session) != mutes(solved_->session)) asItCame_ = other_ = nullptr;
    if (solved->session.loudnessLufs != solved_->session.loudnessLufs) asItCame_.reset();
    if (solved->result.analysis != solved_->result.analysis) sample_.reset();
    solved_ = solved;
    balance_ = solved->result.balance;
    wanted_.reset();
    otherIsStale_ = maskingIsStale_ = true;
}

void MixPreview::mixAsItCame() {
    Session session = solved_->session;
    session.mode = MixMode::fixed;
    session.model = {};
    session.focus.clear();
    session.keepsMaster = false;
    session.finishing.limits = false;
    session.processedFor = session.processingKey(); // One player serves every version, so the tracks stay as they are.
    const MixerState original = unmixedStateOf(session);
    for (std::size_t i = 0; i < session.tracks.size(); ++i) {
        session.tracks[i].gainDb = original.strips[i].gainDb;
        session.tracks[i].pan = original.strips[i].pan;
        session.tracks[i].nudgeDb = 0.0;
    }
    session.solvedFor = session.balanceKey();
    background_.start(caches_, [this, session, earlier = solved_](JobContext& job) {
        return [this, solved = solveForPreview(session, earlier.get(), job)] {
            asItCame_ = solved;
            asItCameLufs_ = lufsOf(*solved);
        };
    });
}

void MixPreview::mixByOtherModel() {
    Session session = solved_->session;
    session.model = {.info = compared_, .listening = session.model.listening};
    background_.start(caches_, [this, session, earlier = other_](JobContext& job) {
        return [this, solved = solveForPreview(session, earlier.get(), job)] {
            other_ = solved;
            otherLufs_ = lufsOf(*solved);
            otherIsStale_ = false;
        };
    });
}

void MixPreview::studyMasking() {
    background_.start(caches_, [this, solved = solved_, kept = sample_](JobContext& job) {
        const MixResult& result = solved->result;
        job.listener = [listener = job.listener](std::string_view, double fraction) {
            listener("Finding what masks what", fraction);
        };
        const auto sample =
            kept ? kept : std::make_shared<const MaskingSample>(solved->session, result.song.samples, job);
        const auto study = std::make_shared<const MaskingStudy>(
            sample->study(solved->session, result.travels, result.master.gainDb, job));
        return [this, sample, study] {
            sample_ = sample;
            masking_ = study;
            maskingIsStale_ = false;
        };
    });
}

} // namespace poise
