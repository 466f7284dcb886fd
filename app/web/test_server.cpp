#include "app/web/test_server.h"

#include "app/web/bounded_server.h"
#include "engine/listening/manifest.h"
#include "engine/listening/running/running_test.h"
#include "engine/support/assets.h"

#include <fmt/format.h>

namespace poise::web {
namespace {

using httplib::Request;
using httplib::Response;
using listening::Refusal;
using listening::RunningTest;

void sendJson(const Json& value, Response& response) {
    response.set_content(value.dump(-1, ' ', false, Json::error_handler_t::replace), "application/json");
}

void sendAudio(const std::filesystem::path& path, Response& response) {
    const auto file = std::make_shared<File>(path);
    response.set_content_provider(file->size(), "audio/wav",
                                  [file](std::size_t offset, std::size_t, httplib::DataSink& sink) {
                                      try {
                                          const std::string bytes = file->textAt(offset, 1U << 16U);
                                          return !bytes.empty() && sink.write(bytes.data(), bytes.size());
                                      } catch (const InputError&) {
                                          return false; // It is too late for a status.
                                      }
                                  });
}

/// The pages are compiled in, so no address can lead to a file.
void addPages(httplib::Server& server) {
    static const std::map<std::filesystem::path, const char*> types{
        {".html", "text/html; charset=utf-8"}, {".css", "text/css"}, {".js", "text/javascript"}};
    constexpr std::string_view folder = "listen/";
    for (const Asset& page : allAssets()) {
        if (!page.path.starts_with(folder)) continue;
        const std::filesystem::path name = page.path.substr(folder.size());
        const char* type = types.at(name.extension());
        server.Get(name == "index.html" ? "/" : "/" + name.string(), [&page, type](const Request&, Response& response) {
            response.set_content(page.bytes.data(), page.bytes.size(), type);
        });
    }
}

void addTest(httplib::Server& server, RunningTest& panel) {
    const listening::Test& test = panel.test();
    const Json brief{{"id", identityOf(test)},
                     {"title", test.title},
                     {"question", test.question},
                     {"method", listening::methods.nameOf(test.method)}};
    server.Get("/test", [brief](const Request&, Response& response) { sendJson(brief, response); });

    const std::string listener = "/listeners/([0-9a-f]{32})";
    server.Get(listener, [&panel](const Request& request, Response& response) {
        sendJson(panel.view(request.matches[1]), response);
    });
    server.Get(listener + "/sounds/([0-9]{1,6})", [&panel](const Request& request, Response& response) {
        sendAudio(panel.stimulusFile(request.matches[1], std::stoul(request.matches[2])), response);
    });
    const auto post = [&](const std::string& address,
                          Json (RunningTest::*act)(const std::string&, const std::string&)) {
        server.Post(address, [&panel, act](const Request& request, Response& response) {
            // A page from another site cannot send this type without asking first.
            if (!request.get_header_value("Content-Type").starts_with("application/json"))
                throw Refusal(Refusal::Cause::malformed, "expected application/json");
            sendJson((panel.*act)(request.matches[1], request.body), response);
        });
    };
    post(listener, &RunningTest::join);
    post(listener + "/answers", &RunningTest::answer);
}

void sendFailure(const std::exception_ptr& failure, Response& response, const ServerSetup& setup) {
    try {
        std::rethrow_exception(failure);
    } catch (const Refusal& refusal) {
        constexpr std::array statuses{400, 404, 403};
        response.status = statuses.at(static_cast<std::size_t>(refusal.cause));
        sendJson({{"error", refusal.what()}}, response);
    } catch (const std::exception& error) {
        setup.tell(error.what()); // It may name a condition, so it is not for the listener.
        response.status = 500;
        sendJson({{"error", "the server cannot use its disk"}}, response);
    }
}

} // namespace

void serveTest(const ServerSetup& setup) {
    RunningTest panel(setup.folder, setup.tell);
    BoundedServer bounded;
    httplib::Server& server = bounded.routes();
    server.set_default_headers({{"Cache-Control", "no-store"},
                                {"X-Content-Type-Options", "nosniff"},
                                {"Referrer-Policy", "no-referrer"},
                                {"Content-Security-Policy", "default-src 'self'; img-src data:"}});
    server.set_exception_handler([&setup](const Request&, Response& response, const std::exception_ptr& failure) {
        sendFailure(failure, response, setup);
    });
    addPages(server);
    addTest(server, panel);

    const int port = bounded.bindTo(setup.host, setup.port);
    const bool version6 = setup.host.find(':') != std::string::npos;
    setup.onReady(fmt::format("http://{}:{}/", version6 ? "[" + setup.host + "]" : setup.host, port));
    bounded.serve();
}

} // namespace poise::web
