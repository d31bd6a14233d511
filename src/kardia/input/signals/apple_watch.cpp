// The ECG that Apple Health exports. Its headings are in the phone's language, so its lines are known by
// their values. The name and the date of birth are never kept.
#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/text_rows.hpp"

namespace kardia {
namespace {

std::optional<RawRecording> read_apple_watch(const SignalSource& source, const SignalSettings& /*settings*/) {
  const std::string start = text_start(source.head, 1024);
  if (start.find("Watch") == std::string::npos) return std::nullopt;
  RowLayout layout{.file = narrow_text(source), .delimiter = '\n', .has_decimal_comma = true};
  RawRecording raw{.format = "apple_watch"};
  std::optional<double> rate_hz;
  Strings after_rate;
  for (const std::string& line : head_lines(source, 2048)) {
    if (!line.empty() && layout.number(layout.cell(line, 0))) break;
    ++layout.skipped_lines;
    const std::size_t separator = line.find_first_of(",;");
    if (separator == std::string::npos) continue;
    const std::string value =
        replace_all(layout.cell(std::string_view(line).substr(separator + 1), 0), "\u00a0", " ");
    const std::string word = lower(value.substr(value.find(' ') + 1));
    if (rate_hz)
      after_rate.push_back(value);
    else if (word.starts_with("her") || word == "hz")
      rate_hz = layout.number(value.substr(0, value.find(' ')));
    else if (const auto time = parse_timestamp(value); time && time->offset_s)
      raw.clock.start = *time;
  }
  if (!rate_hz || after_rate.size() != 2) return std::nullopt;
  Channel& channel = raw.channels.emplace_back(
      row_channel(after_rate[0], layout, 0, scan_rows(layout, raw.notes), {{.rate_hz = *rate_hz}}));
  channel.unit = after_rate[1];
  channel.type = "ECG";
  return raw;
}

}  // namespace

SignalFormat apple_watch_format() { return {.name = "apple_watch", .read = read_apple_watch}; }

}  // namespace kardia
