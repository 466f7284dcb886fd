#include "engine/listening/stimuli/pairs.h"

#include "engine/support/random.h"

#include <numeric>

namespace poise::listening {
namespace {

/// For an even number: the rounds of a tournament, in each of which every sound plays once.
std::vector<Pair> roundRobin(std::size_t sounds) {
    const std::size_t ring = sounds - 1;
    std::vector<Pair> pairs;
    for (std::size_t round = 0; round < ring; ++round) {
        pairs.push_back({round, ring});
        for (std::size_t k = 1; k < sounds / 2; ++k) pairs.push_back({(round + k) % ring, (round + ring - k) % ring});
    }
    return pairs;
}

/// For an odd number: Walecki's cycles through all the sounds, each taken by every other link and then the rest.
std::vector<Pair> zigzagCycles(std::size_t sounds) {
    const std::size_t ring = sounds - 1;
    std::vector<Pair> pairs;
    for (std::size_t turn = 0; turn < ring / 2; ++turn) {
        std::vector cycle{ring};
        for (std::size_t k = 0; k < ring; ++k)
            cycle.push_back((turn + (k % 2 == 1 ? (k + 1) / 2 : ring - k / 2)) % ring);
        for (std::size_t k = 0; k < sounds; ++k) pairs.push_back({cycle[2 * k % sounds], cycle[(2 * k + 1) % sounds]});
    }
    return pairs;
}

} // namespace

std::vector<Pair> balancedPairs(std::size_t sounds, std::size_t count, std::size_t seed) {
    std::vector<std::size_t> seats(sounds);
    std::iota(seats.begin(), seats.end(), 0);
    Random(seed).shuffle(seats);
    auto pairs = sounds % 2 == 0 ? roundRobin(sounds) : zigzagCycles(sounds);
    pairs.resize(count);
    for (Pair& pair : pairs)
        pair = {std::min(seats[pair[0]], seats[pair[1]]), std::max(seats[pair[0]], seats[pair[1]])};
    std::ranges::sort(pairs);
    return pairs;
}

} // namespace poise::listening
