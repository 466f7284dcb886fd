#include "engine/project/text_edits.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace poise {

void TextEdits::replace(std::string_view place, std::string_view with) {
    edits_.push_back({static_cast<std::size_t>(place.data() - text_.data()), place.size(), std::string(with)});
}

std::string TextEdits::result() const {
    const bool hasWindowsLineEnds = text_.substr(0, text_.find('\n')).ends_with('\r');
    std::vector<Edit> edits = edits_;
    std::ranges::stable_sort(edits, {}, [](const Edit& edit) { return std::pair(edit.offset, edit.size); });
    std::string result;
    std::size_t copied = 0;
    for (const Edit& edit : edits) {
        if (edit.offset < copied) throw std::logic_error("two edits of a project overlap");
        result += text_.substr(copied, edit.offset - copied);
        for (const char c : edit.with) {
            if (c == '\n' && hasWindowsLineEnds) result += '\r';
            result += c;
        }
        copied = edit.offset + edit.size;
    }
    return result += text_.substr(copied);
}

std::string_view TextEdits::indentAt(std::string_view place) const {
    const std::string_view before = text_.substr(0, static_cast<std::size_t>(place.data() - text_.data()));
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    return line.substr(0, line.find_first_not_of(" \t"));
}

std::string_view TextEdits::wholeLineAt(std::string_view place) const {
    const std::string_view rest = text_.substr(static_cast<std::size_t>(indentAt(place).data() - text_.data()));
    return rest.substr(0, std::min(rest.find('\n'), rest.size()) + 1);
}

std::string projectNumber(double number) {
    const int wholeDigits = number == 0.0 ? 1 : static_cast<int>(std::floor(std::log10(std::abs(number)))) + 1;
    std::string text = fmt::format("{:.{}f}", number, std::clamp(10 - wholeDigits, 8, 20));
    text.erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
    return text == "-0" ? "0" : text;
}

} // namespace poise
