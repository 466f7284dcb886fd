#include "tests/helpers/stage.h"

#include <gtest/gtest.h>

namespace poise::test {
namespace {

TEST(Show, StartsAMutedTrackMutedAndCanUnmuteIt) {
    const Audio inputs{{noise(2, -23, 1), noise(2, -23, 2)}};
    Session session = checkedSession({"Bass", "Vox"}, inputs);
    session.track("Vox").muted = true;
    Show show(session, Pace::offline);
    EXPECT_EQ(show.session().tracks[1].channel.state, ChannelState::muted);
    EXPECT_TRUE(show.snapshot().tracks[1].muted);
    const Played muted = play(show, inputs);
    EXPECT_GT(rmsDb(muted.channels.channels[0]), -30.0);
    EXPECT_LT(rmsDb(muted.channels.channels[1]), -200.0);

    show.setState(1, ChannelState::automatic);
    EXPECT_GT(rmsDb(play(show, inputs).channels.channels[1]), -30.0);
    EXPECT_FALSE(show.snapshot().tracks[1].muted);
}

} // namespace
} // namespace poise::test
