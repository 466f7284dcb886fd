#include "tests/app/studio/studio_fixture.h"

namespace poise::test {
namespace {

/// The vocal has a delay return, 12 dB below it.
class ReturnStrips : public StudioTest {
public:
    ReturnStrips() { addTrack("Vox Delay", echoOf({"Vox"})); }

    Samples samplesOf(const std::string& name) const {
        return readAudio(folder / "song" / (name + ".wav")).channels[0];
    }

    /// Of these tracks at -52 dBFS each, a quarter of a second late.
    Samples echoOf(const std::vector<std::string>& names) const {
        std::vector<Samples> sends;
        sends.reserve(names.size());
        for (const std::string& name : names) sends.push_back(gained(samplesOf(name), -52.0 - rmsDb(samplesOf(name))));
        Samples echo = joined({silence(0.25), summed(sends)});
        echo.resize(sends.front().size());
        return echo;
    }
};

TEST_F(ReturnStrips, AReturnHasNoTargetAndGoesWithItsSource) {
    open();
    EXPECT_EQ(strip("Vox Delay").origin, "follows Vox");
    EXPECT_FALSE(strip("Vox Delay").takesTarget || strip("Vox Delay").targetLu);
    song().select({"Vox", "Vox Delay"});
    song().enterTarget(place("Vox"), -1.0);
    EXPECT_EQ(strip("Vox Delay").gainDb, strip("Vox").gainDb);
    song().setGain(place("Vox"), 4.0);
    EXPECT_EQ(strip("Vox Delay").gainDb, 4.0);
    EXPECT_EQ(strip("Vox Delay").origin, "follows Vox");

    song().select({});
    song().press(place("Vox"), Switch::mute);
    EXPECT_TRUE(strip("Vox Delay").mutedBySources);
    EXPECT_FALSE(strip("Vox").mutedBySources);
}

TEST_F(ReturnStrips, ASoloIsHeardWithItsReturn) {
    open();
    song().press(place("Vox"), Switch::solo);
    const Samples heard = listen().channels[0];
    const auto amountOf = [&](const std::string& name) {
        const Samples track = samplesOf(name);
        const auto part = Eigen::VectorXf::Map(track.data() + firstHeard, std::ssize(heard));
        return part.dot(Eigen::VectorXf::Map(heard.data(), part.size())) / part.squaredNorm();
    };
    EXPECT_NEAR(amountOf("Vox Delay") / amountOf("Vox"), 1.0, 0.05);
    EXPECT_NEAR(amountOf("Bass") / amountOf("Vox"), 0.0, 0.01);
}

TEST_F(ReturnStrips, ASharedReturnTakesItsShareOfAGroupsFader) {
    addTrack("Delay", echoOf({"Vox", "Bass", "Gtr 1"}));
    open();
    ASSERT_EQ(strip("Delay").origin, "follows Bass, Gtr 1, Vox");
    const double beforeDb = strip("Delay").gainDb;
    for (int tenths = 1; tenths <= 30; ++tenths) song().setGroupNudge(Group::bass, 0.1 * tenths);
    EXPECT_NEAR(strip("Delay").gainDb, beforeDb + 1.0, 1e-9);

    // Its own group's fader adds to that, and takes away only what it added.
    const Group effects = strip("Delay").role->group;
    EXPECT_EQ(song().groups().at(effects).nudgeDb, 0.0);
    song().setGroupNudge(effects, -4.0);
    EXPECT_NEAR(strip("Delay").gainDb, beforeDb - 3.0, 1e-9);
    song().setGroupNudge(effects, std::nullopt);
    EXPECT_NEAR(strip("Delay").gainDb, beforeDb + 1.0, 1e-9);
    song().setGroupNudge(Group::bass, std::nullopt);
    EXPECT_EQ(strip("Delay").gainDb, beforeDb);
}

TEST_F(ReturnStrips, ASessionThatKnowsNoReturnsFindsThemAtItsNextBalance) {
    open();
    song().edit([](Session& session) { session.track("Vox Delay").follows.clear(); });
    settle();
    ASSERT_EQ(strip("Vox Delay").origin, "");
    song().setTarget(place("Bass"), -12.0);
    settle();
    EXPECT_EQ(strip("Vox Delay").origin, "follows Vox");
}

TEST_F(ReturnStrips, ABusSaysWhatItIsTheSumOfUntilItIsGivenARole) {
    addTrack("Gtr 3", summed({samplesOf("Gtr 1"), samplesOf("Gtr 2")}));
    open();
    EXPECT_TRUE(strip("Gtr 3").role->leftOut);
    EXPECT_EQ(strip("Gtr 3").origin, "sum of Gtr 1, Gtr 2");
    song().setRole(place("Gtr 3"), *findRole("guitar"));
    settle();
    EXPECT_EQ(strip("Gtr 3").role->name, "guitar");
    EXPECT_EQ(strip("Gtr 3").origin, "");
}

} // namespace
} // namespace poise::test
