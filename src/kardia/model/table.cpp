#include "kardia/model/table.hpp"

#include "kardia/text/error.hpp"

namespace kardia {

void Table::add(std::string_view text) {
  if (cells_.size() >= columns_.size()) {
    const Cell above = cells_[cells_.size() - columns_.size()];
    if (above.is_text() && texts_[above.text_id()] == text) {
      cells_.push_back(above);
      return;
    }
  }

  // A small table would spend more on its index than it saves.
  constexpr std::size_t indexed_from = 512;
  const auto known = text_ids_.empty() ? text_ids_.end() : text_ids_.find(text);
  const auto id = known != text_ids_.end() ? known->second : static_cast<std::uint32_t>(texts_.size());
  if (texts_.empty()) {
    texts_.reserve(12 * columns_.size());
    cells_.reserve(8 * columns_.size());
  }
  if (id == texts_.size()) texts_.emplace_back(text);
  if (known == text_ids_.end() && cells_.size() >= indexed_from) text_ids_.emplace(text, id);
  cells_.emplace_back(id);
}

void Table::add_points(std::size_t x_column, std::span<const double> x, std::span<const double> y) {
  const std::size_t width = columns_.size();
  const std::size_t start = cells_.size();
  cells_.resize(start + x.size() * width, Cell(0.0));
  for (std::size_t i = 0; i < x.size(); ++i) {
    Cell* row = &cells_[start + i * width];
    std::copy_n(&cells_[start - width], width, row);
    row[x_column] = Cell(x[i]);
    row[x_column + 1] = Cell(y[i]);
  }
}

void Table::add_cell_of(const Table& other, std::size_t row, std::size_t column) {
  if (other.is_text(row, column))
    add(other.text(row, column));
  else
    add(other.number(row, column));
}

void Table::add_row_of(const Table& other, std::size_t row) {
  for (std::size_t column = 0; column < other.columns().size(); ++column) add_cell_of(other, row, column);
}

void Table::append(const Table& other) {
  if (columns_.empty()) columns_ = other.columns_;
  for (std::size_t row = 0; row < other.rows(); ++row) add_row_of(other, row);
}

std::size_t Table::column(std::string_view name) const {
  if (const auto index = index_of(columns_, name)) return *index;
  if (const auto index = index_of(columns_, lower(name))) return *index;  // as headings are, once read
  fail("there is no column {}; the columns are {}", quote(name), quote_list(columns_));
}

bool Table::same_cell(std::size_t row, std::size_t column, const Table& other, std::size_t other_row,
                      std::size_t other_column) const {
  if (!is_text(row, column)) return number(row, column) == other.number(other_row, other_column);
  return other.is_text(other_row, other_column) && text(row, column) == other.text(other_row, other_column);
}

std::string Table::label(std::size_t row, std::size_t column) const {
  return is_text(row, column) ? text(row, column) : format_number(number(row, column));
}

std::string Table::key(std::size_t row, const std::vector<std::size_t>& columns) const {
  std::string result;
  for (const std::size_t column : columns) {
    if (is_text(row, column))
      result += text(row, column);
    else
      append_number(result, number(row, column));
    result += '\0';
  }
  return result;
}

std::vector<std::size_t> column_range(std::size_t first, std::size_t last) {
  std::vector<std::size_t> columns;
  for (; first < last; ++first) columns.push_back(first);
  return columns;
}

}  // namespace kardia
