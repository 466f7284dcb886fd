#include "engine/io/text/json_advice.h"

#include "engine/io/text/text_file.h"
#include "engine/support/text.h"

#include <cctype>

namespace poise {
namespace {

bool endsInDecimalComma(std::string_view text) {
    const std::size_t comma = text.find_last_not_of("0123456789");
    return comma != std::string_view::npos && comma > 0 && comma + 1 < text.size() && text[comma] == ',' &&
           std::isdigit(static_cast<unsigned char>(text[comma - 1])) != 0;
}

} // namespace

std::string_view adviceOnJson(std::string_view text, std::size_t bytesRead) {
    if (trimmed(text).empty()) return "the file is empty";
    if (text.starts_with("{\\rtf")) return "it was saved as rich text; save it as plain text";
    if (bytesRead > text.size()) return "it ends too soon: a closing bracket or quotation mark is missing";

    const std::string_view read = text.substr(0, bytesRead);
    const std::string_view rest = text.substr(bytesRead - 1); // From the byte at fault.
    const std::string before = trimmed(read.substr(0, bytesRead - 1));
    const std::size_t lineStart = read.rfind('\n') + 1;
    if (!isUtf8(text.substr(lineStart, text.find('\n', lineStart) - lineStart)))
        return "it is in a code page that Poise cannot be sure of; save the file as UTF-8";
    if (endsInDecimalComma(read)) return "a number has a decimal comma; write a point, as in -3.5";
    if (before.ends_with(',') && rest.find_first_of("]}") == 0) return "take out the comma before the closing bracket";
    if (before.ends_with('\\')) return "write / for each \\ in a path";
    for (const std::string_view quote : {"“", "”", "„", "‘", "'"})
        if (rest.starts_with(quote)) return "use straight double quotation marks: \"";
    if (rest.starts_with("−") || rest.starts_with("–")) return "use a hyphen for the minus sign";
    if (rest.starts_with('+')) return "leave out the plus sign";
    return {};
}

} // namespace poise
