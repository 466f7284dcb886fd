#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace poise::web {

struct OwnAddress {
    std::string adapter; ///< Such as "wlan0".
    std::string host;    ///< As in a link: "192.168.1.5" or "[fd00::5]".
};

/// Those of the network adapters that are up. It sends no packet.
std::vector<OwnAddress> ownAddresses();

enum class IpVersions { onlyFour, fourAndSix };

/// The host that a phone is likeliest to reach. Empty if the computer is on no network.
std::optional<std::string> hostForPhones(std::span<const OwnAddress> addresses, IpVersions versions);

/// Whether a host, as in a link, can only mean this computer.
bool isLoopbackHost(const std::string& host);

} // namespace poise::web
