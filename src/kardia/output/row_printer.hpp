// Prints the rows of a table, with each distinct text prepared only once.
#pragma once

#include <cstring>

#include "kardia/model/table.hpp"

namespace kardia {

struct RowMarks {
  std::string_view before, after;  // of each row; commas divide its cells
};

// append_text(string, text) appends a text as the format wants it. print(room, number) returns its end.
template <class AppendText, class Print>
void append_rows(std::string& out, const Table& table, const RowMarks& marks, const AppendText& append_text,
                 const Print& print) {
  std::string prepared;
  std::vector<std::size_t> starts{0};
  std::size_t widest = number_room;
  starts.reserve(table.texts().size() + 1);
  prepared.reserve(16 * (table.texts().size() + 1));
  for (const std::string& text : table.texts()) {
    append_text(prepared, text);
    widest = std::max(widest, prepared.size() - starts.back());
    starts.push_back(prepared.size());
  }
  // Most texts are short, and a copy of fixed size needs no call.
  constexpr std::size_t short_text = 16;
  prepared.append(short_text, ' ');
  const char* texts = prepared.data();
  const std::size_t* text_starts = starts.data();
  const std::size_t width = table.columns().size();
  const std::size_t row_room = width * (widest + 1) + marks.before.size() + marks.after.size();
  std::size_t size = out.size();
  for (std::size_t row = 0, rows = table.rows(); row < rows; ++row) {
    if (out.size() < size + row_room)
      out.resize(size + row_room + std::min<std::size_t>((rows - row) * width * 6, 1U << 16U));
    char* at = out.data() + size;
    for (const char c : marks.before) *at++ = c;
    for (const Table::Cell cell : table.cells_of(row)) {
      if (cell.is_text()) {
        const char* text = texts + text_starts[cell.text_id()];
        const std::size_t length = text_starts[cell.text_id() + 1] - text_starts[cell.text_id()];
        std::memcpy(at, text, short_text);
        if (length > short_text) std::memcpy(at, text, length);
        at += length;
      } else {
        at = print(at, cell.number());
      }
      *at++ = ',';
    }
    --at;
    for (const char c : marks.after) *at++ = c;
    size = static_cast<std::size_t>(at - out.data());
  }
  out.resize(size);
}

}  // namespace kardia
