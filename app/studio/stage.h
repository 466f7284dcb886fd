#pragma once

#include "app/control/running_show.h"
#include "app/strips/strips.h"
#include "app/studio/background.h"

#include <deque>

namespace poise {

struct DeskChoice {
    DeskKind kind = DeskKind::x32;
    std::string host{};
    bool holdsMix = true;      ///< The desk's faders as they stand take the place of the targets.
    bool playsMainMix = false; ///< A desk makes the mix itself, and might feed ours back into its channels.
};

enum class DeskState {
    none,
    connecting,
    connected,
    lost,    ///< It has stopped answering, and Poise goes on trying.
    waiting, ///< Poise has left it, and connects again when the audio starts.
};

enum class WebReach { off, thisComputer, network };

/// A show as the window runs it. What cannot be done is reported, and changes nothing.
class Stage final : public StripSource {
public:
    using Path = std::filesystem::path;

    static constexpr int usualWebPort = 7642;

    /// The web page's secret is kept in `stateFolder` until the show has a file. `onError` also gets the warnings.
    Stage(const Path& stateFolder, Notify onError);
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;
    ~Stage();

    // A change of set-up replaces all three.
    const Show& show() const noexcept { return running_->show(); }
    const Readings& readings() noexcept { return running_->show().readings(); }
    const ParameterTable& parameters() const noexcept { return running_->parameters(); }

    /// Null while no audio runs.
    const RigStatus* status() const noexcept { return running_->status(); }

    /// Call it many times a second, and about every 10 ms while `isInDemand`.
    void poll(Rig::Time now);

    /// A desk, a web page or a recording depends on `poll`.
    bool isInDemand() const noexcept;

    /// Those of the show, the oldest first.
    const std::deque<std::string>& warnings() const noexcept { return warnings_; }
    void clearWarnings() { warnings_.clear(); }

    // The show's file.

    void open(Session session, const Path& file); ///< It throws if it cannot.
    Session snapshot() { return running_->snapshot(); }
    const Path& file() const noexcept { return file_; } ///< Empty until it is saved.

    /// It changes with every edit, whoever has made it.
    std::size_t revision() const noexcept { return earlierRevisions_ + show().revision(); }
    bool unsaved() const noexcept { return revision() != savedRevision_; }
    void markUnsaved() noexcept { ++earlierRevisions_; }
    void markSaved(const Path& file);

    /// What a phone's Save does once the show has a file. It may throw.
    std::function<void(const Path& file)> saveTo;

    // The set-up. A channel keeps its name and its sound check as long as it keeps its input.

    /// Why the set-up cannot be changed now. Empty if it can.
    std::string_view setUpObstacle() const;
    void setInputs(const std::string& list);
    void setOutputs(const std::string& pair);
    void setStreamOutputs(const std::string& pair); ///< Empty for no stream.
    void setMode(MixMode mode);
    std::string inputs() const;

    // The audio.

    /// It starts with a sound check, unless there has been one. An empty name is the default device. If the desk is
    /// not connected yet, the audio starts once it is.
    void start(const std::string& device);
    void stop();
    bool playsMainMix() const noexcept { return !desk_ || desk_->playsMainMix; }

    const Path& takesFolder() const noexcept { return takesFolder_; }
    void setTakesFolder(const Path& folder);

    // The edits of a running show, by the addresses of docs/osc.md.

    void set(std::string_view address, const ParameterValue& value);
    void flip(std::string_view address);

    /// It takes the nearest number within the limits. Empty is the default, for a parameter that has one.
    void setNumber(std::string_view address, std::optional<double> number);
    std::string addressOf(std::size_t track, std::string_view name) const;

    std::vector<StripState> strips() override;
    void setTarget(std::size_t track, std::optional<double> lu) override;
    void setGain(std::size_t track, std::optional<double> db) override;
    void setPan(std::size_t track, double pan) override;
    void setRole(std::size_t track, const Role& role) override;
    void press(std::size_t track, Switch which) override;
    void rename(std::size_t track, const std::string& name) override;

    // The desk, which is part of the set-up.

    /// It returns at once, and `poll` takes in the desk's answer.
    void connectDesk(const DeskChoice& choice);
    void disconnectDesk(); ///< It also gives up connecting.
    DeskState deskState() const;
    const std::optional<DeskChoice>& desk() const noexcept { return desk_; }
    const std::string& deskFailure() const noexcept { return deskFailure_; } ///< Of the last try, or empty.

    // The web page.

    void serveWeb(WebReach reach, int port);
    void setWebPort(const std::string& typed);
    WebReach webReach() const noexcept { return web() ? webReach_ : WebReach::off; }
    int webPort() const noexcept { return webPort_; }
    const WebRemote* web() const noexcept { return running_->web(); } ///< Null while it is off.

private:
    bool attempt(const std::function<void()>& action);
    void warn(const std::string& message);
    void requireSetUpIsFree() const;
    void changeSetUp(const std::function<void(Session&)>& change);
    void remake(Session session, std::unique_ptr<DeskLink> desk = {});
    void run(std::unique_ptr<Show> show, std::unique_ptr<DeskLink> desk = {});
    bool talkersHaveChanged() const;
    void startAudio(const std::string& device);

    void callDesk();
    void pollDeskCall();
    void adoptDesk(std::unique_ptr<DeskLink> link);

    Path secretFileToUse() const;
    void openWeb();
    void keepSecretBesideFile();

    Notify onError_;
    std::deque<std::string> warnings_;
    Path file_, takesFolder_;
    std::size_t earlierRevisions_ = 0, savedRevision_ = 0;

    std::optional<DeskChoice> desk_;
    std::string deskFailure_;
    Sockets adoptedInputs_;                    ///< Those that have been read from this desk before.
    std::optional<std::string> deviceToStart_; ///< Once the desk has answered.

    WebReach webReach_ = WebReach::off;
    int webPort_ = usualWebPort;
    Path passingSecretFile_; ///< For a show that has no file.
    Path secretFile_;        ///< The one in use.

    std::unique_ptr<RunningShow> running_;
    Background deskCall_;
};

} // namespace poise
