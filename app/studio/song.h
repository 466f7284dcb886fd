#pragma once

#include "app/strips/strips.h"
#include "app/studio/history.h"
#include "app/studio/transport.h"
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

    /// Counts the changes to the session.
    std::size_t revision() const noexcept { return revision_; }

    /// The tracks, and then those that are left out.
    std::vector<StripState> strips() override;
    void setTarget(std::size_t track, std::optional<double> lu) override;
    void setGain(std::size_t track, std::optional<double> db) override;
    void setPan(std::size_t track, double pan) override;
    void setRole(std::size_t track, const Role& role) override;
    void press(std::size_t track, Switch which) override;
    void endGesture() override { history.endGesture(); }

    std::string title;
    std::filesystem::path file; ///< Empty until it is saved.
    Warnings warnings;          ///< From opening it.
    History history;
    MixPreview preview;
    Transport transport;

private:
    void editTrack(std::size_t track, std::string_view gesture, const std::function<void(Track&)>& change);
    void followHistory();
    void drawOutlines();

    Notify onError_;
    MixPreview::Time now_{};
    std::size_t revision_ = 0;
    std::vector<std::string> shownNames_;
    std::shared_ptr<const Analysis> outlined_;
    std::vector<std::vector<float>> outlines_;
    std::vector<std::string> hints_;
};

} // namespace poise
