#pragma once

#include <poise/mix.h>

#include <memory>
#include <span>

#pragma GCC visibility push(default)

/// The mixer of `poise live`, without a device. Link `Poise::engine`.
namespace poise {

struct LiveChannel {
    std::string name;       ///< Its role is read from this.
    std::size_t inputs = 1; ///< It takes the next one, or the next two if it is stereo.
};

/// The options of `poise live`. Give either the channels or a session.
struct LiveSettings {
    int sampleRateHz = 48000;
    std::vector<LiveChannel> channels{};
    std::filesystem::path session{};

    std::string mode{}; ///< "ride" or "speech".
    std::string model{}, mixTemplate{};
    ListeningSettings listening{};
    RidingSettings riding{};
    std::map<std::string, std::string> roles{}; ///< By track.
    std::vector<TrackSetting> trackSettings{};  ///< No nudges, faders or delays.
    std::optional<bool> autoPan{};              ///< If it is false, every track is centred.
    std::optional<double> masterDb{};
    std::optional<bool> hold{};
    bool soundCheck = false, stream = false;

    /// An auditory model is too slow for an audio callback, and so gets a thread that lasts as long as the mixer. If
    /// this is false it works within `process`, and the output never depends on timing.
    bool realTime = true;

    /// The stream mix gets one output or two, after all others. Zero for none, and empty for what the session has.
    std::optional<std::size_t> streamOutputs{};
    std::optional<double> streamLufs{};

    std::string scene{};   ///< In which it starts.
    bool highPass = false; ///< Each track gets the usual filter of its role.
    std::vector<std::string> inverted{};
};

/// Rides the faders of audio that comes block by block. Its output does not depend on the lengths of the blocks.
///
/// One thread may call `process` while one other calls the rest. A change takes effect within 10 ms of audio.
class LiveMixer {
public:
    explicit LiveMixer(const LiveSettings& settings);
    LiveMixer(LiveMixer&& other) noexcept;
    LiveMixer& operator=(LiveMixer&& other) noexcept;
    ~LiveMixer();

    /// Up to the highest that a channel uses.
    std::size_t inputs() const noexcept;

    /// The sides of the main mix, then those of any monitor mixes that the session has, and then those of the stream.
    std::size_t outputs() const noexcept;

    /// It is zero without look-ahead.
    std::size_t latencyFrames() const noexcept;

    /// That of the stream, which always looks ahead. It is zero if there is none.
    std::size_t streamLatencyFrames() const noexcept;

    /// Takes a buffer for each input, and fills one for each output. It never allocates, locks or throws.
    void process(std::span<const float* const> in, std::span<float* const> out, std::size_t frames) noexcept;

    /// The same for a caller that may allocate. The block's own sample rate is passed over.
    InterleavedAudio process(const AudioView& block, const OnProgress& onProgress = {});

    /// Those that are mixed, in the order of their inputs.
    std::vector<std::string> tracks() const;

    /// All the gain that each of those has now, before pan and master.
    std::vector<double> gainsDb();

    void setTarget(std::string_view track, std::optional<double> lu); ///< Empty goes back to the template's.
    void setFader(std::string_view track, double db);                 ///< It makes the track manual.
    void setPan(std::string_view track, double pan);
    void setState(std::string_view track, std::string_view state); ///< "auto", "manual", "frozen" or "muted".
    void setMaster(double db);
    void setStreamLoudness(double lufs);

    void setHighPass(std::string_view track, std::optional<double> hz); ///< 0 for none; empty for that of its role.
    void setInverted(std::string_view track, bool inverted);

    /// Linked tracks are ridden alike, and a change to the target, fader or state of one is made to all. An empty
    /// `other` takes the track out of its link.
    void setLink(std::string_view track, std::string_view other);

    void setGroupFader(std::string_view group, double db); ///< A group is such as "drums".
    void setGroupMuted(std::string_view group, bool muted);

    /// A scene holds targets, mutes, limits and the faders of groups. One that is recalled fades in.
    std::vector<std::string> scenes() const;
    void storeScene(const std::string& name);
    void recallScene(const std::string& name);

    bool isFrozen() const noexcept;
    void setFrozen(bool frozen);
    bool isSoundCheck() const noexcept;
    void setSoundCheck(bool on);

    /// What the engineer should be told of since the last call, such as a howl.
    std::vector<std::string> takeWarnings();

    /// As the show stands now.
    std::string json();

    /// Writes a session, from which another show can start with all that this has learnt.
    void save(const std::filesystem::path& session, bool force = false);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace poise

#pragma GCC visibility pop
