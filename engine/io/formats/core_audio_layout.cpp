#include "engine/io/formats/core_audio_layout.h"

#include "engine/io/formats/bytes.h"
#include "engine/io/speaker_names.h"
#include "engine/support/text.h"

#include <algorithm>

namespace poise {
namespace {

struct LayoutTag {
    std::size_t number;
    std::string_view speakers;
};

/// The numbers and orders are those of Apple's CoreAudioBaseTypes.h. Where a layout has one surround pair, that is
/// written as the back pair, as it is in WAV's 5.1.
constexpr auto layoutTags = std::to_array<LayoutTag>({
    {108, "L R Lrs Rrs"},
    {109, "L R Lrs Rrs C"},
    {110, "L R Lrs Rrs C Cs"},
    {112, "L R Lrs Rrs Ltf Rtf Ltr Rtr"},
    {113, "L R C"},
    {114, "C L R"},
    {115, "L R C Cs"},
    {116, "C L R Cs"},
    {117, "L R C Lrs Rrs"},
    {118, "L R Lrs Rrs C"},
    {119, "L C R Lrs Rrs"},
    {120, "C L R Lrs Rrs"},
    {121, "L R C LFE Lrs Rrs"},
    {122, "L R Lrs Rrs C LFE"},
    {123, "L C R Lrs Rrs LFE"},
    {124, "C L R Lrs Rrs LFE"},
    {125, "L R C LFE Ls Rs Cs"},
    {126, "L R C LFE Lrs Rrs Lc Rc"},
    {127, "C Lc Rc L R Lrs Rrs LFE"},
    {128, "L R C LFE Ls Rs Lrs Rrs"},
    {129, "L R Lrs Rrs C LFE Lc Rc"},
    {131, "L R Cs"},
    {132, "L R Lrs Rrs"},
    {133, "L R LFE"},
    {134, "L R LFE Cs"},
    {135, "L R LFE Lrs Rrs"},
    {136, "L R C LFE"},
    {137, "L R C LFE Cs"},
    {138, "L R Lrs Rrs LFE"},
    {139, "L R Ls Rs C Cs"},
    {140, "L R Ls Rs C Lrs Rrs"},
    {141, "C L R Ls Rs Cs"},
    {142, "C L R Ls Rs Cs LFE"},
    {143, "C L R Ls Rs Lrs Rrs"},
    {144, "C L R Ls Rs Lrs Rrs Cs"},
    {148, "L R Lrs Rrs C Lc Rc"},
    {150, "L C R"},
    {151, "L C R Cs"},
    {152, "L C R LFE"},
    {153, "L R Cs LFE"},
    {154, "L C R Cs LFE"},
    {155, "L C R Ls Rs Cs"},
    {156, "L C R Ls Rs Lrs Rrs"},
    {157, "L C R Ls Rs LFE Cs"},
    {160, "L C R Ls Rs LFE Lrs Rrs"},
    {183, "C L R Ls Rs Lrs Rrs LFE"},
    {185, "L R Lrs Rrs"},
    {186, "L R C Lrs Rrs"},
    {187, "L R C LFE Lrs Rrs"},
    {188, "L R C LFE Cs Ls Rs"},
    {189, "L R C LFE Lrs Rrs Ls Rs"},
});

/// Labels 1 to 18 are the bits of a WAV file's mask.
Speaker speakerOfLabel(std::size_t label) {
    using enum Speaker;
    constexpr std::size_t firstAmbiXLabel = 2U << 16U;
    if (label >= 1 && label <= 18) return static_cast<Speaker>(label - 1);
    if (label >= 200 && label <= 203) return ambisonicLayout(Ambisonics::furseMalham, 4)[label - 200];
    if (label >> 16U == 2)
        return ambisonicLayout(Ambisonics::ambiX, 5)[std::min<std::size_t>(label - firstAmbiXLabel, 4)];
    return label == 37 ? lfe : other;
}

ChannelLayout layoutOfLabels(std::string_view descriptions, std::size_t channels) {
    using enum Speaker;
    constexpr std::size_t descriptionBytes = 20;
    constexpr std::size_t rearLeftLabel = 33;
    ChannelLayout layout;
    std::vector<std::size_t> labels;
    for (std::size_t c = 0; c < channels; ++c)
        layout.push_back(speakerOfLabel(labels.emplace_back(bigEndianAt(descriptions, c * descriptionBytes, 4))));
    if (std::ranges::count(labels, rearLeftLabel) == 0) return withLoneBacksAsSurrounds(layout);

    // Beside a rear pair, the pair that is otherwise WAV's back is at the sides.
    std::ranges::replace(layout, leftBack, leftSurround);
    std::ranges::replace(layout, rightBack, rightSurround);
    for (std::size_t c = 0; c < channels; ++c) {
        if (labels[c] == rearLeftLabel) layout[c] = leftBack;
        if (labels[c] == rearLeftLabel + 1) layout[c] = rightBack;
    }
    return withLoneBacksAsSurrounds(layout);
}

} // namespace

std::optional<ChannelLayout> coreAudioLayout(std::string_view body, std::size_t channels, LayoutWriter writer) {
    constexpr std::size_t descriptionsAt = 12;
    if (body.size() < descriptionsAt) return std::nullopt;
    const std::size_t tag = bigEndianAt(body, 0, 2);
    if (tag == 0 && bigEndianAt(body, 8, 4) == channels) return layoutOfLabels(body.substr(descriptionsAt), channels);
    if (tag == 1) return layoutFromMask(bigEndianAt(body, 4, 4), channels);
    if (bigEndianAt(body, 2, 2) != channels) return std::nullopt;
    if (writer == LayoutWriter::ffmpeg && (tag == 125 || tag == 128)) return defaultLayout(channels);
    if (writer == LayoutWriter::ffmpeg && tag == 126) return layoutFromMask(0x6CF, channels);
    if (tag == 107) return ambisonicLayout(Ambisonics::furseMalham, channels);
    if (tag == 190) return ambisonicLayout(Ambisonics::ambiX, channels);
    if (tag == 147) return ChannelLayout(channels, Speaker::other);
    const auto* found = std::ranges::find(layoutTags, tag, &LayoutTag::number);
    const auto layout = found == layoutTags.end() ? std::nullopt : layoutNamed(splitAt(" ", found->speakers));
    return layout && layout->size() == channels ? layout : std::nullopt;
}

} // namespace poise
