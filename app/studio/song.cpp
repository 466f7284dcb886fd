#include "app/studio/song.h"

namespace poise {
namespace {

/// The loudest block in each column, over 30 dB. Nothing where the track rests.
std::vector<float> outlineOf(const TrackFeatures& track, const Activity& activity, double songSeconds) {
    constexpr std::size_t columns = 600;
    std::vector<float> outline(columns);
    for (std::size_t column = 0; column < columns && !activity.silent; ++column) {
        const auto blockAt = [songSeconds](std::size_t edge) {
            return static_cast<std::size_t>(
                std::max(0.0, 10.0 * songSeconds * static_cast<double>(edge) / columns - 1.5));
        };
        const std::size_t end = std::min(blockAt(column + 1) + 1, track.blockPowers.size());
        float power = 0.0F;
        for (std::size_t block = blockAt(column); block < end; ++block)
            power = std::max(power, track.blockPowers[block]);
        if (power > activity.threshold)
            outline[column] = static_cast<float>(std::clamp(0.7 + powerToDb(power / activity.power) / 20.0, 0.1, 1.0));
    }
    return outline;
}

std::string remarkOn(const TrackBalance& balance, const std::string& hint) {
    if (balance.silent()) return "silent";
    if (!balance.targetMet) return "target out of reach";
    return balance.target.heldBackForBleed ? "mostly bleed" : hint;
}

} // namespace

Song::Song(const std::shared_ptr<const SolvedMix>& first, std::shared_ptr<Caches> caches, std::string name,
           DeviceOpener opener, Notify onError)
    : title(std::move(name)), history(first->session), preview(first, std::move(caches)),
      transport(preview, std::move(opener)), onError_(std::move(onError)) {
    drawOutlines();
}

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
        drawOutlines();
        transport.follow(session(), now);
    } catch (const std::exception& error) {
        onError_(error.what());
    }
}

Warnings Song::allWarnings() const {
    Warnings all = warnings;
    std::ranges::copy(preview.solved()->warnings, std::back_inserter(all));
    return all;
}

void Song::drawOutlines() {
    const SolvedMix& solved = *preview.solved();
    if (std::exchange(outlined_, solved.result.analysis) == solved.result.analysis) return;
    outlines_.clear();
    hints_.clear();
    for (std::size_t i = 0; i < solved.session.tracks.size(); ++i) {
        outlines_.push_back(outlineOf(solved.result.song.tracks[i], solved.result.activity[i], solved.seconds()));
        hints_.push_back(wantsText(solved.result.evennessOf(i)));
    }
}

std::vector<StripState> Song::strips() {
    const std::vector<Track>& solved = preview.solved()->session.tracks;
    std::vector<StripState> all;
    shownNames_.clear();
    for (const auto* list : {&session().tracks, &session().leftOut}) {
        for (const Track& track : *list) {
            StripState strip{.name = track.name,
                             .role = track.role,
                             .roleIsGuess = track.roleIsGuess,
                             .ownTarget = track.targetLu.has_value(),
                             .gainDb = track.gainDb,
                             .pan = track.pan};
            if (track.muted) strip.on.insert(Switch::mute);
            if (track.processing.delimiter) strip.on.insert(Switch::delimit);
            if (track.locked) strip.on.insert(Switch::lock);
            if (transport.solos.contains(track.name)) strip.on.insert(Switch::solo);
            const auto i =
                static_cast<std::size_t>(std::ranges::find(solved, track.name, &Track::name) - solved.begin());
            if (i < solved.size() && !track.role->leftOut) {
                const TrackBalance& balance = preview.balance()[i];
                strip.targetLu = track.targetLu ? track.targetLu : balance.target.lu;
                strip.achievedLu = balance.achievedLu;
                strip.remark = remarkOn(balance, hints_[i]);
                strip.peakDbfs = transport.peakDbfs(i);
                strip.outline = outlines_[i];
            }
            shownNames_.push_back(track.name);
            all.push_back(std::move(strip));
        }
    }
    return all;
}

void Song::editTrack(std::size_t track, std::string_view gesture, const std::function<void(Track&)>& change) {
    const std::string& name = shownNames_.at(track);
    edit([&](Session& next) { change(next.track(name)); }, gesture.empty() ? "" : std::string(gesture) + name);
}

void Song::setTarget(std::size_t track, std::optional<double> lu) {
    editTrack(track, lu ? "target " : "", [lu](Track& edited) {
        edited.targetLu = lu ? std::optional(roundToFaderStep(targetLimitsLu.clamp(*lu))) : lu;
        edited.locked = false;
    });
}

void Song::setGain(std::size_t track, std::optional<double> db) {
    editTrack(track, db ? "gain " : "", [db](Track& edited) {
        edited.gainDb = roundToFaderStep(db.value_or(edited.gainDb));
        edited.locked = db.has_value();
    });
}

void Song::setPan(std::size_t track, double pan) {
    editTrack(track, "pan ", [pan](Track& edited) { edited.pan = std::round(100.0 * pan) / 100.0; });
}

void Song::setRole(std::size_t track, const Role& role) {
    editTrack(track, {}, [&role](Track& edited) {
        edited.role = &role;
        edited.roleIsGuess = false;
    });
}

void Song::press(std::size_t track, Switch which) {
    if (which == Switch::solo) {
        if (transport.solos.erase(shownNames_.at(track)) == 0) transport.solos.insert(shownNames_.at(track));
        return;
    }
    editTrack(track, {}, [which](Track& edited) {
        if (which == Switch::delimit) {
            edited.processing.delimiter =
                edited.processing.delimiter ? std::nullopt : std::optional(std::filesystem::path());
            return;
        }
        bool& state = which == Switch::mute ? edited.muted : edited.locked;
        state = !state;
    });
}

} // namespace poise
