#include "app/web/show/page_rights.h"

#include <fmt/format.h>

namespace poise::web {
namespace {

std::string prefixOfMonitor(std::size_t monitor) {
    return fmt::format("/poise/monitor/{}/", monitor);
}

/// Whether it is `prefix`, "ch/", a number, "/" and `name`.
bool isOfAChannel(std::string_view address, const std::string& prefix, const std::string& name) {
    const std::string start = prefix + "ch/";
    if (!address.starts_with(start)) return false;
    const std::size_t end = address.find_first_not_of("0123456789", start.size());
    return end != std::string_view::npos && address.substr(end) == "/" + name;
}

} // namespace

bool maySee(std::size_t monitor, std::string_view address) {
    return monitor == wholeShow || address.starts_with(prefixOfMonitor(monitor)) || address == "/poise/connected" ||
           isOfAChannel(address, "/poise/", "name") || isOfAChannel(address, "/poise/", "group") ||
           isOfAChannel(address, "/poise/", "mute");
}

bool maySet(std::size_t monitor, std::string_view address) {
    if (monitor == wholeShow) return true;
    const std::string own = prefixOfMonitor(monitor);
    return address == own + "master" || isOfAChannel(address, own, "target");
}

} // namespace poise::web
