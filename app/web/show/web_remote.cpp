#include "app/web/show/web_remote.h"

namespace poise {

struct WebRemote::State {
    std::vector<WebLink> links;
};

WebRemote::WebRemote(const WebRequest& request, const ParameterTable&)
    : state_(std::make_unique<State>(State{{{"", "http://" + request.where + "/"}}})) {}
WebRemote::~WebRemote() = default;
const std::vector<WebLink>& WebRemote::links() const noexcept {
    return state_->links;
}
std::size_t WebRemote::pages() const noexcept {
    return 0;
}
void WebRemote::tell(const std::string&) {}
void WebRemote::service(Time) {}

} // namespace poise
