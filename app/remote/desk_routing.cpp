#include "app/remote/desk_routing.h"

#include <fmt/format.h>

// The X32's numbers are those of Patrick-Gilles Maillot's emulator and protocol notes.
namespace poise {
namespace {

/// As the X32's user routing counts them. Sockets and card inputs run from 1 to 160, in the order of the first 20
/// blocks of eight.
using X32Signal = std::optional<int>;
constexpr int socketBlocks = 20;
constexpr int firstAuxInput = 161, firstMainOutput = 169, firstP16Output = 185, firstAuxOutput = 201, monitorLeft = 207;
constexpr int noSignal = 0;

/// The block of eight that has been chosen for the eight places among which this one lies.
std::optional<int> x32Block(DeskSettings& settings, std::string_view page, int place) {
    const int first = (place - 1) / 8 * 8 + 1;
    return settings.choice(fmt::format("/config/routing/{}/{}-{}", page, first, first + 7));
}

X32Signal userSignal(DeskSettings& settings, std::string_view direction, int place) {
    return settings.choice(fmt::format("/config/userrout/{}/{:02}", direction, place));
}

X32Signal signalOfChannel(DeskSettings& settings, std::size_t channel) {
    constexpr int lastInput = 32;
    constexpr int lastAux = 38;
    constexpr int lastUserBlock = 23;
    const bool playsBack = settings.choice("/config/routing/routswitch") == 1; // Older firmware has no such switch.
    const std::string_view page = playsBack ? "PLAY" : "IN";
    const auto source = settings.choice(deskAddress(channel, "config/source"));
    if (!source) return std::nullopt;
    if (*source == 0 || *source > lastAux) return noSignal;
    if (*source > lastInput) {
        if (settings.choice(fmt::format("/config/routing/{}/AUX", page)) != 0) return std::nullopt;
        return firstAuxInput + *source - lastInput - 1;
    }

    const auto block = x32Block(settings, page, *source);
    const int within = (*source - 1) % 8;
    if (!block || *block > lastUserBlock) return std::nullopt;
    if (*block < socketBlocks) return 8 * *block + within + 1;
    return userSignal(settings, "in", 8 * (*block - socketBlocks) + within + 1);
}

X32Signal signalOfCard(DeskSettings& settings, int input) {
    constexpr int auxInputBlock = 25;
    constexpr int firstUserOutBlock = 26;
    constexpr int firstUserInBlock = 32;
    constexpr int lastBlock = 35;
    const auto block = x32Block(settings, "CARD", input);
    const int within = (input - 1) % 8;
    if (!block || *block > lastBlock) return std::nullopt;
    if (*block < socketBlocks) return 8 * *block + within + 1;
    if (*block < auxInputBlock) return firstMainOutput + 8 * (*block - socketBlocks) + within;
    if (*block == auxInputBlock) return firstAuxInput + within;
    if (*block < firstUserInBlock) return userSignal(settings, "out", 8 * (*block - firstUserOutBlock) + within + 1);
    return userSignal(settings, "in", 8 * (*block - firstUserInBlock) + within + 1);
}

std::string x32OutputAddress(int signal) {
    if (signal < firstP16Output) return fmt::format("/outputs/main/{:02}", signal - firstMainOutput + 1);
    if (signal < firstAuxOutput) return fmt::format("/outputs/p16/{:02}", signal - firstP16Output + 1);
    return fmt::format("/outputs/aux/{:02}", signal - firstAuxOutput + 1);
}

/// Of an output that has a source and a tap.
UsbFeed feedOfOutput(DeskSettings& settings, const std::string& output, int wantedSource, int tapAfterFader) {
    const auto source = settings.choice(output + "/src");
    const auto tap = settings.choice(output + "/pos");
    if (source && *source != wantedSource) return UsbFeed::other;
    if (!source || !tap) return UsbFeed::unknown;
    return *tap == tapAfterFader ? UsbFeed::afterFader : UsbFeed::channel;
}

UsbFeed x32Feed(DeskSettings& settings, std::size_t channel) {
    constexpr int beforeDirectOuts = 25;
    constexpr int tapAfterFader = 8;
    const int number = static_cast<int>(channel);
    const X32Signal carried = signalOfCard(settings, number);
    if (!carried) return UsbFeed::unknown;
    if (*carried >= firstMainOutput && *carried < monitorLeft)
        return feedOfOutput(settings, x32OutputAddress(*carried), beforeDirectOuts + number, tapAfterFader);
    const X32Signal wanted = signalOfChannel(settings, channel);
    if (!wanted) return UsbFeed::unknown;
    return *carried == *wanted && *wanted != noSignal ? UsbFeed::channel : UsbFeed::other;
}

UsbFeed xAirFeed(DeskSettings& settings, std::size_t channel) {
    constexpr int lastAnalogueTap = 1;
    constexpr int tapAfterFader = 10;
    const int index = static_cast<int>(channel) - 1;
    const std::string output = fmt::format("/routing/usb/{:02}", channel);
    const UsbFeed feed = feedOfOutput(settings, output, index, tapAfterFader);
    if (feed != UsbFeed::channel || settings.choice(output + "/pos") > lastAnalogueTap) return feed;

    // An analogue tap lies before the channel chooses its source.
    const auto socket = settings.choice(deskAddress(channel, "config/insrc"));
    if (settings.choice(deskAddress(channel, "preamp/rtnsw")) == 1) return UsbFeed::other;
    return socket == index ? UsbFeed::channel : UsbFeed::unknown;
}

} // namespace

UsbFeed usbFeedOf(DeskSettings& settings, std::size_t channel) {
    return settings.kind() == DeskKind::x32 ? x32Feed(settings, channel) : xAirFeed(settings, channel);
}

} // namespace poise
