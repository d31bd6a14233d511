// Rows of cells, from delimited text or a worksheet, before anything is known of their meaning.
#pragma once
#include <cstdint>

#include "kardia/core/text.hpp"

namespace kardia {

class Grid {
 public:
  explicit Grid(char delimiter = '\n', std::string text = {})
      : text_(std::move(text)), delimiter_(delimiter) {}

  void start_row(std::size_t line);
  // `cell` lies within text().
  void add_part(std::string_view cell);
  void add_copy(std::string_view cell);
  std::string& text() { return text_; }

  // A space stands for any white space, and a line feed for none.
  char delimiter() const { return delimiter_; }
  std::size_t rows() const { return rows_.size(); }
  std::size_t line(std::size_t row) const { return rows_[row].line; }
  std::size_t width(std::size_t row) const {
    return (row + 1 < rows() ? rows_[row + 1].first_cell : cells_.size()) - rows_[row].first_cell;
  }
  // Up to the last cell that holds something; 0 for a blank row.
  std::size_t filled_width(std::size_t row) const;
  // Trimmed, and empty past the row's end.
  std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const Cell& found = cells_[rows_[row].first_cell + column];
    return {text_.data() + found.offset, found.size};
  }
  bool is_comment(std::size_t row) const;

 private:
  struct Cell {
    std::uint32_t offset, size;
  };
  struct Row {
    std::uint32_t first_cell, line;
  };
  std::string text_;
  char delimiter_;
  std::vector<Cell> cells_;
  std::vector<Row> rows_;
};

// A spreadsheet's "#N/A" and "#DIV/0!" are cells, not comments.
bool starts_comment(std::string_view text);

}  // namespace kardia
