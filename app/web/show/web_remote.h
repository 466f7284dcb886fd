#pragma once

#include "app/control/parameter_table.h"

#include <chrono>
#include <filesystem>
#include <memory>
#include <vector>

namespace poise {

struct WebRequest {
    std::string where; ///< "[HOST:]PORT". With no host it is loopback.

    /// Where the secret is kept, so that the links still work after a restart. Empty for a new secret.
    std::filesystem::path secretFile{};
};

struct WebLink {
    std::string monitor; ///< The name of the performer's monitor mix. Empty for the page of the whole show.
    std::string url;
};

/// The server of the page for phones and tablets. A thread of its own moves the bytes.
class WebRemote {
public:
    using Time = std::chrono::steady_clock::time_point;

    /// The table must be complete, and outlive it. Throws a `UsageError` or an `InputError` if it cannot listen there.
    WebRemote(const WebRequest& request, const ParameterTable& parameters);
    ~WebRemote();

    /// That of the whole show comes first. `service` changes them if the computer gets another address.
    const std::vector<WebLink>& links() const noexcept;

    /// The one that it listens on, which the system chooses if 0 was asked for.
    int port() const noexcept;

    /// The pages that are connected.
    std::size_t pages() const noexcept;

    /// A warning for the pages of the whole show.
    void tell(const std::string& message);

    /// Warnings that have not been taken yet, such as that the secret cannot be kept.
    std::vector<std::string> takeNews();

    /// Acts on the pages' commands, and sends them what has changed. Call it about every 10 ms. It never waits.
    void service(Time now);

private:
    class State;
    std::unique_ptr<State> state_;
};

} // namespace poise
