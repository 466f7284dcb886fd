#include "engine/listening/answers/table_columns.h"

#include "engine/support/names.h"

#include <fmt/format.h>

namespace poise::listening {
namespace {

constexpr Choices<ColumnRole, 4> columnRoles{"kind of column", {"listener", "trial", "condition", "score"}};

/// The likeliest is first. Each may also be plural, or end in such as "ID".
std::vector<std::string> usualHeadings(ColumnRole role) {
    constexpr std::array<std::string_view, 4> headings{
        "listener subject participant assessor rater judge panelist evaluator annotator worker user person sessionuuid "
        "uuid subj",
        "trial item song excerpt programme program track sample signal utterance sentence scene clip material page",
        "condition system algorithm codec method model treatment processing version stimulus stimuli cond",
        "score rating ratingscore mushrascore mushra grade opinionscore vote response mos value"};
    return splitAt(" ", headings.at(static_cast<std::size_t>(role)));
}

/// webMUSHRA's other columns are its questionnaire's, so their names mean nothing.
std::vector<std::string> webMushraHeadings(ColumnRole role) {
    constexpr std::array<std::string_view, 4> headings{"sessionuuid", "trialid", "ratingstimulus stimuli",
                                                       "ratingscore stimulirating stimulirating1"};
    return splitAt(" ", headings.at(static_cast<std::size_t>(role)));
}

std::string plainHeading(const std::string& heading) {
    return withoutPunctuation(foldedText(heading));
}

} // namespace

ColumnChoices ColumnChoices::parse(const std::string& text) {
    ColumnChoices choices;
    const std::array places{&choices.listener, &choices.trial, &choices.condition, &choices.score};
    for (const std::string& part : text.empty() ? std::vector<std::string>{} : splitAt(",", text)) {
        const std::size_t equals = part.find('=');
        if (equals == std::string::npos || equals + 1 == part.size())
            throw UsageError(fmt::format(R"(expected a kind of column, "=" and its heading, not "{}")", part));
        const std::string kind = trimmed(part.substr(0, equals));
        const bool isKnown = std::ranges::count(columnRoles.names, asciiLower(kind)) > 0;
        const ColumnRole role = columnRoles.parse(isKnown ? asciiLower(kind) : kind); // An error quotes it as typed.
        *places.at(static_cast<std::size_t>(role)) = trimmed(part.substr(equals + 1));
    }
    return choices;
}

TableColumns::TableColumns(const CsvTable& table, const ColumnChoices& choices)
    : table_(table),
      isFromWebMushra_(has("trial_id") && (has("rating_stimulus") || has("stimuli_rating") || has("stimuli_rating1") ||
                                           has("choice_answer") || has("rating_non_reference"))) {
    std::ranges::transform(table.headings(), std::back_inserter(plainHeadings_), plainHeading);
    chosen_ = {chosen(choices.listener), chosen(choices.trial), chosen(choices.condition), chosen(choices.score)};
    for (const auto& columns : chosen_) used_.insert(columns.begin(), columns.end());
}

/// By its heading or, failing that, by its letter in a spreadsheet.
std::optional<std::size_t> TableColumns::columnCalled(const std::string& name) const {
    std::string heading = asciiLower(name);
    std::ranges::replace(heading, ' ', '_');
    if (const auto exact = table_.findColumn(heading)) return exact;
    const auto found = std::ranges::find(plainHeadings_, plainHeading(name));
    if (found != plainHeadings_.end() && !found->empty())
        return static_cast<std::size_t>(found - plainHeadings_.begin());
    const bool isLetter =
        name.size() == 1 && name[0] >= 'A' && name[0] <= 'Z' && name[0] - 'A' < std::ssize(plainHeadings_);
    return isLetter ? std::optional(static_cast<std::size_t>(name[0] - 'A')) : std::nullopt;
}

std::vector<std::size_t> TableColumns::chosen(const std::string& names) const {
    if (names.empty()) return {};
    if (const auto whole = columnCalled(names)) return {*whole};
    std::vector<std::size_t> columns;
    for (const std::string& name : splitAt("+", names)) {
        const auto column = columnCalled(name);
        if (!column) table_.failForLackOf(fmt::format("column \"{}\"", name));
        columns.push_back(*column);
    }
    return columns;
}

std::optional<std::size_t> TableColumns::likeliestFree(ColumnRole role) const {
    for (const std::string& heading : (isFromWebMushra_ ? webMushraHeadings : usualHeadings)(role))
        for (const char* ending : {"", "id", "name", "code", "number", "no", "nr", "s"})
            for (std::size_t i = 0; i < plainHeadings_.size(); ++i)
                if (plainHeadings_[i] == heading + ending && !used_.contains(i)) return i;
    return std::nullopt;
}

std::vector<std::size_t> TableColumns::find(ColumnRole role) {
    std::vector<std::size_t>& columns = chosen_.at(static_cast<std::size_t>(role));
    const auto likeliest = columns.empty() ? likeliestFree(role) : std::nullopt;
    if (!likeliest) return columns;
    used_.insert(*likeliest);
    const std::string_view name = columnRoles.nameOf(role);
    if (const auto other = likeliestFree(role); other && !isFromPoise())
        warnings_.emplace_back(fmt::format(R"({}: the {} is taken from the column "{}", though "{}" could be it too)",
                                           table_.path().string(), name, table_.headings()[*likeliest],
                                           table_.headings()[*other]),
                               fmt::format("choose with --columns {}=HEADING", name));
    return columns = {*likeliest};
}

std::vector<std::size_t> TableColumns::require(ColumnRole role) {
    const std::string_view name = columnRoles.nameOf(role);
    if (find(role).empty() && isFromWebMushra_ && role == ColumnRole::score) require("rating_score");
    if (find(role).empty())
        table_.failForLackOf(fmt::format("column for the {}", name),
                             fmt::format("name it with --columns {}=HEADING", name));
    return find(role);
}

std::optional<std::size_t> TableColumns::take(std::initializer_list<std::string_view> headings) {
    for (const std::string_view heading : headings)
        if (const auto column = table_.findColumn(heading); column && used_.insert(*column).second) return column;
    return std::nullopt;
}

std::size_t TableColumns::require(std::string_view heading) {
    return *used_.insert(table_.column(heading)).first;
}

std::vector<std::size_t> TableColumns::rest() const {
    std::vector<std::size_t> columns;
    for (std::size_t i = 0; i < plainHeadings_.size(); ++i)
        if (!used_.contains(i)) columns.push_back(i);
    return columns;
}

} // namespace poise::listening
