#include "engine/io/speaker_names.h"

#include "engine/support/text.h"

#include <algorithm>

namespace poise {
namespace {

struct SpeakerName {
    Speaker speaker;
    std::string_view usual, others;
};

/// FLU, FRD, BLD and BRU are the capsules of a tetrahedral microphone, before its sound is made ambisonic.
constexpr std::array speakerNames = [] {
    using enum Speaker;
    return std::to_array<SpeakerName>({
        {left, "L", "left,fl,lf,frontleft,leftfront,flu"},
        {right, "R", "right,fr,rf,frontright,rightfront,frd"},
        {centre, "C", "centre,center,fc,frontcentre,frontcenter"},
        {lfe, "LFE", "lfe1"},
        {leftSurround, "Ls", "lss,sl,lsd,leftsurround,surroundleft,sideleft,leftside"},
        {rightSurround, "Rs", "rss,sr,rsd,rightsurround,surroundright,sideright,rightside"},
        {leftBack, "Lrs", "lsr,rls,bl,lb,backleft,leftback,rearleft,leftrear,bld"},
        {rightBack, "Rrs", "rsr,br,rb,backright,rightback,rearright,rightrear,bru"},
        {leftOfCentre, "Lc", "flc"},
        {rightOfCentre, "Rc", "frc"},
        {backCentre, "Cs", "bc"},
        {top, "Ts", ""},
        {topLeft, "Ltf", "tfl,vhl,lts,ltm"},
        {topCentre, "Ctf", "tfc,vhc"},
        {topRight, "Rtf", "tfr,vhr,rts,rtm"},
        {topBackLeft, "Ltr", "tbl,ltb"},
        {topBackCentre, "Ctr", "tbc"},
        {topBackRight, "Rtr", "tbr,rtb"},
        {ambisonicW, "W", ""},
        {fumaW, "FuMa W", ""},
        {ambisonicX, "X", ""},
        {ambisonicY, "Y", ""},
        {ambisonicZ, "Z", ""},
    });
}();

std::string withoutSeparators(std::string_view name) {
    std::string letters = asciiLower(name);
    std::erase_if(letters, [](char c) { return c == ' ' || c == '_' || c == '-'; });
    return letters;
}

/// The first order tells the format, and the names of the higher orders vary.
std::optional<Ambisonics> ambisonicsOfChannels(std::span<const std::string> names) {
    if (names.size() < 4) return std::nullopt;
    const std::string first = asciiLower(names[0] + ',' + names[1] + ',' + names[2] + ',' + names[3]);
    const auto isLetter = [](const std::string& name) { return name.size() <= 1; };
    const bool wholeOrders = names.size() == 4 || names.size() >= 9;
    if (!wholeOrders || !std::ranges::all_of(names, isLetter)) return std::nullopt;
    if (first == "w,y,z,x") return Ambisonics::ambiX;
    return first == "w,x,y,z" ? std::optional(Ambisonics::furseMalham) : std::nullopt;
}

} // namespace

std::optional<Speaker> speakerNamed(std::string_view name) {
    const std::string wanted = withoutSeparators(name);
    for (const SpeakerName& each : speakerNames)
        if (!wanted.empty() &&
            (withoutSeparators(each.usual) == wanted || std::ranges::count(splitAt(",", each.others), wanted) > 0))
            return each.speaker;
    return std::nullopt;
}

std::string_view nameOf(Speaker speaker) noexcept {
    const auto* found = std::ranges::find(speakerNames, speaker, &SpeakerName::speaker);
    return found == speakerNames.end() ? "" : found->usual;
}

std::optional<ChannelLayout> layoutNamed(std::span<const std::string> channelNames) {
    if (const auto format = ambisonicsOfChannels(channelNames)) return ambisonicLayout(*format, channelNames.size());
    ChannelLayout layout;
    for (const std::string& name : channelNames) {
        const auto speaker = speakerNamed(name);
        if (!speaker || isAmbisonic(*speaker) || std::ranges::count(layout, *speaker) > 0) return std::nullopt;
        layout.push_back(*speaker);
    }
    return layout.empty() ? std::nullopt : std::optional(withLoneBacksAsSurrounds(layout));
}

std::vector<std::string> channelNamesOf(const ChannelLayout& layout) {
    std::vector<std::string> names;
    for (const Speaker speaker : layout) names.emplace_back(speaker == Speaker::fumaW ? "W" : nameOf(speaker));
    return names;
}

std::string_view ambisonicsName(const ChannelLayout& layout) noexcept {
    return layout.front() == Speaker::fumaW ? "FuMa" : "AmbiX";
}

std::optional<Ambisonics> ambisonicsInName(const std::filesystem::path& path) {
    const std::string name = asciiLower(path.filename().string());
    const auto words = splitAt(" _-.,()[]0123456789", name);
    const auto hasWord = [&words](std::string_view word) { return std::ranges::count(words, word) > 0; };
    const auto has = [letters = withoutSeparators(name)](std::string_view part) {
        return letters.find(part) != std::string::npos;
    };
    if (has("ambix") || has("sn3d") || hasWord("acn")) return Ambisonics::ambiX;
    // B-format is the name of both, but by itself it stands for the older.
    const bool bFormat = hasWord("bformat") || (hasWord("b") && has("bformat"));
    if (hasWord("fuma") || bFormat || name.ends_with(".amb")) return Ambisonics::furseMalham;
    if (has("ambisonic") || hasWord("foa") || hasWord("hoa")) return Ambisonics::ambiX;
    return std::nullopt;
}

} // namespace poise
