#pragma once

#include "engine/io/text/csv_table.h"
#include "engine/listening/answers/answers.h"

namespace poise::listening {

enum class ColumnRole { listener, trial, condition, score };

/// Finds the columns of a table of answers, and knows which are left over.
class TableColumns {
public:
    /// The table and the choices must outlive it.
    TableColumns(const CsvTable& table, const ColumnChoices& choices);

    bool isFromWebMushra() const noexcept { return isFromWebMushra_; }
    bool isFromPoise() const { return has("purpose") && has("excluded"); }
    bool has(std::string_view heading) const { return table_.findColumn(heading).has_value(); }

    /// Those that the user named, or else the one with the most usual name. It is empty if there is none.
    std::vector<std::size_t> find(ColumnRole role);

    /// The same, but it throws an `InputError` that says how to name a missing column.
    std::vector<std::size_t> require(ColumnRole role);

    /// The first of these headings that the table has.
    std::optional<std::size_t> take(std::initializer_list<std::string_view> headings);
    std::size_t require(std::string_view heading);

    /// Those that have not been found or taken.
    std::vector<std::size_t> rest() const;

    /// Of each choice between two columns with usual names.
    const Warnings& warnings() const noexcept { return warnings_; }

private:
    std::optional<std::size_t> likeliestFree(ColumnRole role) const;
    std::optional<std::size_t> columnCalled(const std::string& name) const;
    std::vector<std::size_t> chosen(const std::string& names) const;

    const CsvTable& table_;
    std::array<std::vector<std::size_t>, 4> chosen_; ///< By role.
    std::vector<std::string> plainHeadings_;         ///< In lower case, and without punctuation.
    std::set<std::size_t> used_;
    bool isFromWebMushra_;
    Warnings warnings_;
};

} // namespace poise::listening
