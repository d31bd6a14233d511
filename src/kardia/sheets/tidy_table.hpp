// Tables with a header: subject tables, expected results, and input to the statistics.
#pragma once
#include "kardia/model/table.hpp"
#include "kardia/sheets/sheet.hpp"
#include "kardia/system/file.hpp"

namespace kardia {

// A row with the heading `known` is the header, if there is one.
Sheet read_headed_sheet(std::string bytes, std::string_view known = {});
Indices subject_columns(const Sheet& sheet);
// Empty, or a word such as n/a.
bool is_missing_level(std::string_view cell);

// Every cell as text, under its heading in lower case, but for `numeric` columns. The guard that our
// CSV puts before text that looks like a formula is taken off. Columns without a heading are left out.
Table to_table(const Sheet& sheet, const Strings& numeric = {});

// A spreadsheet would take this text for a formula, or it starts with the guard before such text.
bool needs_formula_guard(std::string_view text);
inline constexpr char formula_guard = '\'';

}  // namespace kardia
