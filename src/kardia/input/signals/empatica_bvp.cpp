// Empatica's BVP.csv: the start, the rate, and then the samples.
#include "kardia/containers/encoding.hpp"
#include "kardia/input/signals/text_rows.hpp"

namespace kardia {
namespace {

std::optional<RawRecording> read_empatica_bvp(const SignalSource& source,
                                              const SignalSettings& /*settings*/) {
  // Its other signals have the same layout, and lower rates.
  constexpr double bvp_hz = 64;
  const Strings lines = split(text_start(source.head, 64), '\n');
  if (lines.size() < 3 || parse_number(trim(lines[1])) != bvp_hz) return std::nullopt;
  RawRecording raw{.format = "empatica_bvp"};
  const auto number = parse_number(trim(lines[0]));
  raw.clock.start.unix_s =
      number ? number : parse_timestamp(std::string(trim(lines[0])) + "Z").value_or(StartTime{}).unix_s;
  if (unix_divisor(raw.clock.start.unix_s.value_or(0)) != 1) return std::nullopt;
  const RowLayout layout{.file = narrow_text(source), .skipped_lines = 2, .delimiter = '\n'};
  raw.channels.push_back(row_channel("BVP", layout, 0, scan_rows(layout, raw.notes), {{.rate_hz = bvp_hz}}));
  return raw;
}

}  // namespace

SignalFormat empatica_bvp_format() { return {.name = "empatica_bvp", .read = read_empatica_bvp}; }

}  // namespace kardia
