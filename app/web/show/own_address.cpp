#include "app/web/show/own_address.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>

#include <algorithm>
#include <array>
#include <memory>
#include <tuple>

namespace poise::web {
namespace {

using Ipv4 = std::array<unsigned char, 4>;

std::optional<Ipv4> ipv4In(const std::string& host) {
    Ipv4 bytes{};
    return ::inet_pton(AF_INET, host.c_str(), bytes.data()) == 1 ? std::optional(bytes) : std::nullopt;
}

/// Of containers, virtual machines and tunnels.
bool isVirtualAdapter(const std::string& name) {
    constexpr std::array prefixes{"br-", "cni",  "docker", "lxc",  "lxd",   "podman", "tailscale", "tap",
                                  "tun", "utun", "vbox",   "veth", "virbr", "vmnet",  "wg",        "zt"};
    return std::ranges::any_of(prefixes, [&name](const char* prefix) { return name.starts_with(prefix); });
}

/// From the best to the worst.
enum class Reach { privateIpv4, otherIpv4, ipv6, selfAssigned, none };

Reach reachOf(const std::string& host, IpVersions versions) {
    if (isLoopbackHost(host)) return Reach::none;
    const auto ipv4 = ipv4In(host);
    // Browsers cannot open a link-local IPv6 address.
    if (!ipv4) return versions == IpVersions::onlyFour || host.starts_with("[fe80:") ? Reach::none : Reach::ipv6;
    const int first = (*ipv4)[0];
    const int second = (*ipv4)[1];
    if (first == 169 && second == 254) return Reach::selfAssigned; // As on a Dante network.
    const bool isPrivate = first == 10 || (first == 172 && second / 16 == 1) || (first == 192 && second == 168);
    return isPrivate ? Reach::privateIpv4 : Reach::otherIpv4; // RFC 1918.
}

} // namespace

std::vector<OwnAddress> ownAddresses() {
    ifaddrs* first = nullptr;
    if (::getifaddrs(&first) != 0) return {};
    const std::unique_ptr<ifaddrs, decltype(&::freeifaddrs)> owner(first, ::freeifaddrs);
    std::vector<OwnAddress> all;
    for (const ifaddrs* one = first; one; one = one->ifa_next) {
        if (!one->ifa_addr || (one->ifa_flags & IFF_RUNNING) == 0) continue;
        const bool isSix = one->ifa_addr->sa_family == AF_INET6;
        if (!isSix && one->ifa_addr->sa_family != AF_INET) continue;
        const socklen_t size = isSix ? sizeof(sockaddr_in6) : sizeof(sockaddr_in);
        std::array<char, NI_MAXHOST> host{};
        if (::getnameinfo(one->ifa_addr, size, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST) == 0)
            all.push_back({one->ifa_name, isSix ? "[" + std::string(host.data()) + "]" : host.data()});
    }
    return all;
}

std::optional<std::string> hostForPhones(std::span<const OwnAddress> addresses, IpVersions versions) {
    // A computer with both often has its cable to the desk, and its Wi-Fi where the phones are.
    const auto rank = [versions](const OwnAddress& one) {
        const Reach reach = reachOf(one.host, versions);
        return std::tuple(reach == Reach::none, isVirtualAdapter(one.adapter), reach, !one.adapter.starts_with("wl"));
    };
    const auto best = std::ranges::min_element(addresses, {}, rank);
    if (best == addresses.end() || reachOf(best->host, versions) == Reach::none) return std::nullopt;
    return best->host;
}

bool isLoopbackHost(const std::string& host) {
    const auto ipv4 = ipv4In(host);
    return ipv4 ? ipv4->front() == 127 : host == "localhost" || host == "[::1]";
}

} // namespace poise::web
