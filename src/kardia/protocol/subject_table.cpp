#include "kardia/protocol/subject_table.hpp"

#include "kardia/containers/encoding.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {

SubjectRows read_subject_table(const Protocol& protocol, Strings& warnings) {
  Sheet sheet = read_headed_sheet(read_file(protocol.folder / *protocol.subjects.table));
  sheet.options.decimal = DecimalMark::automatic;
  const Table table = to_table(sheet);
  const auto key = std::find_if(table.columns().begin(), table.columns().end(),
                                [](const std::string& name) { return parse_heading(name).names_subject(); });
  if (key == table.columns().end())
    fail(R"(it needs a column "subject" or "participant_id", and has {})", quote_list(table.columns()));
  std::vector<std::size_t> columns;
  for (const std::string& factor : protocol.subjects.factors) columns.push_back(table.column(factor));
  std::vector<Numbers> covariates;
  for (const std::string& name : protocol.subjects.covariates) {
    const Indices found = sheet.columns_where(
        [&](std::size_t column) { return lower(sheet.headings[column].text) == lower(name); });
    if (found.empty())
      fail("it has no column {} for subjects.covariates{}", quote(name), suggest(name, table.columns()));
    covariates.push_back(read_numbers(sheet, found.front()));
  }
  SubjectRows rows;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto [entry, is_new] = rows.try_emplace(composed(table.text(row, table.column(*key))));
    if (!is_new) fail("it lists subject {} twice; keep one row", quote(entry->first));
    entry->second.position = row;
    for (const std::size_t column : columns)
      entry->second.levels.push_back(is_missing_level(table.text(row, column)) ? ""
                                                                               : table.text(row, column));
    for (const Numbers& values : covariates) entry->second.covariates.push_back(values[row]);
    if (sheet.grid.has_guessed_code_page && !is_ascii(entry->first + join(entry->second.levels, "")))
      add_unique(warnings, fmt::format("{}: {}", *protocol.subjects.table, code_page_advice));
  }
  return rows;
}

}  // namespace kardia
