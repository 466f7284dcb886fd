#include "engine/job/mastering.h"

#include "engine/render/mix_limiter.h"
#include "engine/render/render.h"
#include "engine/render/thesis_ride.h"
#include "engine/support/errors.h"
#include "engine/support/system.h"
#include "models/dsp/frame_clock.h"
#include "models/energy/programme_meter.h"

#include <fmt/format.h>

namespace poise {
namespace {

bool keepsFullMixGain(const Session& session) {
    return session.keepsMaster && std::ranges::any_of(session.tracks, &Track::muted);
}

std::unique_ptr<Spool> spoolFor(const Destination& destination, const MixResult& result) {
    const auto beside = destination.path.empty() ? os::scratchFolder() / "poise-mix.wav" : destination.path;
    return std::make_unique<Spool>(beside, result.song.sampleRateHz);
}

/// The tracks of a session, summed and metered.
class MeteredSum {
public:
    MeteredSum(const Session& session, const MixResult& result, const Destination& destination, JobContext& job,
               std::unique_ptr<Spool> earlierSum = nullptr)
        : spool(std::move(earlierSum)), session_(session), result_(result), job_(job),
          meter_(result.song.sampleRateHz, defaultLayout(2)),
          ceilingDbtp_(session.ceilingDbtp() -
                       (session.finishing.limits ? meterMarginDb + destination.codecHeadroomDb : 0.0)),
          wantedLufs_(session.loudnessLufs + destination.codecLossLu) {
        if (spool) {
            spool->play({{0.0, 1.0}}, Progress(job.listener, "Checking", spool->frames()),
                        [this](const AudioBlock& block) { meter_.process(block); });
            return;
        }
        if (!destination.path.empty() || session.finishing.limits) spool = spoolFor(destination, result);
        Renderer(session, result, job).sum([this](const AudioBlock& block) {
            meter_.process(block);
            if (spool) spool->append(block);
        });
    }

    LimitedMaster toLoudness() const {
        const bool allSilent = std::ranges::all_of(result_.activity, &Activity::silent);
        const auto wantedLufs = allSilent ? std::nullopt : std::optional(wantedLufs_);
        const Master plain = chooseMaster(meter_, wantedLufs, ceilingDbtp_);
        if (!std::isfinite(plain.gainDb)) throw InputError("the tracks and their gains are too loud to add up");
        if (!session_.finishing.limits || plain.setBy != MasterLimit::truePeak || !plain.integratedLufs)
            return idle(plain);
        LimitedMaster limited = limiter().toLoudness(wantedLufs_, plain.gainDb + wantedLufs_ - *plain.integratedLufs);
        // A steady tone has no peaks to take off.
        const bool isInVain = limited.master.setBy == MasterLimit::truePeak &&
                              limited.master.integratedLufs < *plain.integratedLufs + 0.1;
        return isInVain ? idle(plain) : limited;
    }

    /// At the master gain of the mix with nothing muted. Without a limiter, that is lowered only if the mix would clip.
    LimitedMaster toFullMixGain(double fullMixDb) const {
        const Master plain = masterAt(meter_, fullMixDb, MasterLimit::fullMix);
        if (session_.finishing.limits)
            return plain.truePeakDbtp > ceilingDbtp_ ? limiter().at(fullMixDb, MasterLimit::fullMix) : idle(plain);
        const double highestDbtp = session_.mode == MixMode::fixed ? 0.0 : ceilingDbtp_;
        return idle(plain.truePeakDbtp > highestDbtp ? chooseMaster(meter_, 0.0, ceilingDbtp_) : plain);
    }

    std::unique_ptr<Spool> spool;

private:
    MixLimiter limiter() const { return {*spool, ceilingDbtp_, job_.listener}; }

    LimitedMaster idle(Master master) const {
        if (session_.finishing.limits) master.limiting.emplace();
        return {master, {}};
    }

