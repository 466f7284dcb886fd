#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace poise {

/// Changes to a text that leave every other byte as it was. Places are views into that text.
class TextEdits {
public:
    /// The text must outlive this.
    explicit TextEdits(std::string_view text) : text_(text) {}

    /// The place may be empty, to insert. Places must not overlap. Each "\n" in `with` becomes the text's own line end.
    void replace(std::string_view place, std::string_view with);

    std::string result() const;

    /// The white space at the start of the line on which a place begins.
    std::string_view indentAt(std::string_view place) const;

    /// The line on which a place begins, with its line end.
    std::string_view wholeLineAt(std::string_view place) const;

private:
    struct Edit {
        std::size_t offset, size;
        std::string with;
    };

    std::string_view text_;
    std::vector<Edit> edits_;
};

/// To ten significant digits and at least eight places, without an exponent or needless zeros.
std::string projectNumber(double number);

} // namespace poise
