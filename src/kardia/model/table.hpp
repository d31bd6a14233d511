// The one shape of every result: named columns, and cells that hold text or a number.
#pragma once
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <unordered_map>

#include "kardia/text/text.hpp"

namespace kardia {

class Table {
 public:
  // Eight bytes: a number, or a NaN whose payload says which text. Windows make millions of cells.
  class Cell {
   public:
    explicit Cell(double number)
        : bits_(std::bit_cast<std::uint64_t>(
              std::isfinite(number) ? number + 0.0 : std::numeric_limits<double>::quiet_NaN())) {}
    explicit Cell(std::uint32_t text_id) : bits_(text_tag << 32U | text_id) {}
    bool operator==(const Cell&) const = default;
    bool is_text() const { return bits_ >> 32U == text_tag; }
    std::uint32_t text_id() const { return static_cast<std::uint32_t>(bits_); }
    double number() const { return std::bit_cast<double>(bits_); }

   private:
    static constexpr std::uint64_t text_tag = 0x7FFC0000;
    std::uint64_t bits_;
  };

  Table() = default;
  explicit Table(Strings columns) : columns_(std::move(columns)) {}

  // Cells fill the table row by row. A number that is not finite is an empty cell.
  void add(double number) { cells_.emplace_back(number); }
  void add(std::string_view text);
  void add(const Strings& texts) {
    for (const std::string& text : texts) add(text);
  }
  template <class... Cells>
  void add_row(const Cells&... cells) {
    (add(cells), ...);
  }
  // Adds a copy of the last row for each point, with the point's numbers in `x_column` and the one after.
  void add_points(std::size_t x_column, std::span<const double> x, std::span<const double> y);
  void add_cell_of(const Table& other, std::size_t row, std::size_t column);
  void add_row_of(const Table& other, std::size_t row);
  void append(const Table& other);

  const Strings& columns() const { return columns_; }
  std::size_t rows() const { return columns_.empty() ? 0 : cells_.size() / columns_.size(); }
  // Throws if there is no such column.
  std::size_t column(std::string_view name) const;

  std::span<const Cell> cells_of(std::size_t row) const { return {&at(row, 0), columns_.size()}; }
  bool is_text(std::size_t row, std::size_t column) const { return at(row, column).is_text(); }
  double number(std::size_t row, std::size_t column) const { return at(row, column).number(); }
  const std::string& text(std::size_t row, std::size_t column) const {
    return texts_[at(row, column).text_id()];
  }
  // A cell's text_id() is its position here. Cells with one text may share it.
  const Strings& texts() const { return texts_; }
  // True only if the two rows have the same there, and quicker than same_cell, since it reads no text.
  bool shares_cell(std::size_t row, std::size_t other_row, std::size_t column) const {
    return at(row, column) == at(other_row, column);
  }
  bool same_cell(std::size_t row, std::size_t column, const Table& other, std::size_t other_row,
                 std::size_t other_column) const;
  // Any cell as it is printed.
  std::string label(std::size_t row, std::size_t column) const;
  // The labels of some columns as one string, to group rows by.
  std::string key(std::size_t row, const std::vector<std::size_t>& columns) const;

 private:
  struct TextHash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  const Cell& at(std::size_t row, std::size_t column) const { return cells_[row * columns_.size() + column]; }

  Strings columns_;
  std::vector<Cell> cells_;
  // Tidy tables repeat a few texts many times, so cells share them.
  Strings texts_;
  std::unordered_map<std::string, std::uint32_t, TextHash, std::equal_to<>> text_ids_;
};

using Tables = std::map<std::string, Table, std::less<>>;

// first, first + 1, ... last - 1
std::vector<std::size_t> column_range(std::size_t first, std::size_t last);

// The note of a response's rows before the event. Tests over time leave them out.
inline constexpr std::string_view baseline_row_note = "part of the baseline";

}  // namespace kardia
