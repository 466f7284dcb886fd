#pragma once

#include "app/control/parameter_table.h"
#include "app/device/rig.h"
#include "app/remote/desk_link.h"
#include "app/remote/osc_server.h"
#include "app/web/show/web_remote.h"

#include <deque>

namespace poise {

/// Where the secret of a session's web page is kept, so that the phones find the show again after a restart.
std::filesystem::path secretFileOf(const std::filesystem::path& session);

/// A show with all that is connected to it: the audio device, a desk, OSC and the web page. `poise live` and the app
/// each have one. It is for one thread.
class RunningShow {
public:
    using Time = Rig::Time;

    /// A desk must have adopted the show's session. `notify` gets every warning, and so does the web page.
    RunningShow(std::unique_ptr<Show> show, Notify notify, std::unique_ptr<DeskLink> desk = {});

    Show& show() noexcept { return *show_; }
    const ParameterTable& parameters() const noexcept { return parameters_; }

    // Each is null while there is none.
    const RigStatus* status() const noexcept { return rig_ ? &rig_->status() : nullptr; }
    const DeskLink* desk() const noexcept { return desk_.get(); }
    const OscServer* osc() const noexcept { return osc_.get(); }
    const WebRemote* web() const noexcept { return web_.get(); }

    // These throw as the constructors of what they start do.
    void startAudio(RigRequest request); ///< It fills in the sockets of the show, unless they are given.
    void serveOsc(const Endpoint& where);
    void serveWeb(const WebRequest& request);

    /// It also leaves the desk, and completes the recordings. The status stays as it ended.
    void stopAudio();
    void closeAudio(); ///< The same, after which there is no status until the audio is started again.
    void setTakesFolder(const std::filesystem::path& folder) { rig_->setTakesFolder(folder); } ///< With audio.
    void stopWeb() { web_.reset(); }
    bool finished() const noexcept { return rig_ && rig_->finished(); }

    /// Whether a take was last asked to start or to stop. A lost device or a full disk does not change that.
    bool wantsTake() const noexcept { return wantsTake_; }

    /// What `/poise/save` does. It may throw.
    void onSave(std::function<void()> save) { save_ = std::move(save); }

    /// The session as it should be saved.
    Session snapshot() { return desk_ ? desk_->snapshotOf(*show_) : show_->snapshot(); }

    /// Tells every front end.
    void warn(const std::string& message);

    /// Tells only the web pages, including those of a server that starts later.
    void tellPages(const std::string& message);

    /// Call it about every 10 ms. It never waits.
    void service(Time now);

private:
    void addRigParameters();

    Notify notify_;
    std::deque<std::string> latestWarnings_; ///< For a web server that starts after them.
    std::function<void()> save_;
    bool wantsTake_ = false;
    std::unique_ptr<Show> show_;
    ParameterTable parameters_;
    std::unique_ptr<DeskLink> desk_;
    std::unique_ptr<OscServer> osc_;
    std::unique_ptr<WebRemote> web_;
    std::unique_ptr<Rig> rig_;
};

} // namespace poise
