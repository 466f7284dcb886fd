#include "engine/import/candidate.h"
#include "engine/roles/side_names.h"

#include <fmt/format.h>

namespace poise {
namespace {

struct Half {
    Candidate* candidate;
    SideName side;
    bool settled = false;
};

/// The left becomes the pair.
void join(Half& leftHalf, Half& rightHalf, JobContext& job) {
    leftHalf.settled = rightHalf.settled = true;
    Candidate& left = *leftHalf.candidate;
    Candidate& right = *rightHalf.candidate;
    if (!areInStep(left, right, job.caches)) {
        job.warnings.emplace_back(
            fmt::format(R"("{}" and "{}" differ in rate or length, so they are not joined as a pair)", left.track.name,
                        right.track.name));
        return;
    }
    const auto rightClips = std::exchange(right.track.source.clips, {});
    for (std::size_t i = 0; i < rightClips.size(); ++i) {
        Clip& clip = left.track.source.clips[i];
        if (clip.part.channels.empty())
            clip.files.push_back(rightClips[i].files.front());
        else
            clip.part.channels.push_back(rightClips[i].part.channels.front());
    }
    left.track.name = leftHalf.side.pairName;
    left.info = left.info.withLayout(defaultLayout(2));
}

void joinBy(std::string SideName::*key, std::span<Half> halves, JobContext& job) {
    std::map<std::pair<std::filesystem::path, std::string>, std::vector<Half*>> alike;
    for (Half& half : halves)
        if (!half.settled) alike[{half.candidate->home(), half.side.*key}].push_back(&half);
    for (const auto& entry : alike) {
        Half* left = entry.second.front();
        Half* right = entry.second.back();
        if (entry.second.size() != 2 || left->side.side == right->side.side) continue;
        if (left->side.side == Side::right) std::swap(left, right);
        join(*left, *right, job);
    }
}

} // namespace

void joinPairs(std::vector<Candidate>& candidates, JobContext& job) {
    std::vector<Half> halves;
    for (Candidate& each : candidates)
        if (const auto side = readSide(each.track.name); side && each.info.channels() == 1 && each.part().stream == 0)
            halves.push_back({&each, *side});
    // Halves with the same track number first, or "01_Gtr.L" could not choose between "01_Gtr.R" and "02_Gtr.R".
    joinBy(&SideName::pairName, halves, job);
    joinBy(&SideName::pairKey, halves, job);
    eraseJoined(candidates);
}

} // namespace poise
