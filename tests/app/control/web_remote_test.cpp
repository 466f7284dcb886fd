#include "app/web/show/web_remote.h"

#include "app/control/show_parameters.h"
#include "app/web/show/page_server.h"
#include "engine/support/assets.h"
#include "tests/app/control/page_client.h"
#include "tests/helpers/files.h"
#include "tests/helpers/stage.h"

#include <gmock/gmock.h>

#include <list>
#include <thread>

namespace poise::test {
namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;
using testing::StartsWith;

/// The test's thread is the control thread, and works the pages too.
class WebRemoteTest : public testing::Test {
protected:
    using Clock = std::chrono::steady_clock;

    /// With ten monitors, so that the first's addresses are the start of the last's.
    static Session band() {
        Session session = stageSession({"Vox", "Bass"});
        for (std::size_t m = 1; m <= 10; ++m)
            session.monitors.push_back({.name = fmt::format("Wedge {}", m), .outputs = {2 + m}});
        return session;
    }

    void serve(const std::string& where = "0") {
        remote.reset();
        remote.emplace(WebRequest{where, folder / "state/secret.json"}, parameters);
    }

    [[nodiscard]] bool soon(const std::function<bool()>& holds) {
        for (const auto end = Clock::now() + 40s; Clock::now() < end; std::this_thread::sleep_for(2ms)) {
            if (isServiced) remote->service(Clock::now());
            for (PageClient& page : pages) page.service();
            if (holds()) return true;
        }
        return false;
    }

    std::string keyOf(std::size_t monitor) const {
        const std::string& url = remote->links().at(monitor).url;
        return url.find('#') == std::string::npos ? "" : url.substr(url.find('#') + 1);
    }

    PageClient& openSaying(const std::string& first) {
        PageClient& page = pages.emplace_back(remote->port(), first);
        EXPECT_TRUE(soon([&] { return !page.hello.is_null() || page.closeCode != 0; }));
        return page;
    }

    PageClient& open(const std::string& key = "") { return openSaying(nlohmann::json{{"key", key}}.dump()); }

    std::string answerTo(const std::string& request) {
        LoopbackPeer peer(remote->port());
        peer.write(request);
        EXPECT_TRUE(soon([&] {
            return !peer.read() || (peer.received.starts_with("HTTP/1.1 101") && peer.received.ends_with("\r\n\r\n"));
        }));
        return peer.received;
    }

    std::string get(const std::string& target, const std::string& host = "localhost") {
        return answerTo(fmt::format("GET {} HTTP/1.1\r\nHost: {}\r\n\r\n", target, host));
    }

