#include "engine/import/candidate.h"
#include "engine/io/speaker_names.h"
#include "engine/roles/side_names.h"
#include "engine/support/text.h"

#include <fmt/format.h>

namespace poise {
namespace {

/// A mono sound whose name ends in that of a speaker.
struct SetMember {
    Candidate* candidate;
    Speaker speaker;
    std::string setName;
    bool afterDot; ///< As a DAW writes it when it splits a track.
};

std::optional<SetMember> asSetMember(Candidate& candidate) {
    constexpr std::string_view separators = " ._-()[]";
    constexpr int mostWords = 2; // "Left Surround"
    const std::string& whole = candidate.track.name;
    const std::string name = whole.substr(0, whole.find_last_not_of(separators) + 1);
    std::optional<SetMember> member;
    std::string rest = name;
    for (int words = 0; words < mostWords && !rest.empty(); ++words) {
        const std::size_t begin = rest.find_last_of(separators) + 1;
        rest.resize(begin);
        rest.resize(rest.find_last_not_of(separators) + 1);
        if (const auto speaker = speakerNamed(name.substr(begin)))
            member = SetMember{&candidate, *speaker, rest, begin > 0 && name[begin - 1] == '.'};
    }
    return member;
}

/// A left, a centre and a right are as often three microphones or three singers.
bool isSurroundSet(std::span<const SetMember> members) {
    using enum Speaker;
    const auto count = [members](Speaker speaker) { return std::ranges::count(members, speaker, &SetMember::speaker); };
    const auto has = [&count](auto... speakers) { return ((count(speakers) > 0) && ...); };
    if (members.size() < 3 ||
        std::ranges::any_of(members, [&](const SetMember& each) { return count(each.speaker) > 1; }))
        return false;
    return has(lfe) || has(leftSurround, rightSurround) || has(leftBack, rightBack) ||
           has(ambisonicW, ambisonicX, ambisonicY) ||
           (has(left, centre, right) && std::ranges::all_of(members, &SetMember::afterDot));
}

void joinSet(std::vector<SetMember>& members, JobContext& job) {
    std::ranges::sort(members, {}, &SetMember::speaker);
    Candidate& first = *members.front().candidate;
    std::vector<std::string> names(members.size());
    std::ranges::transform(members, names.begin(),
                           [](const SetMember& member) { return member.candidate->track.name; });
    const auto isInStep = [&](const SetMember& member) { return areInStep(first, *member.candidate, job.caches); };
    if (!std::all_of(members.begin() + 1, members.end(), isInStep)) {
        job.warnings.emplace_back(fmt::format(
            "{} differ in rate or length, so they are not joined as one surround track", quotedList(names)));
        return;
    }

    if (members.front().speaker == Speaker::ambisonicW &&
        ambisonicsInName(first.track.source.firstFile()) == Ambisonics::furseMalham)
        members.front().speaker = Speaker::fumaW;
    TrackSource source;
    ChannelLayout layout;
    for (const SetMember& member : members) {
        for (Clip& clip : std::exchange(member.candidate->track.source.clips, {}))
            source.clips.emplace_back(std::move(clip)).speaker = member.speaker;
        layout.push_back(member.speaker);
    }
    first.track.source = std::move(source);
    first.track.name = members.front().setName.empty() ? "Surround" : members.front().setName;
    first.info = first.info.withLayout(layout);
}

} // namespace

void joinSurroundSets(std::vector<Candidate>& candidates, JobContext& job) {
    // Those with the same track number first, as with pairs.
    for (const bool numbersMayDiffer : {false, true}) {
        std::map<std::tuple<std::filesystem::path, std::string, bool>, std::vector<SetMember>> alike;
        for (Candidate& each : candidates) {
            const auto member = each.info.channels() == 1 ? asSetMember(each) : std::nullopt;
            if (!member) continue;
            const std::string key = numbersMayDiffer ? pairKeyOf(member->setName) : member->setName;
            alike[{each.home(), key, isAmbisonic(member->speaker)}].push_back(*member);
        }
        for (auto& entry : alike) {
            auto& members = entry.second;
            const auto isNamedAsFirst = [&](const SetMember& each) { return each.setName == members.front().setName; };
            if (isSurroundSet(members) && numbersMayDiffer != std::ranges::all_of(members, isNamedAsFirst))
                joinSet(members, job);
        }
        eraseJoined(candidates);
    }
}

} // namespace poise
