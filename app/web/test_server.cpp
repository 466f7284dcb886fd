#include "app/web/test_server.h"

#include "app/web/bounded_server.h"
#include "engine/export/report/html.h"
#include "engine/listening/running/running_test.h"
#include "engine/support/assets.h"

#include <fmt/format.h>

namespace poise::web {
namespace {

using listening::Refusal;
using listening::RunningTest;

Response jsonResponse(const Json& value, int status = 200) {
    return {status, "application/json", value.dump(-1, ' ', false, Json::error_handler_t::replace)};
}

/// By path. The pages are compiled in, so no address can lead to a file.
std::map<std::string, Response> fixedResponses(const Json& briefing) {
    const std::map<std::filesystem::path, const char*> types{
        {".html", "text/html; charset=utf-8"}, {".css", "text/css"}, {".js", "text/javascript"}};
    std::map<std::string, Response> responses;
    constexpr std::string_view folder = "listen/";
    for (const Asset& page : allAssets()) {
        const std::filesystem::path name = page.path.starts_with(folder) ? page.path.substr(folder.size()) : "";
        if (const auto type = types.find(name.extension()); type != types.end())
            responses[name == "index.html" ? "/" : "/" + name.string()] = {200, type->second, std::string(page.bytes)};
    }
    responses["/"].body = fmt::format(
        fmt::runtime(responses["/"].body), fmt::arg("language", html::escaped(briefing["language"].get<std::string>())),
        fmt::arg("title", html::escaped(briefing["title"].get<std::string>())),
        fmt::arg("no_script", html::escaped(briefing["texts"]["no_script"].get<std::string>())));
    responses["/test"] = jsonResponse(briefing);
    return responses;
}

bool isMadeOf(std::string_view characters, std::size_t fewest, std::size_t most, std::string_view word) {
    return word.size() >= fewest && word.size() <= most && word.find_first_not_of(characters) == std::string_view::npos;
}

/// The addresses are /secrets, /listeners/SECRET, and under that /answers and /sounds/PLACE.
Response respondToListener(const Request& request, RunningTest& running) {
    const bool posts = request.method == HttpMethod::post;
    // A page from another site cannot send this type without asking first.
    if (posts && !request.contentType.starts_with("application/json"))
        throw Refusal(Refusal::Cause::malformed, "expected application/json");

    if (posts && request.path == "/secrets") return jsonResponse(running.secretFor(request.body));
    const auto parts = splitAt("/", request.path);
    if (parts.size() >= 3 && parts[1] == "listeners" && isMadeOf("0123456789abcdef", 32, 32, parts[2])) {
        const std::string& secret = parts[2];
        if (parts.size() == 3) return jsonResponse(posts ? running.join(secret, request.body) : running.view(secret));
        if (posts && parts.size() == 4 && parts[3] == "answers")
            return jsonResponse(running.answer(secret, request.body));
        if (!posts && parts.size() == 5 && parts[3] == "sounds" && isMadeOf("0123456789", 1, 6, parts[4]))
            return {.contentType = "audio/wav",
                    .file = std::make_shared<File>(running.stimulusFile(secret, std::stoul(parts[4])))};
    }
    throw Refusal(Refusal::Cause::unknown, "there is no such page");
}

} // namespace

void serveTest(const ServerSetup& setup) {
    RunningTest running(setup.folder, setup.tell);
    const auto fixed = fixedResponses(running.briefing());
    const auto respond = [&](const Request& request) {
        try {
            const auto found = fixed.find(request.path);
            const bool isFixed = found != fixed.end() && request.method != HttpMethod::post;
            return isFixed ? found->second : respondToListener(request, running);
        } catch (const Refusal& refusal) {
            constexpr std::array statuses{400, 404, 403};
            return jsonResponse({{"error", refusal.what()}}, statuses.at(static_cast<std::size_t>(refusal.cause)));
        } catch (const std::exception& error) {
            setup.tell(error.what()); // It may name a condition, so it is not for the listener.
            return jsonResponse({{"error", "the server cannot use its disk"}}, 500);
        }
    };
    const auto announce = [&setup](int port) {
        const bool version6 = setup.host.find(':') != std::string::npos;
        setup.onReady(fmt::format("http://{}:{}/", version6 ? "[" + setup.host + "]" : setup.host, port));
    };
    serveHttp({.host = setup.host,
               .port = setup.port,
               .fields =
                   "Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nReferrer-Policy: no-referrer\r\n"
                   "Content-Security-Policy: default-src 'self'; img-src data:\r\n",
               .onListening = announce,
               .respond = respond});
}

} // namespace poise::web
