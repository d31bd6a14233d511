// Rows of cells, from delimited text or a worksheet, before anything is known of their meaning.
#pragma once
#include <cstdint>

#include "kardia/text/text.hpp"

namespace kardia {

class Grid {
 public:
  explicit Grid(char delimiter = '\n', std::string text = {})
      : text_(std::move(text)), delimiter_(delimiter) {}

  void expect_cells(std::size_t count);
  void start_row(std::size_t line);
  // `cell` lies within text().
  void add_part(std::string_view cell);
  void add_copy(std::string_view cell);
  // A number that the file stores as one. It has a decimal point, whatever mark its text cells have.
  void add_stored_number(std::string_view digits);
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
  bool is_stored_number(std::size_t row, std::size_t column) const {
    return column < width(row) && cells_[rows_[row].first_cell + column].is_stored_number != 0;
  }
  bool is_comment(std::size_t row) const;
  // Closes up cells that runs of tabs only line up, if that is what the tabs do.
  void close_up_aligning_tabs();

  bool has_guessed_code_page = false;

 private:
  struct Cell {
    std::uint32_t offset;
    std::uint32_t size : 31;
    std::uint32_t is_stored_number : 1;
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
