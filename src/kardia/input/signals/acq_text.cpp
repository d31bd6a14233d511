// AcqKnowledge's text export: the rate, a name and a unit for each channel, headings, counts and samples.
#include "kardia/input/signals/text_rows.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

std::optional<RawRecording> read_acq_text(const SignalSource& source, const SignalSettings& /*settings*/) {
  if (text_start(source.head, 1024).find("sec/sample") == std::string::npos) return std::nullopt;
  const Strings lines = head_lines(source);
  const auto line_with = [&](std::string_view words) {
    return static_cast<std::size_t>(std::find_if(lines.begin(), lines.end(),
                                                 [&](const std::string& line) {
                                                   return !line.empty() && is_digit(line[0]) &&
                                                          line.find(words) != std::string::npos;
                                                 }) -
                                    lines.begin());
  };
  const auto first_number = [&](std::size_t line) {
    return line < lines.size()
               ? parse_number(replace_all(split(lines[line], ' ').front(), ",", ".")).value_or(0)
               : 0;
  };
  const std::size_t rate_line = line_with("sec/sample");
  const std::size_t count_line = line_with(" channel");
  const double stated = first_number(count_line);
  if (first_number(rate_line) <= 0 || stated < 1 || real(count_line) + 2 * stated + 3 > real(lines.size()))
    return std::nullopt;
  const auto count = static_cast<std::size_t>(stated);
  const double rate_hz =
      (lines[rate_line].find("msec") != std::string::npos ? 1000 : 1) / first_number(rate_line);
  const std::size_t heading_line = count_line + 1 + 2 * count;
  const std::string& headings = lines[heading_line];
  const std::size_t separator = headings.find_first_of("\t,; ");
  RowLayout layout{.file = narrow_text(source),
                   .skipped_lines = heading_line + 1,
                   .delimiter = separator == std::string::npos ? '\t' : headings[separator]};
  layout.has_decimal_comma = layout.delimiter != ',';
  const std::size_t first_column = headings.starts_with("CH") ? 0 : 1;
  // The row of counts has no time, or else has only whole numbers where the samples have fractions.
  const std::string& below = lines[heading_line + 1];
  if (first_column == 1
          ? below.starts_with(layout.delimiter) || below.find("samples") != std::string::npos
          : below.find_first_not_of(std::string("0123456789 ") + layout.delimiter) == std::string::npos)
    ++layout.skipped_lines;
  RawRecording raw{.format = "acqknowledge_text"};
  const std::size_t rows = scan_rows(layout, raw.notes);
  for (std::size_t c = 0; c < count; ++c) {
    const std::size_t line = count_line + 1 + 2 * c;
    raw.channels
        .emplace_back(row_channel(std::string(trim(lines[line])), layout, first_column + c, rows,
                                  {{.rate_hz = rate_hz}}))
        .unit = trim(lines[line + 1]);
  }
  return raw;
}

}  // namespace

SignalFormat acq_text_format() { return {.name = "acqknowledge_text", .read = read_acq_text}; }

}  // namespace kardia
