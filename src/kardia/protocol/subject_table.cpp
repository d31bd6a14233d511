#include "kardia/protocol/subject_table.hpp"

#include <set>
#include "kardia/containers/encoding.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {

namespace {

std::size_t id_column(const Table& table, const SubjectSettings& settings, const Strings& ids) {
  const Strings& names = table.columns();
  if (settings.id_column) {
    const auto named = index_of(names, lower(*settings.id_column));
    if (!named)
      fail("it has no column {} for subjects.id_column{}", quote(*settings.id_column),
           suggest(*settings.id_column, names));
    return *named;
  }
  Indices fitting;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (parse_heading(names[column]).names_subject()) return column;
    std::set<std::string> cells;
    for (std::size_t row = 0; row < table.rows(); ++row) cells.insert(composed(table.text(row, column)));
    const auto known = std::count_if(ids.begin(), ids.end(), [&](const std::string& id) {
      return cells.contains(id) || cells.contains("sub-" + id);
    });
    // A subject without a row is named later.
    if (cells.size() == table.rows() && 2 * known > std::ssize(ids)) fitting.push_back(column);
  }
  if (fitting.size() != 1)
    fail(
        R"(it needs a column "subject" or "participant_id", and has {}; name its column of ids in subjects.id_column)",
        quote_list(names));
  return fitting.front();
}

std::string heading_of(const std::string& factor, const SubjectSettings& settings) {
  for (const auto& [name, heading] : settings.columns)
    if (name == factor) return heading;
  return factor;
}

}  // namespace

SubjectRows read_subject_table(const Protocol& protocol, const Strings& ids, Strings& warnings) {
  Sheet sheet = read_headed_sheet(read_file(protocol.folder / *protocol.subjects.table));
  sheet.options.decimal = DecimalMark::automatic;
  const Table table = to_table(sheet);
  const std::size_t key = id_column(table, protocol.subjects, ids);
  std::vector<std::size_t> columns;
  for (const std::string& factor : protocol.subjects.factors)
    columns.push_back(table.column(heading_of(factor, protocol.subjects)));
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
    const auto [entry, is_new] = rows.try_emplace(composed(table.text(row, key)));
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
