#include "engine/listening/purpose.h"

#include "engine/support/names.h"

namespace poise::listening {

Purpose purposeByName(const std::string& condition) {
    const std::string name = asciiLower(condition);
    if (name == "reference") return Purpose::reference;
    if (name == "anchor35" || name == "lowpass35") return Purpose::lowAnchor;
    if (name == "anchor70" || name == "lowpass70") return Purpose::midAnchor;
    return name.starts_with("anchor") ? Purpose::anchor : Purpose::system;
}

Purpose purposeByUsualName(const std::string& condition) {
    std::string name = withoutPunctuation(foldedText(condition));
    const auto isOneOf = [&name](std::initializer_list<std::string_view> names) {
        return std::ranges::find(names, name) != names.end();
    };
    if (isOneOf({"reference", "ref", "hiddenreference", "hiddenref", "hidref", "href", "referencehidden", "refhidden"}))
        return Purpose::reference;

    const auto takeOut = [&name](std::string_view word) {
        const std::size_t at = name.find(word);
        if (at != std::string::npos) name.erase(at, word.size());
        return at != std::string::npos;
    };
    const bool saysAnchor = takeOut("anchor");
    const bool saysFilter = takeOut("lowpass") || takeOut("lpf") || takeOut("lp");
    if (saysAnchor || saysFilter) {
        if (isOneOf({"35", "35k", "35khz", "3k5", "3500", "3500hz", "low"})) return Purpose::lowAnchor;
        if (isOneOf({"70", "7k", "7khz", "70k", "70khz", "7000", "7000hz", "mid", "midrange"}))
            return Purpose::midAnchor;
    }
    return saysAnchor && name == "hidden" ? Purpose::anchor : purposeByName(condition);
}

} // namespace poise::listening
