#include "kardia/input/signals/upright_text.hpp"

#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/text.hpp"
#include "kardia/sheets/printed_list.hpp"
#include "kardia/sheets/read_grid.hpp"
#include "kardia/sheets/sheet.hpp"
#include "kardia/sheets/xlsx.hpp"

namespace kardia {
namespace {

constexpr std::size_t least_in_a_row = 500;
constexpr std::size_t most_channels = 16;

SignalSource text_source(const Path& path, std::string text) {
  std::string head = text.substr(0, SignalSource::head_bytes);
  return {.path = path, .file = RandomBytes(std::move(text)), .head = std::move(head)};
}

void append_cell(std::string& text, std::string_view cell, bool is_last) {
  for (const char c : cell) text += c == '\t' || c == '\n' || c == '\r' ? ' ' : c;
  text += is_last ? '\n' : '\t';
}

void append_row(std::string& text, const Grid& grid, std::size_t row) {
  const std::size_t width = std::max<std::size_t>(grid.filled_width(row), 1);
  for (std::size_t column = 0; column < width; ++column)
    append_cell(text, grid.cell(row, column), column + 1 == width);
}

// Short rows above the long ones are titles, and stay on top. None unless a few long rows end the grid.
std::optional<std::string> long_rows_as_columns(const Grid& grid) {
  Indices channels;
  std::size_t samples = 0;
  std::string text;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    const std::size_t width = grid.filled_width(row);
    if (width >= least_in_a_row) {
      channels.push_back(row);
      samples = std::max(samples, width);
    } else if (width > 0) {
      if (!channels.empty()) return std::nullopt;
      append_row(text, grid, row);
    }
  }
  if (channels.empty() || channels.size() > most_channels) return std::nullopt;
  for (std::size_t sample = 0; sample < samples; ++sample)
    for (const std::size_t row : channels) append_cell(text, grid.cell(row, sample), row == channels.back());
  return text;
}

bool has_long_line(std::string_view head) {
  std::size_t start = 0;
  for (int line = 0; line < 30 && start < head.size(); ++line) {
    const std::size_t end = std::min(head.find_first_of("\r\n", start), head.size());
    if (end - start >= 2 * least_in_a_row) return true;
    start = end + 1;
  }
  return false;
}

std::optional<RawRecording> read_worksheet_signals(const SignalSource& source,
                                                   const SignalSettings& settings) {
  const auto text = worksheet_as_text(source);
  auto raw = text ? read_text_signals(*text, settings) : std::nullopt;
  if (raw) raw->format = "xlsx";
  return raw;
}

}  // namespace

std::optional<SignalSource> rows_as_columns(const SignalSource& source) {
  const bool is_list = starts_printed_list(text_start(source.head, 64));
  const bool has_many_lines = std::count(source.head.begin(), source.head.end(), '\n') > 60;
  if (!is_list && (has_many_lines || !has_long_line(source.head))) return std::nullopt;
  try {
    const Grid grid = read_grid(source.unpacked_file().whole(), {});
    std::optional<std::string> text = is_list ? std::string() : long_rows_as_columns(grid);
    for (std::size_t row = 0; is_list && row < grid.rows(); ++row) append_row(*text, grid, row);
    return text ? std::optional(text_source(source.path, std::move(*text))) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;  // the reader of beats says what is wrong
  }
}

std::optional<SignalSource> worksheet_as_text(const SignalSource& source) {
  if (!is_zip(source.head)) return std::nullopt;
  try {
    const Grid grid = read_worksheet(source.unpacked_file().whole(), {.sheet = source.sheet});
    if (auto text = long_rows_as_columns(grid)) return text_source(source.path, std::move(*text));
    std::string text;
    for (std::size_t row = 0, line = 1; row < grid.rows(); ++row, ++line) {
      for (; line < grid.line(row); ++line) text += '\n';  // so that messages name the sheet's own rows
      append_row(text, grid, row);
    }
    return text_source(source.path, std::move(text));
  } catch (const Error&) {
    return std::nullopt;  // the reader of beats says what is wrong
  }
}

SignalFormat xlsx_signal_format() {
  return {.name = "xlsx", .read = read_worksheet_signals, .is_general = true};
}

}  // namespace kardia
