#include "kardia/input/split_table.hpp"

#include <map>
#include <numeric>

#include "kardia/containers/gzip.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/sheets/read_grid.hpp"
#include "kardia/system/parallel.hpp"

namespace kardia {
namespace {

std::string hash_of_rows(const Grid& grid, const std::vector<std::uint32_t>& rows) {
  std::string text;
  for (const std::size_t row : rows) {
    for (std::size_t column = 0; column < grid.width(row); ++column)
      text.append(grid.cell(row, column)).push_back('\0');
    text += '\n';
  }
  return sha256(text);
}

}  // namespace

Grid TablePart::grid() const {
  Grid part(table->delimiter());
  part.has_guessed_code_page = table->has_guessed_code_page;
  for (const std::size_t row : rows) {
    part.start_row(table->line(row));
    for (std::size_t column = 0; column < table->width(row); ++column) {
      if (table->is_stored_number(row, column))
        part.add_stored_number(table->cell(row, column));
      else
        part.add_copy(table->cell(row, column));
    }
  }
  return part;
}

TableParts split_table(const Path& file, const Named<std::string>& split_by, const TableOptions& options) {
  Strings wanted;
  for (const auto& [name, column] : split_by) wanted.push_back(column);
  Sheet sheet = find_data(read_grid(unpacked(read_file(file)), options), options, wanted);
  refuse_second_table(sheet, /*longest_summary=*/12);
  Indices columns;
  for (const auto& [name, column] : split_by)
    columns.push_back(find_column(sheet, column, fmt::format("{}.split_by.{}", options.section, name)));
  std::vector<std::uint32_t> above(sheet.rows.empty() ? 0 : sheet.rows.front());
  std::iota(above.begin(), above.end(), 0);
  std::vector<std::shared_ptr<TablePart>> parts;
  std::map<Strings, std::size_t> positions;
  Strings cells(columns.size());
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      cells[i] = sheet.cell(row, columns[i]);
      if (cells[i].empty()) sheet.refuse_cell(row, columns[i], "does not say whose row it is; fill it in");
    }
    const auto [position, is_new] = positions.try_emplace(cells, parts.size());
    if (is_new) parts.push_back(std::make_shared<TablePart>(TablePart{.cells = cells, .rows = above}));
    parts[position->second]->rows.push_back(sheet.rows[row]);
  }
  const auto table = std::make_shared<const Grid>(std::move(sheet.grid));
  parallel_for(parts.size(), [&](std::size_t i) {
    parts[i]->table = table;
    parts[i]->sha256 = hash_of_rows(*table, parts[i]->rows);
  });
  return {parts.begin(), parts.end()};
}

}  // namespace kardia
