#pragma once

#include "engine/live/core.h"
#include "engine/session/session.h"

namespace poise {

inline constexpr std::size_t insertChannels = 16;

/// What a host may automate, as of one block.
struct InsertParameters {
    struct Channel {
        double offsetLu = 0.0; ///< From the template's target.
        ChannelState state = ChannelState::automatic;
        double gainDb = 0.0; ///< While manual.
        double pan = 0.0, weightDb = 0.0;
    };

    MixMode mode = MixMode::ride;
    bool inPlace = false, frozen = false, soundCheck = false, loudspeakers = false;
    double rangeDb = Riding{}.rangeDb, speedDbPerSecond = Riding{}.speedDbPerSecond, masterDb = 0.0;
    std::array<Channel, insertChannels> channels{};
};

/// What it may not: `insertChannels` tracks with their names, roles and sound check, and the template.
Session firstInsertSession();

/// The real-time core as a plug-in needs it. Parameters reach it on the audio thread, so that a host's automation gives
/// the same output every time; and it runs a core for each mode, so that either is ready when the mode changes.
class Insert {
    /// A core, and the roles that it was made for. They tell it who talks, and which channel may bleed into which.
    struct Mixer {
        std::unique_ptr<LiveCore> core{};
        std::vector<const Role*> roles{};
    };

public:
    /// New targets, and new cores where there are any. After `adopt` it holds the old ones, to be freed.
    struct Revision {
        Controls plan;
        std::array<Mixer, 2> mixers{};
    };

    /// For the session's first so many tracks. Those whose role leaves them out are silent.
    Insert(const Session& session, std::size_t channels, int sampleRateHz, const InsertParameters& parameters);

    /// Audio thread. In place: it leaves each channel after its fader, or else the mix on the first two and silence on
    /// the rest. It has at least as many as it was made for, and at least two.
    void process(std::span<float* const> audio, std::size_t frames, const InsertParameters& parameters) noexcept;

    // For one other thread at a time.
    const Readings& readings(MixMode mode) noexcept { return coreFor(mode).readings(); }
    double plannedLu(std::size_t channel) const noexcept { return plan_.channels[channel].targetLu; }
    std::size_t channels() const noexcept { return preampsDb_.size(); }

    /// The target for which an automatic fader would now stand at this gain. Empty if the channel has not been heard.
    std::optional<double> targetLuFor(std::size_t channel, double gainDb, const InsertParameters& parameters);

    /// Gets ready for other roles or another template. Targets change within the cores that are running. Other roles
    /// take a new core, which goes on from the old one's levels and gains.
    Revision revise(const Session& session, const InsertParameters& parameters);

    /// Not while `process` runs. It takes no time.
    void adopt(Revision& revision) noexcept;

    /// Writes into the session what a sound check has locked, and where frozen faders stand. What was learnt without a
    /// sound check is not kept.
    void noteInto(Session& session, const InsertParameters& parameters);

private:
    static constexpr std::size_t mostFrames = 1024;

    static std::size_t indexOf(MixMode mode) noexcept { return mode == MixMode::speech ? 1 : 0; }
    LiveCore& coreFor(MixMode mode) noexcept { return *mixers_[indexOf(mode)].core; }
    Mixer makeMixer(MixMode mode, const Session& session, const InsertParameters& parameters,
                    const Readings* before) const;
    void control(Mixer& mixer, const InsertParameters& parameters) noexcept;

    int sampleRateHz_;
    Controls plan_;     ///< What the session asks for, before the parameters.
    Controls controls_; ///< The audio thread's.
    std::vector<double> preampsDb_;
    std::array<Mixer, 2> mixers_;
    AudioBuffer unheardMix_{2, mostFrames};
    std::vector<float*> lines_;
};

} // namespace poise
