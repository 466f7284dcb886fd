#pragma once

#include "engine/session/session.h"

#include <algorithm>

namespace poise {

/// The lowest outputs that neither the main mix nor a monitor uses, for a stream whose sockets nobody has chosen.
inline Sockets freeOutputsOf(const Session& session, std::size_t count) {
    Sockets taken = session.mainMix.outputs;
    for (const OutputMix& monitor : session.monitors) std::ranges::copy(monitor.outputs, std::back_inserter(taken));
    Sockets outputs;
    for (std::size_t output = 1; outputs.size() < count; ++output)
        if (std::ranges::count(taken, output) == 0) outputs.push_back(output);
    return outputs;
}

} // namespace poise
