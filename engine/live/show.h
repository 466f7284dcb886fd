#pragma once

#include "engine/live/core.h"
#include "engine/live/show_progress.h"
#include "engine/session/session.h"

#include <functional>

namespace poise {

/// Tells the engineer of something that has happened during a show.
using Notify = std::function<void(const std::string& message)>;

enum class Opening { show, soundCheck };

/// Whether a change to a channel is also made to those that are linked to it.
enum class Links { follow, ignore };

/// A session on a stage: the document that front ends edit, and the core that plays it.
///
/// One thread uses it; the audio thread uses only `core()`. Channels are the session's tracks, in the order of their
/// inputs. Mixes are counted from the main one. Values must lie within their limits: see live_settings.h.
class Show {
public:
    /// Its mode must not be static, and every track must have inputs. Throws a `UsageError` if an input or an output is
    /// used twice.
    explicit Show(Session session, Pace pace = Pace::realTime, Opening opening = Opening::show);

    /// Goes on from the `snapshot` and the `progress` of an earlier show.
    Show(Session session, ShowProgress progress);

    /// Makes the core anew for another rate, with all that it has learnt. No audio may be running.
    void prepare(int sampleRateHz);
    LiveCore& core() noexcept { return *core_; }

    /// The device's sockets that the core's lines, buses and stream use, in the core's order.
    Sockets inputs() const;
    Sockets outputs() const;

    const Session& session() const noexcept { return session_; }
    const Controls& controls() const noexcept { return controls_; }
    const Readings& readings() noexcept { return core_->readings(); }

    /// The session with all that has been learnt. Automatic faders are at rest, as after a sound check.
    Session snapshot();
    ShowProgress progress();

    /// It changes with every setting, but not with what Poise itself learns or moves.
    std::size_t revision() const noexcept { return revision_; }

    /// Who shares gain is fixed when the show starts.
    bool isTalker(std::size_t channel) const noexcept { return strips_[channel].talker; }
    bool hasStream() const noexcept { return !session_.streamMix.outputs.empty(); }

    std::size_t mixes() const noexcept { return 1 + session_.monitors.size(); }
    const OutputMix& mix(std::size_t index) const {
        return index == 0 ? session_.mainMix : session_.monitors[index - 1];
    }

    /// The template's, unless one has been set or the channel is held. In a monitor mix it is that of the main mix, or
    /// 6 LU more for the channel after which the monitor is named.
    double targetLu(std::size_t mixIndex, std::size_t channel) const;

    /// Empty goes back to what it would be otherwise. In the main mix, either ends a hold on the channel.
    void setTarget(std::size_t mixIndex, std::size_t channel, std::optional<double> lu);
    void setMaster(std::size_t mixIndex, double db);
    void setStreamLoudness(double lufs);

    /// A channel that becomes manual keeps its fader where it is. One that becomes automatic after its fader has been
    /// set is held there.
    void setState(std::size_t channel, ChannelState state, Links links = Links::follow);

    /// A channel that is opened again has the state that it had before.
    void setMuted(std::size_t channel, bool muted);

    /// Where it is, or for a manual one where it has been set.
    double faderDb(std::size_t channel) noexcept;

    /// Makes the channel manual, unless it is muted.
    void setFader(std::size_t channel, double db, Links links = Links::follow);
    void setPan(std::size_t channel, double pan);
    void setWeight(std::size_t channel, double db);
    void setRole(std::size_t channel, const Role& role);

    /// Zero for no filter, and empty for the usual cutoff of its role.
    void setHighPass(std::size_t channel, std::optional<double> hz);
    void setInverted(std::size_t channel, bool inverted);

    /// Linked channels are ridden alike, and a change to the state, target, fader, limits or sound check of one is made
    /// to all. Targets and faders keep their distances. Empty takes the channel out of its link.
    void setLink(std::size_t channel, std::optional<std::size_t> other);

    void setGroupFader(Group group, double db);
    void setGroupMuted(Group group, bool muted);

    // As in scenes.h. A scene that is recalled fades in.
    void storeScene(const std::string& name);
    void recallScene(const std::string& name);
    void deleteScene(const std::string& name);

    void setSoloist(std::size_t channel, bool soloist);
    void setChair(std::size_t channel, bool chair); ///< There is one at most.

    /// How far the fader may ride from its rest. Empty for the default.
    void setMostBoost(std::size_t channel, std::optional<double> db);
    void setMostCut(std::size_t channel, std::optional<double> db);

    /// Takes the faders as they stand in place of the targets, and rides around them from now on. It leaves out a
    /// channel that a sound check is still waiting for. Throws a `UsageError` under a thesis preset.
    void holdMix();

    /// It ends a hold.
    void setTemplate(MixTemplate mixTemplate);
    void setFrozen(bool frozen);
    void setBypassed(bool bypassed);

    /// Ending it also ends the checks of single channels.
    void setSoundCheck(bool on);
    void setSoundCheck(std::size_t channel, bool on);
    bool isChecking() const noexcept; ///< The whole stage, or any one channel.

    /// Its preset and look-ahead are fixed for the show, and are passed over.
    void setRiding(const Riding& riding);

    /// What the engineer should be told of since the last call, such as a howl.
    std::vector<std::string> takeNews();

private:
    /// What the session does not hold of a channel.
    struct Strip {
        double manualFaderDb = 0.0;
        bool corrected = false; ///< Its fader has been set since it was last automatic.
        bool soundCheck = false, talker = false;
        bool fades = false; ///< A scene has changed it, and no hand since.
        unsigned ceilingResets = 0, howlsTold = 0;
        double mutedTalkSeconds = 0.0; ///< For which it has spoken to nobody since it was muted.
    };

    OutputMix& editMix(std::size_t index) { return index == 0 ? session_.mainMix : session_.monitors[index - 1]; }
    void start();
    void makeCore(int sampleRateHz);
    std::vector<std::size_t> reachOf(std::size_t channel, Links links = Links::follow) const;
    void setOwnTarget(std::size_t mixIndex, std::size_t channel, std::optional<double> lu);
    void setOwnState(std::size_t channel, ChannelState state);
    void setOwnFader(std::size_t channel, double db);
    void noteFaders();
    void endFades(Group group);
    double plannedLu(std::size_t mixIndex, std::size_t channel) const;
    void fixPreFaderTargets();
    void hold(std::size_t channel);
    void tellOfUnheardChannels(std::size_t first, std::size_t end);
    void tellOfHeldChannels(std::span<const std::size_t> checked);
    void tellOfMutedTalkers();
    void replan(); ///< `update`, after a change to what the template's targets follow from.
    void update();

    Session session_;
    Pace pace_;
    int sampleRateHz_ = 0;
    std::optional<ShowProgress> earlier_; ///< What the next core goes on from.
    std::vector<Strip> strips_;
    std::vector<double> templateTargetsLu_;
    std::vector<bool> offsetsGlide_; ///< For each mix, as in `OutputControls`.
    std::size_t framesSeen_ = 0;
    std::size_t revision_ = 0;
    std::vector<std::string> news_;
    bool toldOfLateModel_ = false, toldOfSoftStream_ = false;
    Controls controls_;
    std::unique_ptr<LiveCore> core_;
};

} // namespace poise
