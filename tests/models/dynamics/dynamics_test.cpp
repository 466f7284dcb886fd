#include "models/dynamics/band_dynamics.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

TEST(InterBandRelationship, GivesTheFiguresOfFentonsTable) {
    const BandRanges metallica{8.1577, 14.6563, 17.0584};
    EXPECT_NEAR(interBandDb(metallica), 4.6048, 1e-4);
    EXPECT_NEAR(interBandDb(std::span(metallica).first(2)), 4.5952, 1e-4);
}

} // namespace
} // namespace poise::test
