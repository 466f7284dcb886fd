#include "engine/analysis/returns.h"

#include "engine/analysis/activity.h"
#include "engine/analysis/partials.h"
#include "engine/session/folder_roles.h"

namespace poise {
namespace {

using Numbers = std::vector<std::size_t>;

constexpr Eigen::Index longestDelay = 44;   // Columns: 2.2 s.
constexpr Eigen::Index excerptLength = 204; // Columns, with the longest delay before the 8 s that are compared.

/// The starts of up to four excerpts, spread over the time in which a track plays.
std::vector<double> excerptStartsOf(const TrackFeatures& track, const Activity& activity) {
    std::vector<double> playingSeconds;
    for (std::size_t block = 0; block < track.blockPowers.size(); ++block)
        if (track.blockPowers[block] > activity.threshold) playingSeconds.push_back(0.1 * static_cast<double>(block));

    constexpr std::size_t most = 4;
    std::vector<double> starts;
    for (std::size_t i = 0; i < most; ++i) {
        const double start = playingSeconds[i * playingSeconds.size() / most] - longestDelay * spectrogramColumnSeconds;
        if (starts.empty() || start >= starts.back() + excerptLength * spectrogramColumnSeconds / 2.0)
            starts.push_back(std::max(start, 0.0));
    }
    return starts;
}

/// The excerpts of a track, one after another.
Spectrogram excerptsOf(const Track& track, std::span<const double> starts, Caches& caches) {
    Spectrogram all;
    for (std::size_t i = 0; i < starts.size(); ++i) {
        const Spectrogram one = spectrogramOf(track, starts[i], excerptLength, caches);
        if (i == 0) all.resize(one.rows(), excerptLength * std::ssize(starts));
        all.middleCols(static_cast<Eigen::Index>(i) * excerptLength, excerptLength) = one;
    }
    return all;
}

/// The columns in which a return sounds. A throw is silent for most of the song, and its source is not.
std::vector<Eigen::Index> soundingColumnsOf(const Spectrogram& powers) {
    const Eigen::ArrayXf totals = powers.colwise().sum();
    const float faintest = 0.02F * totals.square().sum() / std::max(totals.sum(), 1e-30F);
    std::vector<Eigen::Index> columns;
    for (Eigen::Index column = 0; column < totals.size(); ++column)
        if (totals[column] > faintest) columns.push_back(column);
    return columns;
}

/// How the partials change over these columns, `delay` columns earlier, as a vector of length 1.
Eigen::VectorXf changesOf(const Spectrogram& partials, std::span<const Eigen::Index> columns, Eigen::Index delay) {
    Spectrogram chosen = Spectrogram::Zero(partials.rows(), std::ssize(columns));
    for (Eigen::Index i = 0; i < chosen.cols(); ++i)
        if (const Eigen::Index column = columns[static_cast<std::size_t>(i)]; column % excerptLength >= delay)
            chosen.col(i) = partials.col(column - delay);
    chosen.colwise() -= chosen.rowwise().mean().eval();
    return chosen.matrix().reshaped().normalized();
}

Spectrogram withDecay(Spectrogram powers, double seconds) {
    const auto kept = static_cast<float>(std::exp(-spectrogramColumnSeconds / seconds));
    for (Eigen::Index column = 1; column < powers.cols(); ++column)
        if (column % excerptLength != 0) powers.col(column) += kept * powers.col(column - 1);
    return powers;
}

/// What a track would put into a return, through the delay and decay that suit that return best.
struct Feed {
    std::size_t track = 0;
    Eigen::VectorXf changes{};
    float likeness = -1.0F; ///< Its correlation with the return.
};

Feed feedFrom(std::size_t track, const Spectrogram& powers, std::span<const Eigen::Index> columns,
              const Eigen::VectorXf& ofReturn) {
    Feed best{track};
    bool isDirect = false;
    for (const double decaySeconds : {0.0, 0.15, 0.5}) {
        const Spectrogram partials = partialsOf(decaySeconds > 0.0 ? withDecay(powers, decaySeconds) : powers);
        const Eigen::Index lastDelay = decaySeconds > 0.0 ? 4 : longestDelay;
        for (Eigen::Index delay = 0; delay <= lastDelay; ++delay) {
            Eigen::VectorXf changes = changesOf(partials, columns, delay);
            const float likeness = changes.dot(ofReturn);
            if (likeness <= best.likeness) continue;
            best = {track, std::move(changes), likeness};
            isDirect = delay == 0 && decaySeconds == 0.0;
        }
    }
    // With neither delay nor decay, a loose likeness is only bleed between two microphones.
    constexpr float leastIfDirect = 0.6F;
    if (isDirect && best.likeness < leastIfDirect) best.changes.setZero();
    return best;
}

/// Takes one feed after another, each time the one that explains most of what is left.
Numbers chooseFeeds(std::vector<Feed> feeds, Eigen::VectorXf left) {
    constexpr float leastLikeness = 0.2F; // Unrelated parts of one song stay under 0.15.
    constexpr float leastOfFirst = 0.35F;
    Numbers chosen;
    for (float least = leastLikeness; !feeds.empty();) {
        for (Feed& feed : feeds) feed.likeness = feed.changes.dot(left);
        const auto best = std::ranges::max_element(feeds, {}, &Feed::likeness);
        if (best->likeness < least) break;
        if (chosen.empty()) least = std::max(leastOfFirst * best->likeness, leastLikeness / 2.0F);
        chosen.push_back(best->track);
        const Eigen::VectorXf taken = best->changes.normalized();
        feeds.erase(best);
        left -= taken.dot(left) * taken;
        for (Feed& feed : feeds) feed.changes -= taken.dot(feed.changes) * taken;
    }
    std::ranges::sort(chosen);
    return chosen;
}

/// A return is silent until something feeds it, and dies away within seconds after that stops.
bool soundsOnlyAfter(std::size_t effect, const Numbers& sources, const SongFeatures& song,
                     std::span<const Activity> activity) {
    constexpr std::size_t longestTailBlocks = 100;
    const std::vector<float>& powers = song.tracks[effect].blockPowers;
    std::size_t fedUntil = 0;
    double unfed = 0.0;
    double all = 0.0;
    for (std::size_t block = 0; block < powers.size(); ++block) {
        const auto sounds = [&](std::size_t i) {
            const std::vector<float>& own = song.tracks[i].blockPowers;
            return block < own.size() && own[block] > activity[i].threshold / 10.0;
        };
        if (std::ranges::any_of(sources, sounds)) fedUntil = block + longestTailBlocks;
        all += powers[block];
        if (block >= fedUntil) unfed += powers[block];
    }
    return unfed < 0.1 * all;
}

/// A return that names no source may be fed by any track, and a track whose name says nothing may feed any return.
bool mayFeed(const NameReading& source, const NameReading& effect) {
    if (source.isReturn) return false;
    if (effect.source.empty() || !effect.recognised || !source.recognised || source.part == effect.source) return true;
    const Group group = effect.role->group;
    if (effect.role->isKitPiece()) return source.role == effect.role || source.role->name == "drums";
    return group == Group::fx || source.role->group == group || (effect.role->isVocal() && source.role->isVocal());
}

/// The microphones of a kit hear each other, and a kick has hardly any partials, so one drum may seem to explain all of
/// a "Drum Verb" or a "Tom Verb". The name then says more than the sound can.
Numbers withRestOfKit(Numbers sources, const Numbers& candidates, std::span<const NameReading> names,
                      const Role& effect) {
    const auto isKitPiece = [&names](std::size_t i) { return names[i].role->isKitPiece(); };
    if (sources.empty() || !std::ranges::all_of(sources, isKitPiece)) return sources;
    const auto isNamed = [&](std::size_t i) {
        const std::string& role = names[i].role->name;
        return effect.name == "drums" ? role == "kick" || role == "snare" : effect.name == "tom" && role == "tom";
    };
    for (const std::size_t i : candidates)
        if (isNamed(i) && std::ranges::count(sources, i) == 0) sources.push_back(i);
    std::ranges::sort(sources);
    return sources;
}

} // namespace

std::vector<Numbers> findReturns(std::span<const Track> tracks, const SongFeatures& song, JobContext& job) {
    const auto names = readNamesAndFolders(tracks);
    std::vector<Numbers> sources(tracks.size());
    if (std::ranges::none_of(names, &NameReading::isReturn)) return sources;

    const auto activity = findActivity(song, rolesOf(tracks));
    for (std::size_t effect = 0; effect < tracks.size(); ++effect) {
        // A return may be very faint, but if it is steady noise it is like no source.
        if (!names[effect].isReturn || activity[effect].power <= 0.0) continue;
        Numbers candidates;
        for (std::size_t i = 0; i < tracks.size(); ++i)
            if (!activity[i].silent && mayFeed(names[i], names[effect])) candidates.push_back(i);
        if (!soundsOnlyAfter(effect, candidates, song, activity)) continue;

        const auto starts = excerptStartsOf(song.tracks[effect], activity[effect]);
        const Spectrogram powers = excerptsOf(tracks[effect], starts, job.caches);
        const auto columns = soundingColumnsOf(powers);
        if (columns.empty()) continue;
        const Eigen::VectorXf changes = changesOf(partialsOf(powers), columns, 0);
        auto feeds = job.workers.map(candidates.size(), [&](std::size_t i) {
            return feedFrom(candidates[i], excerptsOf(tracks[candidates[i]], starts, job.caches), columns, changes);
        });
        sources[effect] = chooseFeeds(std::move(feeds), changes);
        if (names[effect].source.find(' ') == std::string::npos) // "Tom 2 Verb" names one drum.
            sources[effect] = withRestOfKit(sources[effect], candidates, names, *names[effect].role);
    }
    return sources;
}

void linkReturns(std::span<Track> tracks, std::span<const Numbers> sources) {
    for (Track& track : tracks) track.follows.clear();
    for (std::size_t i = 0; i < sources.size(); ++i)
        for (const std::size_t source : sources[i]) tracks[i].follows.push_back(tracks[source].name);
}

} // namespace poise
