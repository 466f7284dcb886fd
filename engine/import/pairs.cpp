#include "engine/import/candidate.h"
#include "engine/io/reader_adapters.h"
#include "engine/roles/side_names.h"

#include <fmt/format.h>

namespace poise {
namespace {

struct Half {
    Candidate* candidate;
    SideName side;
    bool settled = false;
};

bool isChannel(const Candidate& candidate) {
    return !candidate.track.source.part.channels.empty();
}

/// The halves of a pair are files of one folder, or channels of one file.
std::filesystem::path homeOf(const Candidate& candidate) {
    const auto file = std::filesystem::absolute(candidate.track.source.files.front()).lexically_normal();
    return isChannel(candidate) ? file : file.parent_path();
}

std::size_t exactFrames(const Candidate& candidate, Caches& caches) {
    return candidate.info.exactLength ? candidate.info.frames
                                      : countFrames(*openAudio(candidate.track.source.files.front(), caches));
}

/// The left becomes the pair, and the right is left with no files.
void join(Half& leftHalf, Half& rightHalf, JobContext& job) {
    leftHalf.settled = rightHalf.settled = true;
    Candidate& left = *leftHalf.candidate;
    Candidate& right = *rightHalf.candidate;
    if (isChannel(left)) {
        left.track.source.part.channels.push_back(right.track.source.part.channels.front());
    } else if (left.info.sampleRateHz == right.info.sampleRateHz &&
               exactFrames(left, job.caches) == exactFrames(right, job.caches)) {
        left.track.source.files.push_back(right.track.source.files.front());
    } else {
        job.warnings.emplace_back(
            fmt::format(R"("{}" and "{}" differ in rate or length, so they are not joined as a pair)", left.track.name,
                        right.track.name));
        return;
    }
    left.track.name = leftHalf.side.pairName;
    right.track.source.files.clear();
}

void joinBy(std::string SideName::*key, std::span<Half> halves, JobContext& job) {
    std::map<std::pair<std::filesystem::path, std::string>, std::vector<Half*>> alike;
    for (Half& half : halves)
        if (!half.settled) alike[{homeOf(*half.candidate), half.side.*key}].push_back(&half);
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
        if (const auto side = readSide(each.track.name);
            side && each.info.channels() == 1 && each.track.source.part.stream == 0)
            halves.push_back({&each, *side});
    // Halves with the same track number first, or "01_Gtr.L" could not choose between "01_Gtr.R" and "02_Gtr.R".
    joinBy(&SideName::pairName, halves, job);
    joinBy(&SideName::pairKey, halves, job);
    std::erase_if(candidates, [](const Candidate& each) { return each.track.source.files.empty(); });
}

} // namespace poise