    const Session& session_;
    const MixResult& result_;
    JobContext& job_;
    ProgrammeMeter meter_;
    double ceilingDbtp_, wantedLufs_;
};

/// The gain on a track's loudness that the master and its limiter have between them.
double masterGainOnDb(std::size_t track, const MixResult& result) {
    const GainCurve* fader = result.automation.curveOf(track);
    double before = 0.0;
    double after = 0.0;
    for (double frame = 0.5; const float power : result.song.tracks[track].framePowers) {
        const double seconds = frame++ / FrameClock::framesPerSecond;
        const double heard = power * (fader ? std::pow(gainAt(*fader, seconds), 2.0) : 1.0);
        before += heard;
        after += heard * std::pow(gainAt(result.automation.master, seconds), 2.0);
    }
    return powerToDb(after / before);
}

} // namespace

std::unique_ptr<Spool> masterMix(const Session& session, MixResult& result, const Destination& destination,
                                 JobContext& job, std::unique_ptr<Spool> earlierSum) {
    std::optional<double> fullMixDb;
    if (keepsFullMixGain(session)) {
        Session full = session;
        for (Track& track : full.tracks) track.muted = false;
        fullMixDb = MeteredSum(full, result, {{}, destination.codecHeadroomDb, destination.codecLossLu}, job)
                        .toLoudness()
                        .master.gainDb;
    }

    MeteredSum sum(session, result, destination, job, std::move(earlierSum));
    LimitedMaster found = fullMixDb ? sum.toFullMixGain(*fullMixDb) : sum.toLoudness();
    if (fullMixDb && found.master.setBy == MasterLimit::truePeak)
        job.warnings.emplace_back(
            fmt::format("the mix would clip at the full mix's master gain, so that is {:.1f} dB lower",
                        *fullMixDb - found.master.gainDb));
    result.master = found.master;
    result.automation.master = std::move(found.curve);
    return destination.path.empty() ? nullptr : std::move(sum.spool);
}

std::unique_ptr<Spool> mixAsInThesis(const Session& session, MixResult& result, const Destination& destination,
                                     JobContext& job) {
    ThesisRide ride = rideAsInThesis(session, result, job);
    result.automation = std::move(ride.automation);
    result.travels = std::move(ride.travels);
    auto spool = spoolFor(destination, result);
    Renderer(session, result, job).sum([&spool](const AudioBlock& block) { spool->append(block); });
    const MasterLimit setBy = keepsFullMixGain(session) ? MasterLimit::fullMix : MasterLimit::truePeak;
    result.master = masterThrough(*spool, result.automation.master, ride.masterDb, setBy, job.listener);
    return destination.path.empty() ? nullptr : std::move(spool);
}

std::optional<Warning> unevenLimitingOf(const Session& session, const MixResult& result) {
    constexpr double noticeableLu = 1.5;
    if (result.automation.master.empty()) return std::nullopt;
    std::vector<std::pair<double, std::string>> talkers;
    for (const PanelMicrophone& each : result.panel)
        if (const Track& track = session.tracks[each.track]; !each.isSpare && !track.muted)
            talkers.emplace_back(masterGainOnDb(each.track, result), track.name);
    if (talkers.empty()) return std::nullopt;
    const auto [softest, loudest] = std::ranges::minmax(talkers);
    if (loudest.first - softest.first < noticeableLu) return std::nullopt;
    return Warning(fmt::format(R"("{}" has high peaks, so the limiter takes {:.1f} LU more from it than from "{}")",
                               softest.second, loudest.first - softest.first, loudest.second),
                   "ask for less with --loudness");
}

std::optional<Warning> shortfallOf(const Session& session, const Master& master) {
    constexpr double closeEnoughLu = 0.2;
    const double shortLu = session.loudnessLufs - master.integratedLufs.value_or(session.loudnessLufs);
    const bool isThesis = session.mode != MixMode::fixed && session.riding.preset != Preset::standard;
    if (master.setBy != MasterLimit::truePeak || shortLu <= closeEnoughLu || isThesis) return std::nullopt;
    const std::string text =
        fmt::format("the mix's highest peak keeps it short of {} LUFS, by {:.1f} LU", session.loudnessLufs, shortLu);
    if (!master.limiting) return Warning(text, "add --limit to reach it");
    const std::string reason = master.limiting->times == 0
                                   ? "limiting would not make it louder"
                                   : fmt::format("the limiter takes at most {} dB", Limiting::mostAllowedDb);
    return Warning(fmt::format("{}, as {}", text, reason), "ask for less with --loudness");
}

} // namespace poise
