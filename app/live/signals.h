#pragma once

/// The signals of `poise live`.
namespace poise::cli {

enum class StopRequest {
    none,
    byUser,  ///< Ctrl-C, or the key that quits.
    bySystem ///< SIGTERM, as a shutdown or the restart of a service sends it.
};

/// From now on a request to stop is only noted, and a terminal that closes stops nothing.
void noteStopRequests();

StopRequest stopRequest() noexcept;
void requestStop() noexcept;

/// Once all is saved, another request may end the program at once, as it must if its last words find no reader.
void obeyStopRequests();

} // namespace poise::cli
