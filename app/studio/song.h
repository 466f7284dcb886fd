#pragma once

#include "app/studio/history.h"
#include "app/studio/song_view.h"
#include "engine/job/mix_options.h"
#include "engine/live/show.h"

namespace poise {

/// A song that is open: its session, its mix and its playback.
class Song final : public StripSource {
public:
    Song(const std::shared_ptr<const SolvedMix>& first, std::shared_ptr<Caches> caches, std::string name,
         DeviceOpener opener, Notify onError);

    const Session& session() const noexcept { return history.now(); }

    /// One step to undo. A change that cannot be made is reported, and changes nothing.
    void edit(const std::function<void(Session&)>& change, const std::string& gesture = {});
    /// The same, by the options that the command line has.
    void apply(const MixOptions& options, const std::string& gesture = {});
    void undo();
    void redo();

    /// Speech mode brings its own roles and template, and takes them away again.
    void setMode(MixMode mode);

    /// Spreads the tracks, or if they are spread already, centres them.
    void spread();

    /// Call it many times a second.
    void poll(MixPreview::Time now);

    /// Those from opening it, and those about the mix.
    Warnings allWarnings() const;
    void addWarnings(const Warnings& more); ///< Those that it does not have already.

    /// Counts the changes to the session.
    std::size_t revision() const noexcept { return revision_; }

    /// The name that its strip shows.
    std::string shortNameOf(const std::string& name) const { return view_.shortNameOf(name); }

    // These are in song_edits.cpp.

    /// The tracks, and then those that are left out.
    std::vector<StripState> strips() override;
    void setTarget(std::size_t track, std::optional<double> lu) override;
    void setGain(std::size_t track, std::optional<double> db) override;
    void setPan(std::size_t track, double pan) override;
    void setRole(std::size_t track, const Role& role) override;
    void press(std::size_t track, Switch which) override;
    void select(const std::set<std::string>& names) override { selected_ = names; }
    void enterTarget(std::size_t track, double lu) override;
    void enterPan(std::size_t track, double pan) override;
    std::map<Group, GroupState> groups() override { return view_.groups(session()); }
    void setGroupTarget(Group group, std::optional<double> lu) override;
    void setGroupNudge(Group group, std::optional<double> db) override;
    void pressGroup(Group group, Switch which) override;
    void endGesture() override { history.endGesture(); }

    std::string title;
    std::filesystem::path file; ///< Empty until it is saved.
    Warnings warnings;          ///< From opening it.
    History history;
    MixPreview preview;
    Transport transport;

private:
    using Names = std::vector<std::string>;

    /// Where the controls stood when a drag began. Each of its moves is measured from there.
    struct DragStart {
        std::map<std::string, StripState> strips;
        std::map<Group, GroupState> groups;
    };

    const DragStart& startOf(const std::string& gesture);

    /// The tracks that an edit of this one applies to.
    Names editedWith(std::size_t track) const;

    /// It passes over those that are left out of the mix.
    void editTracks(const Names& names, const std::function<void(Track&)>& change, const std::string& gesture = {});
    void setSwitch(const Names& names, Switch which, bool on);
    void handBack(const Names& names);
    void followHistory();

    Notify onError_;
    MixPreview::Time now_{};
    std::size_t revision_ = 0;
    SongView view_{preview, transport};
    Names shownNames_;
    std::set<std::string> selected_;
    DragStart dragStart_;
};

} // namespace poise
