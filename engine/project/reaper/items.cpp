#include "engine/project/reaper/items.h"

#include "engine/project/reaper/curves.h"
#include "engine/project/reaper/takes.h"

#include <algorithm>
#include <cmath>

namespace poise::reaper {
namespace {

enum Overlap : std::uint8_t { enclosedReplaces = 0, alwaysMixes = 1, laterReplaces = 2 };
enum Layout : std::uint8_t { oneLane = 0, fixedLanes = 2 };

struct PlacedItem {
    const Line* block;
    double startSeconds, endSeconds;
    std::int64_t lane, overlap;
};

bool isMuted(const Line& item) {
    const std::int64_t solo =
        item["MUTE"].whole(2, 0); // Another item's solo silences it, and its own overrides a mute.
    return solo == 0 ? item["MUTE"].whole(1, 0) != 0 : solo > 0;
}

std::int64_t laneOf(const Line& item) {
    const double height = item["YPOS"].number(2, 1.0);
    return height > 1e-4 ? std::max<std::int64_t>(std::llround(item["YPOS"].number(1, 0.0) / height), 0) : 0;
}

/// `playing` has a bit for each lane, in words of 32. Without it, all lanes play.
bool lanePlays(const Line& playing, std::int64_t lane) {
    return !playing || (playing.whole(static_cast<std::size_t>(lane / 32 + 1), 0) >> (lane % 32) & 1) != 0;
}

/// In order of time.
std::vector<PlacedItem> itemsThatPlay(const Line& track, const Line& itemMix) {
    const std::int64_t layout = track["FREEMODE"].whole(1, oneLane);
    const Line& playingLanes = track["LANESOLO"];
    const std::int64_t usualOverlap = layout == oneLane ? itemMix.whole(1, alwaysMixes) : std::int64_t{alwaysMixes};
    std::vector<PlacedItem> items;
    for (const Line& item : track.lines) {
        if (item.key != "ITEM" || isMuted(item)) continue;
        // A track whose lanes have been switched off keeps those that did not play, and hides them.
        const std::int64_t lane = layout == fixedLanes || (layout == oneLane && playingLanes) ? laneOf(item) : 0;
        if ((layout == fixedLanes || lane > 0) && !lanePlays(playingLanes, lane)) continue;
        const double start = item["POSITION"].number(1, 0.0);
        const std::int64_t overlap = item["MIXFLAG"].whole(1, -1);
        items.push_back(
            {&item, start, start + item["LENGTH"].number(1, 0.0), lane, overlap < 0 ? usualOverlap : overlap});
    }
    std::ranges::stable_sort(items, {}, &PlacedItem::startSeconds);
    return items;
}

bool replaces(const PlacedItem& later, const PlacedItem& earlier) {
    const bool isEnclosed = later.startSeconds > earlier.startSeconds && later.endSeconds < earlier.endSeconds;
    return later.lane == earlier.lane &&
           (later.overlap == laterReplaces || (later.overlap == enclosedReplaces && isEnclosed));
}

/// The gain of an item that gives way to another during that one's fades, from its own start.
GainCurve gapFor(const PlacedItem& later, const PlacedItem& earlier) {
    const FadeLengths fades = fadeLengthsOf(*later.block);
    const double from = later.startSeconds - earlier.startSeconds;
    const double to = later.endSeconds - earlier.startSeconds;
    GainCurve gap;
    for (const GainPoint& point :
         GainCurve{{from, 1.0}, {from + fades.inSeconds, 0.0}, {to - fades.outSeconds, 0.0}, {to, 1.0}})
        appendPoint(gap, point);
    return gap;
}

double playbackOffsetOf(const Line& track, std::vector<Unheard>& unheard) {
    const Line& offset = track["PLAYOFFS"];
    const std::int64_t flags = offset.whole(2, 0);
    if ((flags & 1) != 0 || offset.number(1, 0.0) == 0.0) return 0.0;
    if ((flags & 2) == 0) return offset.number(1, 0.0);
    const Line& rate = track.source->root()["SAMPLERATE"];
    if (rate.number(1, 0.0) >= 1.0) return offset.number(1, 0.0) / rate.number(1, 0.0);
    unheard.push_back({Unheard::Kind::other, "a playback offset in samples"});
    return 0.0;
}

} // namespace

void readItems(const Line& track, const Line& itemMix, ProjectStrip& strip) {
    const std::vector<PlacedItem> items = itemsThatPlay(track, itemMix);
    const double offsetSeconds = playbackOffsetOf(track, strip.unheard);
    if (track["FREEMODE"].whole(1, oneLane) == fixedLanes && track["FIXEDLANES"].whole(4, 0) != 0)
        strip.unheard.push_back({Unheard::Kind::other, "lanes that mask one another"});

    constexpr std::ptrdiff_t mostOverlapping = 2000;
    for (auto item = items.begin(); item != items.end(); ++item) {
        GainCurve gain = scaled(fadesOf(*item->block), (*item->block)["VOLPAN"].number(1, 1.0));
        for (auto later = std::next(item); later != items.end() && later->startSeconds < item->endSeconds; ++later) {
            if (later - item > mostOverlapping) item->block->fail("more than 2000 items overlap this one");
            if (replaces(*later, *item)) gain = exactProduct(gain, gapFor(*later, *item));
        }
        for (ProjectClip& clip : clipsOfItem(*item->block, gain, strip.unheard)) {
            clip.startSeconds += offsetSeconds;
            strip.clips.push_back(std::move(clip));
        }
        if (strip.clips.size() > Project::mostClips) track.fail("this track has too many clips");
    }
}

} // namespace poise::reaper
