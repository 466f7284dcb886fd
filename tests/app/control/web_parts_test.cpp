#include "app/web/show/own_address.h"
#include "app/web/show/page_commands.h"
#include "app/web/show/page_keys.h"
#include "app/web/show/page_rights.h"
#include "tests/helpers/files.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

namespace poise::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// The keys are by Python's hmac. If they change, so do the links that users have printed.
TEST(WebSecret, GivesTheSameKeysForEver) {
    std::vector<std::string> warnings;
    const std::string secret = web::secretKeptIn(fs::path(POISE_TESTS_DIR) / "released/web_secret_v1.json", warnings);
    const web::PageKeys keys(secret, std::vector<std::string>{"Bass", "Vox", "Vox"});
    EXPECT_EQ(keys.of(0), "3dd2d6570a1068ff48aef52de2de6600");
    EXPECT_EQ(keys.of(2), "3fbfed12c58a0616f377ebffab6fac7a");
    EXPECT_EQ(keys.of(3), "78a32eca5b1441348af97d163a27be17");
    EXPECT_EQ(web::PageKeys(secret, std::vector<std::string>{"Vox"}).monitorOpenedBy(keys.of(2)), 1U);
}

TEST(WebSecret, IsKeptForItsOwnerAlone) {
    const Scratch folder;
    const fs::path file = folder / "new/secret.json";
    std::vector<std::string> warnings;
    const std::string secret = web::secretKeptIn(file, warnings);
    EXPECT_EQ(fs::status(file).permissions(), fs::perms::owner_read | fs::perms::owner_write);
    EXPECT_EQ(std::distance(fs::directory_iterator(folder / "new"), {}), 1);
    EXPECT_EQ(web::secretKeptIn(file, warnings), secret);
    EXPECT_NE(web::secretKeptIn({}, warnings), web::secretKeptIn({}, warnings));
    EXPECT_TRUE(warnings.empty());

    fs::permissions(file, fs::perms::others_read, fs::perm_options::add);
    EXPECT_EQ(web::secretKeptIn(file, warnings), secret);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("other users can read")));
}

TEST(WebSecret, IsNewIfItsFileWillNotDo) {
    const Scratch folder;
    const auto expectNewSecret = [](const fs::path& file) {
        std::vector<std::string> warnings;
        EXPECT_THAT(web::secretKeptIn(file, warnings), testing::MatchesRegex("[0-9a-f]{64}"));
        EXPECT_THAT(warnings, ElementsAre(testing::AllOf(HasSubstr(file.string()), HasSubstr("until Poise stops"))));
    };
    const auto secretFile = [](int version, std::size_t digits) {
        return fmt::format(R"({{"format":"poise-web-secret","version":{},"secret":"{}"}})", version,
                           std::string(digits, 'a'));
    };
    for (const std::string& bytes : {std::string(), secretFile(1, 2), secretFile(2, 64)}) {
        expectNewSecret(writeBytes(folder / "secret.json", bytes));
        EXPECT_EQ(readBytes(folder / "secret.json"), bytes);
    }
    expectNewSecret(folder / "secret.json/not a folder");
    expectNewSecret(folder.path());
}

TEST(HostForPhones, IsTheLikeliestToBeOnTheirNetwork) {
    std::vector<web::OwnAddress> fromWorstToBest{{"docker0", "172.17.0.1"}, {"eth3", "169.254.3.4"},
                                                 {"eth2", "[fd00::5]"},     {"eth1", "172.32.0.1"},
                                                 {"eth0", "172.31.0.9"},    {"wlp2s0", "192.168.1.5"}};
    std::vector<web::OwnAddress> own{{"lo", "127.0.0.1"}, {"lo", "[::1]"}, {"eth0", "[fe80::1%eth0]"}};
    EXPECT_EQ(web::hostForPhones(own, web::IpVersions::fourAndSix), std::nullopt);
    for (const web::OwnAddress& better : fromWorstToBest) {
        own.push_back(better);
        EXPECT_EQ(web::hostForPhones(own, web::IpVersions::fourAndSix), better.host);
        EXPECT_NE(web::hostForPhones(own, web::IpVersions::onlyFour), "[fd00::5]");
    }
}

class PageCommandsTest : public testing::Test {
protected:
    PageCommandsTest() {
        for (const std::string name : {"a", "b"})
            parameters.add(name, Parameter::number({0, 1000}, {}, [this, name](double value) {
                               done.push_back(fmt::format("{}={}", name, static_cast<int>(value)));
                           }));
        parameters.add("store", Parameter::button([this] { done.emplace_back("store"); }));
    }

    void add(const std::string& address, int value) { commands.add({{.address = address, .value = value}, arrival}); }

    void obeyAllAfter(int seconds) {
        while (!commands.empty()) commands.obeyNext(arrival + std::chrono::seconds(seconds));
    }

    ParameterTable parameters;
    web::PageCommands commands{parameters, web::wholeShow};
    web::PageClock::time_point arrival = web::PageClock::now();
    std::vector<std::string> done;
};

TEST_F(PageCommandsTest, SkipsMovesOnlyWhereNothingCouldTell) {
    for (int i = 1; i <= 1000; ++i) {
        add("a", i);
        add("b", i);
    }
    add("store", 1);
    add("store", 0);
    add("a", 5);
    add("a", -1);
    obeyAllAfter(0);
    EXPECT_THAT(done, ElementsAre("a=1000", "b=1000", "store", "a=5"));
    EXPECT_EQ(commands.takeRefusals().size(), 1U);
}

TEST_F(PageCommandsTest, AreBounded) {
    for (int i = 0; i < 1000; ++i) add("store", 1);
    obeyAllAfter(0);
    EXPECT_EQ(done.size(), web::PageCommands::mostWaiting);
    EXPECT_EQ(commands.takeRefusals().size(), web::PageCommands::mostRefusals);
}

TEST_F(PageCommandsTest, AreNotObeyedLate) {
    add("a", 1);
    obeyAllAfter(7);
    EXPECT_TRUE(done.empty());
    EXPECT_THAT(commands.takeRefusals(), ElementsAre(testing::Pointee(HasSubstr("in time"))));
}

} // namespace
} // namespace poise::test
