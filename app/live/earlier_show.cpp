#include "app/live/earlier_show.h"

#include "app/cli/live_session.h"
#include "app/live/show_flags.h"
#include "engine/io/text/text_file.h"

#include <fmt/format.h>

namespace poise::cli {
namespace {

namespace fs = std::filesystem;

/// As a show has them.
std::vector<const Track*> tracksByInput(const Session& session) {
    std::vector<const Track*> tracks;
    for (const Track& track : session.tracks) tracks.push_back(&track);
    std::ranges::sort(tracks, {}, [](const Track* track) { return track->channel.inputs.front(); });
    return tracks;
}

/// The progress of `before` for the tracks of `after`, of which some may have been left out or brought back.
ShowProgress progressFor(const Session& after, const Session& before, ShowProgress progress) {
    std::map<Sockets, ShowProgress::Channel> known;
    for (const Track* track : tracksByInput(before))
        known.emplace(track->channel.inputs, progress.channels.at(known.size()));
    progress.channels.clear();
    for (const Track* track : tracksByInput(after)) {
        const ShowProgress::Channel asSaved{.gainDb = track->gainDb, .locked = track->channel.levelLufs.has_value()};
        progress.channels.push_back(known.try_emplace(track->channel.inputs, asSaved).first->second);
    }
    return progress;
}

bool opensItsOwnFile(const LiveFlags& options) {
    std::error_code ignored;
    return options.save.empty() || fs::equivalent(options.session, options.save, ignored);
}

/// With nothing applied but the names and the inputs.
Session plainSession(const std::string& file, const std::string& names = {}, const std::string& inputs = {}) {
    LiveFlags plain;
    plain.session = file;
    plain.names = names;
    plain.inputs = inputs;
    Warnings ignored;
    return openLiveSession(plain, {}, ignored);
}

/// Whether the command asks for the channels that this session has.
bool asksForChannelsOf(const Session& session, const LiveFlags& options) {
    const bool hasNames = !options.session.empty() || !options.names.empty();
    const auto channelsOf = [hasNames](const Session& each) {
        std::map<Sockets, std::string> names;
        for (const auto* list : {&each.tracks, &each.leftOut})
            for (const Track& track : *list) names[track.channel.inputs] = hasNames ? track.name : "";
        return names;
    };
    return channelsOf(session) == channelsOf(plainSession(options.session, options.names, options.inputs));
}

/// The flags of the earlier command have been applied, and the engineer may have overruled them since.
void applyNewFlags(const LiveFlags& options, std::span<const std::string> applied, EarlierShow& earlier,
                   const Notify& warn) {
    LiveFlags added = withoutShowFlags(options, applied);
    added.console.clear(); // It would hold the mix anew.
    if (showFlagsOf(added).empty() || !earlier.session) return;
    const Session before = *earlier.session;
    Warnings warnings;
    applyLiveFlags(added, RolesAndTemplate::keep, *earlier.session, warnings);
    for (const Warning& warning : warnings) warn(warning.withAdvice());
    if (!earlier.progress) return;
    earlier.progress = progressFor(*earlier.session, before, *earlier.progress);
    earlier.progress->soundCheck = earlier.progress->soundCheck || added.soundCheck;
}

/// The file of --save was kept up to date, so it is the next best thing.
std::optional<Session> savedSession(const LiveFlags& options) {
    try {
        Session session = plainSession(options.save);
        if (asksForChannelsOf(session, options)) return session;
    } catch (const std::runtime_error&) { // There is none, or it is damaged too.
    }
    return std::nullopt;
}

bool namesOtherChannels(const LiveFlags& options, const Recovery& recovery) {
    const auto channelFlags = [](std::vector<std::string> flags) {
        std::erase_if(flags, [](const std::string& flag) {
            return !flag.starts_with("--inputs ") && !flag.starts_with("--names ");
        });
        return flags;
    };
    // A desk names and joins channels itself, so they need not be what the same command gives without it.
    return channelFlags(showFlagsOf(options)) != channelFlags(recovery.origin.flags) &&
           !asksForChannelsOf(recovery.session, options);
}

/// Why the show must start from its command alone. Empty if it need not.
std::string reasonToStartAfresh(const LiveFlags& options, const ShowOrigin& origin, const Recovery& recovery) {
    if (!origin.openedChecksum.empty() && origin.openedChecksum != recovery.origin.openedChecksum)
        return options.session + " has been changed, or is not the session that it opened";
    if (checksumOfFile(sessionFileOf(options)).empty() && std::ranges::count(recovery.sessionChecksums, "") == 0)
        return sessionFileOf(options).string() + " is gone";
    return namesOtherChannels(options, recovery) ? "it had other channels" : "";
}

void goOnFrom(Recovery recovery, const LiveFlags& options, EarlierShow& earlier, const Notify& warn) {
    const fs::path file = sessionFileOf(options);
    const bool isEdited = std::ranges::count(recovery.sessionChecksums, checksumOfFile(file)) == 0;
    const std::string reason = reasonToStartAfresh(options, earlier.origin, recovery);
    if (!reason.empty()) return warn("the show that was interrupted is not resumed, as " + reason);

    earlier.recordsTake = recovery.recordsTake;
    if (isEdited) {
        warn(fmt::format("{} has been edited since the show was interrupted, so the show starts from that file",
                         file.string()));
        // Without --save, the file does not hold what the flags did.
        if (options.save.empty()) return;
        earlier.session = plainSession(options.save);
    } else {
        earlier.session = std::move(recovery.session);
        earlier.progress = std::move(recovery.progress);
    }
    applyNewFlags(options, recovery.origin.flags, earlier, warn);
    // `poise live SESSION` is still that show, whose first command may be given again.
    if (earlier.origin.flags.empty() && opensItsOwnFile(options)) earlier.origin = std::move(recovery.origin);
}

} // namespace

fs::path sessionFileOf(const LiveFlags& options) {
    return options.save.empty() ? options.session : options.save;
}

void requireNoShowToBeLost(const Session& session, const LiveFlags& options, bool isUnattended) {
    if (opensItsOwnFile(options) || options.overwrite == Overwrite::forced) return;
    Session saved;
    try {
        saved = plainSession(options.save);
    } catch (const std::runtime_error&) { // There is none, or it is no show's.
        return;
    }
    const auto isChecked = [](const Track& track) { return track.channel.levelLufs.has_value(); };
    const bool losesScenes = !saved.scenes.empty() && saved.scenes != session.scenes;
    const bool losesCheck =
        std::ranges::any_of(saved.tracks, isChecked) && std::ranges::none_of(session.tracks, isChecked);
    if (!losesScenes && !(isUnattended && losesCheck)) return;
    throw ProtectedFile(options.save, fmt::format("this new show would replace the {} of the one that is saved here, "
                                                  "which you can go on with by: poise live {} --save {}",
                                                  losesScenes ? "scenes" : "sound check", options.save, options.save));
}

EarlierShow findEarlierShow(const LiveFlags& options, const Notify& warn) {
    EarlierShow earlier;
    earlier.origin.flags = showFlagsOf(options);
    if (!opensItsOwnFile(options)) earlier.origin.openedChecksum = checksumOfFile(options.session);
    const fs::path path = recoveryFileOf(sessionFileOf(options));
    std::error_code ignored;
    earlier.wasInterrupted = fs::exists(path, ignored);
    if (!earlier.wasInterrupted) return earlier;

    std::optional<Recovery> recovery;
    try {
        recovery = parseRecovery(readTextFile(path), path);
    } catch (const InputError& error) {
        if (!options.save.empty()) earlier.session = savedSession(options);
        warn(fmt::format("{}; so the show that was interrupted {}", error.what(),
                         earlier.session ? "goes on from " + options.save + " alone" : "is not resumed"));
    }
    if (recovery) goOnFrom(std::move(*recovery), options, earlier, warn);
    return earlier;
}

} // namespace poise::cli
