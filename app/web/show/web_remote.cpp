#include "app/web/show/web_remote.h"

#include "app/remote/osc_socket.h"
#include "app/web/show/connected_pages.h"
#include "app/web/show/own_address.h"
#include "app/web/show/page_rights.h"
#include "app/web/show/page_server.h"

#include <fmt/format.h>

namespace poise {
namespace {

constexpr int noDefaultPort = -1;

std::string numericHostOf(const Endpoint& endpoint) {
    const std::string text = endpoint.text();
    return text.substr(0, text.rfind(':'));
}

web::Exposure exposureOf(const Endpoint& endpoint) {
    return web::isLoopbackHost(numericHostOf(endpoint)) ? web::Exposure::loopback : web::Exposure::network;
}

std::vector<std::string> monitorNamesIn(const ParameterTable& parameters) {
    std::vector<std::string> names;
    const auto next = [&names] { return fmt::format("/poise/monitor/{}/name", names.size() + 1); };
    while (parameters.entries().contains(next())) {
        const std::string name = parameters.text(next());
        names.push_back(name.empty() ? fmt::format("Monitor {}", names.size() + 1)
                                     : name); // No name is the whole show.
    }
    return names;
}

} // namespace

class WebRemote::State {
public:
    State(const Endpoint& where, const std::filesystem::path& secretFile, const ParameterTable& parameters)
        : monitorNames_(monitorNamesIn(parameters)), pages_(parameters, monitorNames_.size()),
          admission_({web::secretKeptIn(secretFile, news_), monitorNames_}, exposureOf(where)),
          server_(numericHostOf(where), where.port(), admission_) {
        const auto host = server_.reachableHost();
        if (!host) news_.emplace_back("this computer is on no network, so no phone can reach it yet");
        makeLinks(host.value_or("127.0.0.1"));
    }

    void service(Time now) {
        if (const auto host = server_.reachableHost(); host && *host != host_) {
            makeLinks(*host);
            news_.push_back(fmt::format("phones now reach this computer at {}:{}", host_, server_.port()));
        }
        if (now >= nextFailureNews_) tellOfFailure(now);
        for (auto& mailbox : admission_.takeNewcomers()) pages_.add(std::move(mailbox));
        if (pages_.service(now)) server_.flush();
    }

private:
    void makeLinks(const std::string& host) {
        host_ = host;
        links_.clear();
        for (std::size_t monitor = 0; monitor <= monitorNames_.size(); ++monitor) {
            const std::string key = admission_.keyInLinkOf(monitor);
            links_.push_back({monitor == web::wholeShow ? "" : monitorNames_[monitor - 1],
                              fmt::format("http://{}:{}/{}{}", host, server_.port(), key.empty() ? "" : "#", key)});
        }
        pages_.setLinks(links_);
    }

    void tellOfFailure(Time now) {
        const auto failure = server_.takeFailure();
        if (!failure) return;
        news_.push_back(fmt::format("the web server had an error ({}), and a phone may have to reconnect", *failure));
        nextFailureNews_ = now + std::chrono::minutes(1);
    }

    friend class WebRemote;

    std::vector<std::string> monitorNames_;
    std::vector<std::string> news_;
    std::vector<WebLink> links_;
    web::ConnectedPages pages_;
    web::PageAdmission admission_;
    web::PageServer server_;
    std::string host_;
    Time nextFailureNews_{};
};

WebRemote::WebRemote(const WebRequest& request, const ParameterTable& parameters)
    : state_(std::make_unique<State>(Endpoint(request.where, noDefaultPort), request.secretFile, parameters)) {}

WebRemote::~WebRemote() = default;

const std::vector<WebLink>& WebRemote::links() const noexcept {
    return state_->links_;
}

int WebRemote::port() const noexcept {
    return state_->server_.port();
}

std::size_t WebRemote::pages() const noexcept {
    return state_->pages_.count();
}

void WebRemote::tell(const std::string& message) {
    state_->pages_.tell(message);
}

std::vector<std::string> WebRemote::takeNews() {
    return std::exchange(state_->news_, {});
}

void WebRemote::service(Time now) {
    state_->service(now);
}

} // namespace poise
