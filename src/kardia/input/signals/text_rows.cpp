#include "kardia/input/signals/text_rows.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/sheets/sheet.hpp"

namespace kardia {
namespace {

class RowStream : public ValueStream {
 public:
  RowStream(const RowLayout& layout, std::size_t column, std::size_t rows)
      : layout_(layout), column_(column), left_(rows), lines_(layout.file) {}

  std::span<const double> next() override {
    values_.clear();
    while (left_ > 0 && values_.size() < 4096) {
      const auto line = lines_.next();
      if (!line) break;
      if (lines_.line_number() <= layout_.skipped_lines || !layout_.holds_sample(*line)) continue;
      const std::string_view cell = layout_.cell(*line, column_);
      const auto value = layout_.number(cell);
      if (!value && !lines_.is_unfinished())
        fail("line {}: {} is not a number; correct it, or write NaN for a missing sample",
             lines_.line_number(), quote(as_utf8(cell)));
      values_.push_back(value.value_or(no_value));
      --left_;
    }
    return values_;
  }

 private:
  RowLayout layout_;
  std::size_t column_, left_;
  LineStream lines_;
  Numbers values_;
};

}  // namespace

std::string_view RowLayout::cell(std::string_view line, std::size_t column) const {
  const auto end_of_cell = [&] {
    return std::min(delimiter == ' ' ? line.find_first_of(" \t") : line.find(delimiter), line.size());
  };
  if (delimiter == ' ') line = trim(line);
  for (; column > 0 && !line.empty(); --column) {
    line.remove_prefix(std::min(end_of_cell() + 1, line.size()));
    if (delimiter == ' ') line = trim(line);
  }
  const std::string_view found = trim(line.substr(0, end_of_cell()));
  return found.size() > 1 && found.front() == '"' && found.back() == '"' ? found.substr(1, found.size() - 2)
                                                                         : found;
}

std::optional<double> RowLayout::number(std::string_view cell) const {
  if (const auto value = parse_number(cell)) return value;
  if (is_missing_cell(cell)) return no_value;
  return has_decimal_comma ? parse_number(replace_all(cell, ",", ".")) : std::nullopt;
}

bool RowLayout::holds_sample(std::string_view line) const {
  if (line.empty()) return delimiter == '\n' && !skips_words;
  if (sensor && cell(line, sensor->first) != sensor->second) return false;
  if (is_digit(line.front())) return true;
  return !starts_comment(line) && !trim(line).empty() &&
         !(skips_words && is_letter(line.front()) && !line.starts_with("NaN"));
}

RandomBytes narrow_text(const SignalSource& source) {
  return is_wide_text(source.head) ? RandomBytes(decode_text(source.unpacked_file().whole())) : source.file;
}

Strings head_lines(const SignalSource& source, std::size_t bytes) {
  if (!looks_like_text(source.head)) return {};
  std::string head =
      (is_wide_text(source.head) ? narrow_text(source).read(0, bytes) : source.head).substr(0, bytes);
  if (head.size() == bytes) head.resize(head.find_last_of("\r\n") + 1);
  return split(decode_text(std::move(head)), '\n');
}

std::size_t scan_rows(const RowLayout& layout, Strings& notes,
                      const std::function<void(std::string_view, std::size_t)>& visit) {
  LineStream lines(layout.file);
  std::size_t rows = 0;
  std::size_t filled_rows = 0;
  std::ptrdiff_t first_cells = 0;
  while (const auto line = lines.next()) {
    if (lines.line_number() <= layout.skipped_lines || !layout.holds_sample(*line)) continue;
    if (rows == 0) first_cells = std::count(line->begin(), line->end(), layout.delimiter);
    if (lines.is_unfinished() &&
        (lines.is_cut_short() || (layout.delimiter != ' ' &&
                                  std::count(line->begin(), line->end(), layout.delimiter) < first_cells))) {
      notes.push_back(fmt::format("it was cut short in line {}, as by a crash, and was read up to there",
                                  lines.line_number()));
      break;
    }
    if (visit) visit(*line, lines.line_number());
    ++rows;
    if (!line->empty()) filled_rows = rows;
  }
  return filled_rows;
}

Channel row_channel(std::string name, const RowLayout& layout, std::size_t column, std::size_t rows,
                    const std::vector<Segment>& segments) {
  Channel channel{.name = std::move(name), .samples = rows, .segments = segments, .open = [=] {
                    return std::make_unique<RowStream>(layout, column, rows);
                  }};
  // The longest segment knows the rate best.
  std::size_t longest = 0;
  for (std::size_t i = 0; i < segments.size(); ++i) {
    const std::size_t length =
        (i + 1 < segments.size() ? segments[i + 1].first_sample : rows) - segments[i].first_sample;
    if (length >= longest) std::tie(longest, channel.rate_hz) = std::pair(length, segments[i].rate_hz);
  }
  return channel;
}

}  // namespace kardia
