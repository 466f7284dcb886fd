#pragma once

#include "app/web/show/page_admission.h"

namespace poise::web {

/// HTTP and WebSockets, on a thread of their own. It knows nothing of the show.
class PageServer {
public:
    /// Of the connections that have shown no key. One more closes the oldest of the computer that has most.
    static constexpr std::size_t mostStrangers = 128;

    /// `host` is a number, as in a link. Throws an `InputError` if it cannot listen there.
    PageServer(const std::string& host, int port, PageAdmission& admission);
    ~PageServer();

    int port() const noexcept;

    /// For links. If the server listens on every network, it follows the computer's address, and is empty while the
    /// computer has none.
    std::optional<std::string> reachableHost() const;

    /// Has the network's thread send what is in the mailboxes.
    void flush();

    /// The first thing that has gone wrong on that thread since the last call. The thread carries on.
    std::optional<std::string> takeFailure();

private:
    class Network;
    std::unique_ptr<Network> network_;
};

} // namespace poise::web
