#include "app/cli/show_report.h"

namespace poise::cli {

std::string channelNote(Show& show, std::size_t channel) {
    const Channel& settings = show.session().tracks[channel].channel;
    const ChannelReading& reading = show.readings().channels[channel];
    if (settings.state != ChannelState::automatic) return std::string(channelStates.nameOf(settings.state));
    if (reading.ceilingDb) return "fed back";
    if (!reading.levelLufs) return "never heard";
    return settings.held ? "held" : "";
}

} // namespace poise::cli
