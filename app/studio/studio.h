#pragma once

#include "app/studio/app_state.h"
#include "app/studio/export_choices.h"
#include "app/studio/song.h"
#include "app/studio/stage.h"

#include <future>

namespace poise {

enum class Page { stems, live };

/// The model of the app: all that the window does, without the window. One thread uses it. Nothing here throws or takes
/// long: trouble becomes a `notice`, and slow work shows in `activity`.
class Studio {
public:
    struct Notice {
        std::string text;
        bool isError = true;
    };

    /// A session that cannot open until its audio is found.
    struct Unlinked {
        std::vector<std::filesystem::path> missing;
        Session session;
        std::filesystem::path file;
        std::string title;
        std::optional<UnsavedWork> recovery;
    };

    explicit Studio(std::filesystem::path stateFolder, DeviceOpener opener = AudioDevice::open);

    /// Folders, files, a ZIP file, a DAW's project or a session. What is open stays until the new song is ready.
    void open(std::vector<std::filesystem::path> inputs);
    void openDemo();

    /// Which page's work these would replace.
    static Page pageFor(const std::vector<std::filesystem::path>& inputs);

    /// Looks for the missing files by name, anywhere in a folder.
    void relink(const std::filesystem::path& folder);
    void recover(const UnsavedWork& recovery);

    /// Saves a page's work. Returns whether it could.
    bool save(const std::filesystem::path& path, Page which);
    void exportSong(const Delivery& delivery);

    /// In a new folder within `parent`, named after the song.
    void makeListeningTest(const std::filesystem::path& parent);

    std::optional<Background::Activity> activity() const {
        return opening() ? opening_.activity() : exporting_.activity();
    }
    bool opening() const { return opening_.activity().has_value(); }
    bool exporting() const { return exporting_.activity().has_value(); }

    /// Stops what `activity` tells of.
    void cancel() { (opening() ? opening_ : exporting_).cancel(); }

    bool unsaved(Page which) const noexcept;

    /// Where the page's work was last saved. Empty for nowhere.
    std::filesystem::path file() const;

    /// Where to offer to save and export.
    std::filesystem::path homeFolder() const;

    /// For a clean exit, after which there is nothing to recover.
    void close();

    /// Call it many times a second.
    void poll(MixPreview::Time now);

    /// Runs it, and makes a notice of what it throws.
    bool attempt(const std::function<void()>& action);

    Page page = Page::stems;
    std::optional<Notice> notice;
    std::optional<Unlinked> unlinked;
    AppState appState;
    std::shared_ptr<Song> song; ///< Null until one is open.
    Stage stage;

private:
    struct Loaded;

    void startOpening(std::function<Loaded(JobContext&)> load);
    void finishOpening(const Loaded& loaded, const std::shared_ptr<const SolvedMix>& solved);
    void write(const std::filesystem::path& path, Page which);
    void withdrawOldDeskFailure();
    void keepUnsavedWork();
    void keepUnsavedShow();
    void awaitKeptShow();
    void dropKeptShow();
    Notify errorNoter();

    DeviceOpener opener_;
    AppState stageState_;
    std::string deskFailure_; ///< As the stage last had it.
    std::size_t keptSongRevision_ = 0, keptStageRevision_ = 0;
    MixPreview::Time nextKeeping_{};
    std::future<void> keepingShow_; ///< Its thread uses `stageState_`.
    Background opening_, exporting_;
};

} // namespace poise
