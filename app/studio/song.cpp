#include "app/studio/song.h"

namespace poise {

Song::Song(const std::shared_ptr<const SolvedMix>& first, std::shared_ptr<Caches> caches, std::string name,
           DeviceOpener opener, Notify onError)
    : title(std::move(name)), history(first->session), preview(first, std::move(caches)),
      transport(preview, std::move(opener)), onError_(std::move(onError)) {}

void Song::edit(const std::function<void(Session&)>& change, const std::string& gesture) {
    try {
        Session next = session();
        change(next);
        next.arrange();
        if (next.tracks.empty()) throw UsageError("at least one track must stay in the mix");
        if (!next.focus.empty() && next.track(next.focus).role->leftOut) next.focus.clear();
        preview.follow(next, now_);
        history.push(std::move(next), gesture);
        ++revision_;
    } catch (const std::runtime_error& error) {
        onError_(error.what());
    }
}

void Song::apply(const MixOptions& options, const std::string& gesture) {
    edit([&options](Session& next) { applyMixOptions(options, RolesAndTemplate::keep, next); }, gesture);
}

void Song::undo() {
    history.undo();
    followHistory();
}

void Song::redo() {
    history.redo();
    followHistory();
}

void Song::followHistory() {
    Session now = session();
    preview.follow(now, now_);
    history.amend(std::move(now));
    ++revision_;
}

void Song::setMode(MixMode mode) {
    edit([mode](Session& next) {
        next.riding.preset = Preset::standard;
        poise::setMode(next, mode, RolesAndTemplate::suitMode);
    });
}

void Song::spread() {
    const SolvedMix& solved = *preview.solved();
    if (!haveSameAudio(session().tracks, solved.session.tracks)) return;
    edit([&solved](Session& next) {
        const bool centred = std::ranges::all_of(next.tracks, [](const Track& track) { return track.pan == 0.0; });
        setPans(next.tracks, widthsOf(solved.result.song, solved.result.activity),
                centred ? Panning::automatic : Panning::centre);
    });
}

void Song::poll(MixPreview::Time now) {
    now_ = now;
    try {
        if (auto solved = preview.poll(now)) history.amend(std::move(*solved));
        transport.follow(session(), now);
    } catch (const std::exception& error) {
        onError_(error.what());
    }
}

void Song::addWarnings(const Warnings& more) {
    for (const Warning& warning : more)
        if (std::ranges::count(allWarnings(), warning) == 0) warnings.push_back(warning);
}

Warnings Song::allWarnings() const {
    Warnings all = warnings;
    std::ranges::copy(preview.solved()->warnings, std::back_inserter(all));
    return all;
}

} // namespace poise
