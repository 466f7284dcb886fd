#include "engine/io/zip/code_pages.h"

#include "engine/io/text/text_file.h"
#include "engine/support/text.h"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <optional>
#include <set>
#include <utility>

// General detectors need more text than a few short names. So each reading is given a cost in bits, which is about
// -log2 of the chance that someone who uses that code page would type it, and the cheapest wins.
namespace poise {
namespace {

struct Character {
    std::int32_t unicode = 0;
    unsigned code = 0; ///< Its one or two bytes in the code page.

    bool isAscii() const noexcept { return unicode < 0x80; }
    bool isAsciiLetter() const noexcept { return isAscii() && (isLower() || isUpper()); }
    bool isLower() const noexcept { return utf8proc_category(unicode) == UTF8PROC_CATEGORY_LL; }
    bool isUpper() const noexcept { return utf8proc_category(unicode) == UTF8PROC_CATEGORY_LU; }
    bool isIn(std::int32_t first, std::int32_t last) const noexcept { return unicode >= first && unicode <= last; }
    bool hasCodeIn(unsigned first, unsigned last) const noexcept { return code >= first && code <= last; }

    /// GBK and code page 949 have their older standards' characters here, and rare ones at lower second bytes.
    bool isInRows(unsigned first, unsigned last) const noexcept {
        return hasCodeIn(first << 8U, last << 8U | 0xFFU) && (code & 0xFFU) >= 0xA1;
    }
};

// The East Asian standards set the common characters apart: about 3,000 in JIS X 0208 and GB 2312, 5,400 in Big5, and
// 2,350 syllables in KS X 1001. The cost of one follows from those counts.
constexpr double asciiBits = 5.0, punctuationBits = 11.0, rareBits = 19.0;

double japaneseBits(Character c) {
    if (c.isIn(0x3041, 0x30FC)) return 7.0; // Kana.
    if (c.isIn(0xFF66, 0xFF9F)) return 9.0; // Kana of half width.
    if (c.hasCodeIn(0x8140, 0x829A)) return punctuationBits;
    return c.hasCodeIn(0x889F, 0x9872) ? 13.0 : rareBits;
}

double simplifiedChineseBits(Character c) {
    if (c.isInRows(0xA1, 0xA3)) return punctuationBits;
    if (c.isInRows(0xD8, 0xF7)) return 16.0;
    return c.isInRows(0xB0, 0xD7) ? 12.0 : rareBits;
}

double traditionalChineseBits(Character c) {
    if (c.hasCodeIn(0xA140, 0xA343)) return punctuationBits + 2.0;
    return c.hasCodeIn(0xA440, 0xC67E) ? 12.5 : rareBits;
}

double koreanBits(Character c) {
    if (c.isInRows(0xA1, 0xA3)) return punctuationBits;
    return c.isInRows(0xB0, 0xC8) ? 11.0 : rareBits;
}

double cyrillicBits(Character c) {
    if (c.isLower()) return 5.0;
    return c.isUpper() ? 6.5 : rareBits;
}

double westernBits(Character c) {
    if (!c.isIn(0xC0, 0xFF)) return 14.0;
    if (c.isLower()) return 7.0;
    return c.isUpper() ? 9.0 : 14.0;
}

double utf8Bits(Character c) {
    if (c.isIn(0xC0, 0x17F) || c.isIn(0x300, 0x45F) || c.isIn(0x3041, 0x30FC)) return 7.0;
    const bool isCommon = c.isIn(0x2010, 0x2026) || c.isIn(0x4E00, 0x9FFF) || c.isIn(0x1100, 0x11FF);
    return isCommon || c.isIn(0xAC00, 0xD7A3) ? 13.0 : 30.0;
}

struct CodePage {
    const char* iconvName;
    std::string_view title;
    std::string_view locales; ///< How the names of those that use it start.
    double (*bitsOf)(Character);
    double bitsBesideAsciiLetter, bitsBesideOwnLetter;
};

constexpr std::string_view westernLocales = "ca_ da_ de_ es_ fi_ fr_ is_ it_ nb_ nl_ nn_ pt_ sv_";

/// Of two that cost the same, the first wins.
constexpr std::array codePages{
    CodePage{"IBM850", "Western European (code page 850)", westernLocales, westernBits, 0.0, 3.0},
    CodePage{"IBM437", "Western European (code page 437)", westernLocales, westernBits, 0.0, 3.0},
    CodePage{"IBM866", "Cyrillic (code page 866)", "be_ bg_ ru_ uk_", cyrillicBits, 7.0, 0.0},
    CodePage{"CP932", "Japanese (code page 932)", "ja_", japaneseBits, 3.0, 0.0},
    CodePage{"GBK", "simplified Chinese (GBK)", "zh_CN zh_SG", simplifiedChineseBits, 3.0, 0.0},
    CodePage{"CP950", "traditional Chinese (Big5)", "zh_HK zh_MO zh_TW", traditionalChineseBits, 3.0, 0.0},
    CodePage{"CP949", "Korean (code page 949)", "ko_", koreanBits, 3.0, 0.0}};
constexpr CodePage utf8Page{"UTF-8", "", "", utf8Bits, 0.0, 0.0};

/// Empty if the bytes are not text in the code page, or the system lacks it.
std::optional<std::vector<Character>> charactersOf(std::string bytes, const CodePage& page) {
    iconv_t converter = ::iconv_open("WCHAR_T", page.iconvName);
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
    const std::unique_ptr<void, decltype(&::iconv_close)> owner(converter, ::iconv_close);
    std::vector<Character> characters;
    char* next = bytes.data();
    for (std::size_t left = bytes.size(); left > 0;) {
        const char* start = next;
        Character& character = characters.emplace_back();
        auto* out = reinterpret_cast<char*>(&character.unicode);
        std::size_t room = sizeof character.unicode;
        ::iconv(converter, &next, &left, &out, &room);
        if (room > 0) return std::nullopt;
        for (; start != next; ++start) character.code = character.code << 8U | static_cast<unsigned char>(*start);
    }
    return characters;
}

double bitsAfter(Character before, Character c, const CodePage& page) {
    if (c.unicode == '\\' && !before.isAscii()) return rareBits; // It is far more often a second byte.
    if (c.isAscii()) return asciiBits + (c.isAsciiLetter() && !before.isAscii() ? page.bitsBesideAsciiLetter : 0.0);
    constexpr double capitalWithinWordBits = 5.0;
    return page.bitsOf(c) + (before.isAsciiLetter() ? page.bitsBesideAsciiLetter : 0.0) +
           (before.isAscii() ? 0.0 : page.bitsBesideOwnLetter) +
           (before.isLower() && c.isUpper() ? capitalWithinWordBits : 0.0);
}

struct CostedText {
    std::string text;
    double bits = 0.0;
};

std::optional<CostedText> textIn(const CodePage& page, const std::string& bytes) {
    const auto characters = charactersOf(bytes, page);
    if (!characters) return std::nullopt;
    CostedText read;
    Character before;
    for (const Character c : *characters) {
        std::array<utf8proc_uint8_t, 4> coded{};
        read.text.append(coded.begin(), coded.begin() + utf8proc_encode_char(c.unicode, coded.data()));
        read.bits += bitsAfter(std::exchange(before, c), c, page);
    }
    return read;
}

/// A second program may have added names in UTF-8, but others are valid UTF-8 by chance, as "том" is in code page 866.
std::optional<CostedText> textInPageOrUtf8(const CodePage& page, const std::string& bytes) {
    auto own = textIn(page, bytes);
    auto asUtf8 = isUtf8(bytes) ? textIn(utf8Page, bytes) : std::nullopt;
    constexpr double secondProgramBits = 5.0;
    if (asUtf8) asUtf8->bits += secondProgramBits;
    return asUtf8 && (!own || asUtf8->bits < own->bits) ? asUtf8 : own;
}

struct Candidate {
    CodePageReading reading;
    double bits = 0.0;
    bool isBorneOut = false;
};

std::optional<Candidate> candidateIn(const CodePage& page, std::span<const std::string> names,
                                     KnownWordCounter knownWordsIn, std::string_view locale) {
    constexpr double knownWordBits = 10.0;
    constexpr double localeBits = 8.0;
    constexpr std::size_t mostJudgedBytes = 10'000;
    Candidate candidate{{page.title, {}}};
    const auto credit = [&candidate](double bits) {
        candidate.bits -= bits;
        candidate.isBorneOut = candidate.isBorneOut || bits > 0.0;
    };
    for (const std::string& start : splitAt(" ", page.locales))
        if (locale.starts_with(start)) credit(localeBits);

    std::set<std::string> judged; // A folder's name is evidence once, however many files are in it.
    std::size_t judgedBytes = 0;
    for (const std::string& name : names) {
        std::string& whole = candidate.reading.names.emplace_back();
        // No code page has '/' as a second byte, as some have '\\'.
        for (std::size_t start = 0; start < name.size();) {
            const std::string part = name.substr(start, std::min(name.find('/', start), name.size()) - start + 1);
            start += part.size();
            const auto read = textInPageOrUtf8(page, part);
            if (!read) return std::nullopt;
            whole += read->text;
            if (!judged.insert(part).second) continue;
            candidate.bits += read->bits;
            if ((judgedBytes += part.size()) <= mostJudgedBytes && read->text != part)
                credit(knownWordBits * static_cast<double>(knownWordsIn(read->text)));
        }
    }
    return candidate;
}

} // namespace

std::vector<CodePageReading> readInCodePages(std::span<const std::string> names, KnownWordCounter knownWordsIn,
                                             std::string_view locale) {
    std::vector<Candidate> candidates;
    for (const CodePage& page : codePages)
        if (auto candidate = candidateIn(page, names, knownWordsIn, locale))
            candidates.push_back(std::move(*candidate));
    if (candidates.empty()) return {};
    std::ranges::stable_sort(candidates, {}, &Candidate::bits);

    constexpr double safeLeadBits = 8.0;
    Candidate& best = candidates.front();
    best.reading.isSure =
        best.isBorneOut && std::ranges::all_of(candidates, [&best](const Candidate& other) {
            return other.bits >= best.bits + safeLeadBits || other.reading.names == best.reading.names;
        });
    std::vector<CodePageReading> readings(candidates.size());
    std::ranges::transform(candidates, readings.begin(), &Candidate::reading);
    return readings;
}

std::string localeOfUser() {
    for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"})
        if (const char* value = std::getenv(variable); value != nullptr && *value != '\0') return value;
    return {};
}

} // namespace poise