    /// A value that is always new, and large enough to fill the system's buffers at once.
    void addLargeReading() {
        parameters.add("/large",
                       Parameter::text([this] { return std::to_string(++reads) + std::string(200'000, 'x'); }));
    }

    Scratch folder;
    Show show{band(), Pace::offline};
    ParameterTable parameters = parametersOf(show);
    std::optional<WebRemote> remote;
    std::list<PageClient> pages;
    bool isServiced = true;
    int reads = 0;
};

TEST_F(WebRemoteTest, ServesThePagesFilesAndNothingElse) {
    serve();
    const std::string page = get("/?from=qr", "localhost:81");
    EXPECT_THAT(page, StartsWith("HTTP/1.1 200"));
    EXPECT_TRUE(page.ends_with("\r\n\r\n" + std::string(asset("live/index.html"))));
    for (const char* field : {"Content-Type: text/html", "Cache-Control: no-store", "X-Content-Type-Options: nosniff",
                              "Referrer-Policy: no-referrer", "default-src 'none'; script-src 'self';",
                              "connect-src 'self' ws://localhost:81;", "frame-ancestors 'none'"})
        EXPECT_THAT(page, HasSubstr(field));
    for (const Asset& file : allAssets())
        if (file.path.starts_with("live/")) {
            EXPECT_TRUE(get(std::string(file.path.substr(4))).ends_with(file.bytes)) << file.path;
        }
    EXPECT_TRUE(answerTo("HEAD / HTTP/1.1\r\nHost: localhost\r\n\r\n").ends_with("\r\n\r\n"));
    for (const char* target : {"/../roles.json", "/roles.json", "/%2e%2e/roles.json", "/live/index.html", "/socket"})
        EXPECT_THAT(get(target), StartsWith("HTTP/1.1 404")) << target;
}

TEST_F(WebRemoteTest, RefusesRequestsThatAreMalformedOrTooLarge) {
    serve();
    const std::string start = "GET / HTTP/1.1\r\nHost: localhost\r\n";
    for (const std::string& request :
         {std::string("\x16\x03\x01 hello\r\n\r\n"), std::string("GET / HTTP/1.0\r\n\r\n"),
          std::string("GET / HTTP/1.1\r\nHost: localhost:1; script-src *\r\n\r\n"),
          start + "Cookie: " + std::string(40'000, 'a'), start + "Content-Length: 3\r\n\r\nabc"})
        EXPECT_THAT(answerTo(request), StartsWith("HTTP/1.1 400")) << request.substr(0, 60);
    EXPECT_THAT(answerTo("POST / HTTP/1.1\r\nHost: localhost\r\n\r\n"), StartsWith("HTTP/1.1 405"));
}

TEST_F(WebRemoteTest, KeepsOutThePagesOfOtherSites) {
    const auto statusFor = [this](const std::string& host, const std::string& origin) {
        return answerTo(socketRequest(fmt::format("Host: {}\r\nOrigin: {}\r\n", host, origin))).substr(9, 3);
    };
    serve();
    EXPECT_THAT(answerTo(socketRequest("Host: 127.0.0.1\r\n")),
                HasSubstr("s3pPLMBiTxaQ9kYGzzhZRbK+xOo=")); // The RFC's.
    EXPECT_EQ(statusFor("[::1]:80", "http://[::1]:80"), "101");
    for (const char* origin : {"http://other.example", "null", "", "http://localhost:81", "http://localhost:8",
                               "http://localhost:80.other.example", "https://localhost:80"})
        EXPECT_EQ(statusFor("localhost:80", origin), "403") << origin;
    for (const std::string host : {"rebound.example", "localhost.example:80", "127.0.0.1.example"}) {
        EXPECT_EQ(statusFor(host, "http://" + host), "403") << host;
        EXPECT_THAT(get("/", host), StartsWith("HTTP/1.1 403"));
    }
    serve("0.0.0.0:0");
    EXPECT_EQ(statusFor("mixer.example", "http://mixer.example"), "101");
    EXPECT_EQ(statusFor("mixer.example", "http://other.example"), "403");
}

TEST_F(WebRemoteTest, NeedsAKeyBeyondLoopback) {
    serve();
    EXPECT_EQ(remote->links()[0].url, fmt::format("http://127.0.0.1:{}/", remote->port()));
    EXPECT_EQ(open("").hello["monitor"], 0);
    EXPECT_EQ(open("wrong").closeCode, 4401U);

    serve("0.0.0.0:0");
    EXPECT_THAT(remote->links()[0].url, testing::MatchesRegex("http://[1-9][0-9.]+:[0-9]+/#[0-9a-f]{32}"));
    for (const std::string& key :
         {std::string(), keyOf(0).substr(0, 31), keyOf(0) + "0", keyOf(0).substr(0, 31) + "x"}) {
        const PageClient& page = open(key);
        EXPECT_EQ(page.closeCode, 4401U) << key;
        EXPECT_TRUE(page.all.empty());
    }
    for (const char* first : {"{}", "[", R"({"key":0})", R"({"set":"/poise/freeze","value":1})"})
        EXPECT_EQ(openSaying(first).closeCode, 4401U) << first;
    EXPECT_FALSE(parameters.isOn("/poise/freeze"));
    EXPECT_EQ(open(keyOf(0)).hello["monitor"], 0);
    EXPECT_EQ(open(keyOf(10)).hello["monitor"], 10);
}

TEST_F(WebRemoteTest, GreetsTheEngineerWithTheWholeShow) {
    serve();
    remote->tell("before");
    PageClient& page = open();
    EXPECT_EQ(page.hello["settings"]["/poise/ch/1/pan"], nlohmann::json({-1, 1}));
    EXPECT_TRUE(page.hello["settings"].at("/poise/hold").is_null());
    EXPECT_FALSE(page.hello["settings"].contains("/poise/ch/1/peak"));
    EXPECT_THAT(page.hello["roles"],
                testing::AllOf(testing::Contains("kick"), testing::Not(testing::Contains("click"))));
    EXPECT_THAT(page.hello["templates"], testing::Contains("band"));
    EXPECT_EQ(page.hello["links"][1]["monitor"], "Wedge 1");
    EXPECT_EQ(page.hello["links"][1]["key"], keyOf(1));
    EXPECT_THAT(page.hello["links"][1]["qr"][0].get<std::string>(), StartsWith("11111110")); // The finder pattern.
    for (const auto& [address, parameter] : parameters.entries())
        EXPECT_EQ(page.values.contains(address), parameter.get != nullptr) << address;

    remote->tell("after \"<b>\"\n\xFF");
    ASSERT_TRUE(soon([&] { return page.warnings.size() == 2; }));
    EXPECT_EQ(page.warnings[0]["text"], "before");
    EXPECT_EQ(page.warnings[1]["id"], 2);
    EXPECT_EQ(page.warnings[1]["text"], "after \"<b>\"\n\uFFFD");

    for (int i = 0; i < 1000; ++i) remote->tell("again");
    const PageClient& later = open();
    ASSERT_EQ(later.warnings.size(), 50U);
    EXPECT_EQ(later.warnings.back()["id"], 1002);
}

TEST_F(WebRemoteTest, SendsEveryPageOnlyWhatHasChanged) {
    serve();
    PageClient& one = open();
    PageClient& other = open();
    EXPECT_EQ(remote->pages(), 2U);
    one.set("/poise/ch/2/pan", -0.25);
    ASSERT_TRUE(soon([&] { return other.values["/poise/ch/2/pan"] == -0.25; }));
    EXPECT_THAT(other.all, testing::Contains(nlohmann::json::parse(R"({"values":{"/poise/ch/2/pan":-0.25}})")));
    parameters.set("/poise/freeze", 1);
    EXPECT_TRUE(soon([&] { return one.values["/poise/freeze"] == 1 && other.values["/poise/freeze"] == 1; }));
    EXPECT_TRUE(soon([&] { return one.all.back() == nlohmann::json::object(); }));
}

TEST_F(WebRemoteTest, LetsAPerformerReachTheirOwnMixAndNothingElse) {
    parameters.add("/poise/connected", Parameter::toggle([] { return true; }));
    serve();
    remote->tell("for the engineer");
    PageClient& page = open(keyOf(1));
    const std::string own = "/poise/monitor/1/";
    const auto keysOf = [](const nlohmann::json& object) {
        std::vector<std::string> keys;
        for (const auto& item : object.items()) keys.push_back(item.key());
        return keys;
    };
    EXPECT_THAT(keysOf(page.hello), testing::ElementsAre("monitor", "settings"));
    const std::vector settings{own + "ch/1/target", own + "ch/2/target", own + "master"};
    EXPECT_EQ(keysOf(page.hello["settings"]), settings);

    const std::size_t revision = show.revision();
    std::size_t tried = 0;
    for (const auto& entry : parameters.entries()) {
        if (!entry.second.set || std::ranges::count(settings, entry.first) > 0) continue;
        page.set(entry.first, 1);
        ++tried;
        ASSERT_TRUE(soon([&] { return page.refusals.size() == tried; })) << entry.first;
        EXPECT_THAT(page.refusals.back()["error"].get<std::string>(), HasSubstr("only its own monitor mix"));
    }
    EXPECT_EQ(show.revision(), revision);

    remote->tell("for the engineer again");
    parameters.set("/poise/monitor/10/master", -3);
    page.set(own + "ch/2/target", 4);
    page.set(own + "master", -6);
    ASSERT_TRUE(soon([&] { return page.values[own + "master"] == -6; }));
    EXPECT_EQ(show.targetLu(1, 1), 4.0);
    EXPECT_THAT(keysOf(page.values),
                testing::Each(testing::AnyOf(StartsWith(own), "/poise/connected",
                                             testing::MatchesRegex("/poise/ch/[12]/(name|group|mute)"))));
    EXPECT_EQ(page.values["/poise/ch/2/name"], "Bass");
    EXPECT_EQ(page.values["/poise/connected"], 1);
    EXPECT_TRUE(page.warnings.empty());
}

TEST_F(WebRemoteTest, RefusesWhatWillNotDoAndCarriesOn) {
    parameters.add("/throws", Parameter::button([] { throw std::logic_error("a defect"); }));
    parameters.add("/nan", Parameter::level([] { return std::nan(""); }));
    serve();
    PageClient& page = open();
    EXPECT_TRUE(page.values.at("/nan").is_null());
    const std::string pan = R"({"set":"/poise/ch/1/pan","value":)";
    const std::vector<std::pair<std::string, std::string>> cases{
        {pan + "2}", "from -1 to 1"},
        {pan + "1e300}", "ordinary size"},
        {pan + "null}", "ordinary size"},
        {pan + "1e999}", "expected a JSON object"},
        {pan + "NaN}", "expected a JSON object"},
        {pan + R"("\ud800"})", "expected a JSON object"},
        {pan + std::string(900, '[') + std::string(900, ']') + "}", "expected a JSON object"},
        {"", "expected a JSON object"},
        {R"({"set":1})", "expected an address"},
        {R"({"set":"/none","value":1})", "no such address"},
        {R"({"set":"/poise/ch/1/peak","value":1})", "only be read"},
        {R"({"set":"/throws","value":1})", "a defect"}};
    for (const auto& [message, cause] : cases) {
        page.refusals.clear();
        page.send(message);
        ASSERT_TRUE(soon([&] { return !page.refusals.empty(); })) << message;
        EXPECT_THAT(page.refusals[0]["error"].get<std::string>(), HasSubstr(cause)) << message;
    }
    EXPECT_EQ(page.refusals[0]["address"], "/throws");
    EXPECT_EQ(parameters.number("/poise/ch/1/pan"), 0.0);
    EXPECT_EQ(std::ranges::count_if(page.all, [](const auto& one) { return one.contains("values"); }), 1);
}

TEST_F(WebRemoteTest, ClosesAPageThatBreaksTheProtocol) {
    serve();
    PageClient& notUtf8 = open();
    PageClient& tooLong = open();
    PageClient& pinging = open();
    notUtf8.send("\"\xFF\"");
    tooLong.send("{}" + std::string(2047, ' '));
    EXPECT_TRUE(soon([&] { return notUtf8.closeCode == 1007 && tooLong.closeCode == 1009; }));
    std::string pings;
    for (int i = 0; i < 200; ++i) pings += clientFrame("", Opcode::ping);
    pinging.peer.write(pings);
    EXPECT_TRUE(soon([&] { return pinging.isClosed; }));
}

TEST_F(WebRemoteTest, GivesEachLinkPlacesOfItsOwn) {
    serve();
    for (std::size_t i = 0; i < web::PageAdmission::placesForEachMonitor; ++i) EXPECT_EQ(open(keyOf(1)).closeCode, 0U);
    EXPECT_EQ(open(keyOf(1)).closeCode, 4503U);
    EXPECT_EQ(open(keyOf(2)).closeCode, 0U);
    for (std::size_t i = 0; i < web::PageAdmission::placesForWholeShow; ++i) EXPECT_EQ(open().closeCode, 0U);
    EXPECT_EQ(open().closeCode, 4503U);
    pages.pop_front();
    EXPECT_TRUE(soon([&] { return remote->pages() == 24; }));
    EXPECT_EQ(open(keyOf(1)).closeCode, 0U);
}

TEST_F(WebRemoteTest, IdleConnectionsCrowdOutOnlyTheirOwnComputers) {
    serve();
    PageClient& admitted = open();
    PageClient& slowToShowKey = pages.emplace_back(remote->port(), "");
    ASSERT_TRUE(soon([&] { return slowToShowKey.isUpgraded; }));
    std::list<LoopbackPeer> idle;
    for (std::size_t i = 0; i < 2 * web::PageServer::mostStrangers; ++i) idle.emplace_back(remote->port(), "127.0.0.2");
    EXPECT_EQ(open().hello["monitor"], 0); // It was accepted after all of them.
    EXPECT_FALSE(idle.front().read());
    EXPECT_TRUE(idle.back().read());
    slowToShowKey.send(R"({"key":""})");
    EXPECT_TRUE(soon([&] { return !slowToShowKey.hello.is_null(); }));
    EXPECT_FALSE(admitted.isClosed);
}

TEST_F(WebRemoteTest, AFloodDoesNotHoldUpAnotherPagesFreeze) {
    int obeyed = 0;
    parameters.add("/slow", Parameter::button([&] {
                       ++obeyed;
                       std::this_thread::sleep_for(5ms);
                   }));
    serve();
    PageClient& flooding = open();
    PageClient& other = open();
    std::string flood;
    for (int i = 0; i < 1000; ++i) flood += clientFrame(R"({"set":"/slow","value":1})");
    flooding.peer.write(flood);
    ASSERT_TRUE(soon([&] { return !flooding.refusals.empty(); }));
    EXPECT_THAT(flooding.refusals[0]["error"].get<std::string>(), HasSubstr("too many commands"));

    const int before = obeyed;
    remote->service(Clock::now());
    EXPECT_EQ(obeyed, before + 1);
    other.set("/poise/freeze", 1);
    ASSERT_TRUE(soon([&] { return parameters.isOn("/poise/freeze"); }));
    EXPECT_LT(obeyed, before + 256); // That many were waiting when it was sent.
}

TEST_F(WebRemoteTest, SkipsASlowPageAndThenBringsItUpToDate) {
    addLargeReading();
    serve();
    PageClient& slow = open();
    PageClient& quick = open();
    slow.listens = false;
    slow.all.clear();
    ASSERT_TRUE(soon([&] { return quick.all.size() > 5; }));
    parameters.set("/poise/freeze", 1);
    ASSERT_TRUE(soon([&] { return quick.all.size() > 15; }));
    parameters.set("/poise/bypass", 1);
    slow.listens = true;
    ASSERT_TRUE(soon([&] { return slow.values["/poise/bypass"] == 1; }));
    EXPECT_EQ(slow.values["/poise/freeze"], 1);
    EXPECT_LE(slow.all.size(), 4U);
}

TEST_F(WebRemoteTest, DropsThoseThatAreSilentOrDeafOrShowNoKey) {
    addLargeReading();
    serve();
    const PageClient& healthy = open(keyOf(1));
    PageClient& silent = open(keyOf(1));
    PageClient& deaf = open();
    const PageClient& keyless = pages.emplace_back(remote->port(), "");
    LoopbackPeer halfAsked(remote->port());
    halfAsked.write("GET / HT");
    silent.speaks = false;
    deaf.listens = false;
    ASSERT_TRUE(soon([&] { return remote->pages() == 1 && silent.isClosed; }));
    silent.set("/poise/monitor/1/master", -9);
    EXPECT_TRUE(soon([&] { return keyless.isClosed && !halfAsked.read(); }));
    EXPECT_FALSE(healthy.isClosed);
    EXPECT_EQ(parameters.number("/poise/monitor/1/master"), 0.0);
}

TEST_F(WebRemoteTest, LooksCutOffWhileTheControlThreadHangs) {
    serve();
    const PageClient& page = open();
    isServiced = false;
    const std::size_t before = page.all.size();
    const auto end = Clock::now() + 1100ms;
    ASSERT_TRUE(soon([&] { return Clock::now() > end; }));
    EXPECT_LE(page.all.size(), before + 1); // One may have been on its way.
}

TEST_F(WebRemoteTest, ObeysWhatAPageSentJustBeforeItClosed) {
    serve();
    isServiced = false;
    PageClient& page = pages.emplace_back(remote->port(), R"({"key":""})");
    ASSERT_TRUE(soon([&] { return page.isUpgraded; }));
    page.set("/poise/freeze", 1);
    page.peer.write(clientFrame("\x03\xE8", Opcode::close));
    ASSERT_TRUE(soon([&] { return page.isClosed; }));
    remote->service(Clock::now());
    EXPECT_TRUE(parameters.isOn("/poise/freeze"));
}

TEST_F(WebRemoteTest, ReadsTheTableOnceForAllPagesAndNotAtAllForNone) {
    parameters.add("/counted", {[this] { return ++reads; }});
    serve();
    remote->service(Clock::now());
    EXPECT_EQ(reads, 0);
    for (int i = 0; i < 3; ++i) open();
    reads = 0;
    remote->service(Clock::now() + 1s);
    EXPECT_EQ(reads, 1);
}

TEST_F(WebRemoteTest, ComesBackOnItsPortWithTheSameLinks) {
    serve("0.0.0.0:0");
    const std::string where = fmt::format("0.0.0.0:{}", remote->port());
    const std::string key = keyOf(0);
    const PageClient& page = open(key);
    EXPECT_THAT(errorOf([&] { WebRemote({where}, parameters); }), HasSubstr(std::strerror(EADDRINUSE)));
    serve(where);
    EXPECT_TRUE(soon([&] { return page.isClosed; }));
    EXPECT_EQ(open(key).hello["monitor"], 0);

    writeBytes(folder / "state/secret.json", "damaged");
    serve(where);
    EXPECT_THAT(remote->takeNews(), testing::Contains(HasSubstr("secret.json")));
    EXPECT_TRUE(remote->takeNews().empty());
    EXPECT_EQ(open(key).closeCode, 4401U);
    EXPECT_EQ(open(keyOf(0)).hello["monitor"], 0);
}

TEST_F(WebRemoteTest, NeedsAPort) {
    for (const char* where : {"", "127.0.0.1", "127.0.0.1:", "65536", ":80"})
        EXPECT_THROW(serve(where), UsageError) << where;
}

} // namespace
} // namespace poise::test
