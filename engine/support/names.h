#pragma once

#include "engine/support/text.h"

#include <cctype>
#include <set>

namespace poise {

/// A set of names that hands out names that differ in more than letter case, so that they can be files on any system.
class UniqueNames {
public:
    /// The name itself if it is free, or else with "-2", "-3" and so on.
    std::string claim(const std::string& name) {
        std::string free = name;
        for (int n = 2; !taken_.insert(foldedText(free)).second; ++n) free = name + "-" + std::to_string(n);
        return free;
    }

private:
    std::set<std::string> taken_;
};

/// Without the ASCII characters that are neither letters nor digits, so that "Trial_ID" and "Trial ID" are the same.
inline std::string withoutPunctuation(std::string name) {
    std::erase_if(name, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
    return name;
}

/// As much of a name as is safe in a file name, a URL and a shell, or `otherwise` if that is nothing.
inline std::string slugOf(std::string_view name, const char* otherwise) {
    constexpr std::size_t longest = 60;
    std::string slug;
    for (const char c : asciiLower(name)) {
        if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c == '-' && !slug.empty()))
            slug += c;
        else if (!slug.empty() && slug.back() != '_')
            slug += '_';
    }
    slug.resize(std::min(slug.find_last_not_of('_') + 1, longest));
    return slug.empty() ? otherwise : slug;
}

} // namespace poise
