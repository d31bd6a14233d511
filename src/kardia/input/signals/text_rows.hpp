// Signals in text, with a row for each sample, read as streams.
#pragma once
#include "kardia/containers/line_stream.hpp"
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

struct RowLayout {
  RandomBytes file;
  std::size_t skipped_lines = 0;
  char delimiter = '\t';  // a space stands for any white space
  bool has_decimal_comma = false;
  bool skips_words = false;  // lines that start with a letter, such as a header that repeats
  // Where the rows of several sensors are mixed: the column that names each row's, and the one to read.
  std::optional<std::pair<std::size_t, std::string>> sensor;

  std::string_view cell(std::string_view line, std::size_t column) const;
  // NaN if it is missing, and none if it is no number.
  std::optional<double> number(std::string_view cell) const;
  // False for a blank line or a comment. In a single column, a blank line is a missing sample.
  bool holds_sample(std::string_view line) const;
};

// The file as 8-bit text.
RandomBytes narrow_text(const SignalSource& source);

// Its first lines, in UTF-8.
Strings head_lines(const SignalSource& source, std::size_t bytes = 16384);

// Goes through the rows once. Returns their number, and notes a file that was cut short.
std::size_t scan_rows(const RowLayout& layout, Strings& notes,
                      const std::function<void(std::string_view, std::size_t)>& visit = {});
// With `segments`, their rate is the channel's.
Channel row_channel(std::string name, const RowLayout& layout, std::size_t column, std::size_t rows,
                    const std::vector<Segment>& segments);

}  // namespace kardia
