#include "kardia/input/signals/sample_packets.hpp"

#include "kardia/containers/line_stream.hpp"
#include "kardia/input/content/heart_wave.hpp"
#include "kardia/input/content/verdict.hpp"
#include "kardia/input/signals/row_clock.hpp"
#include "kardia/input/signals/text_rows.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

constexpr std::size_t least_packet_samples = 8;
constexpr std::size_t most_stamps = 3;

Strings cells_of(std::string_view line) {
  std::string plain(line);
  for (char& c : plain)
    if (std::string_view("\t,;[]\"").find(c) != std::string_view::npos) c = ' ';
  Strings cells = split(plain, ' ');
  std::erase(cells, "");
  return cells;
}

double stamp_value(std::string_view cell) {
  if (const auto number = parse_number(cell)) return *number;
  const auto time = parse_written_time(cell);
  return time ? time->clock_s : no_value;
}

struct Packets {
  Numbers samples;
  Indices ends, lines;          // of each packet
  std::vector<Numbers> stamps;  // a column for each of the cells before the samples

  explicit Packets(std::size_t stamp_cells) : stamps(stamp_cells) {}
  void add(const Strings& cells, std::size_t line) {
    if (cells.size() <= stamps.size()) return;
    for (std::size_t c = 0; c < cells.size(); ++c)
      (c < stamps.size() ? stamps[c] : samples).push_back(stamp_value(cells[c]));
    ends.push_back(samples.size());
    lines.push_back(line);
  }
};

// The leading cells that rise from row to row, or are no numbers.
std::size_t count_stamp_cells(const std::vector<Strings>& rows) {
  const auto is_stamp = [&](std::size_t c) {
    if (!parse_number(rows[0][c])) return true;
    for (std::size_t row = 1; row < rows.size(); ++row)
      if (!(stamp_value(rows[row][c]) >= stamp_value(rows[row - 1][c]))) return false;
    return true;
  };
  std::size_t count = 0;
  while (count < most_stamps && is_stamp(count)) ++count;
  return count;
}

// In a table of channels, a value is like the one below it. In packets, it is like the next in its row.
bool runs_along_its_rows(const std::vector<Strings>& rows, std::size_t first_cell) {
  double along = 0;
  double down = 0;
  for (std::size_t row = 1; row < rows.size(); ++row) {
    for (std::size_t c = first_cell + 1; c < std::min(rows[row].size(), rows[row - 1].size()); ++c) {
      along += std::abs(stamp_value(rows[row][c]) - stamp_value(rows[row][c - 1]));
      down += std::abs(stamp_value(rows[row][c]) - stamp_value(rows[row - 1][c]));
    }
  }
  return along < 0.8 * down;
}

// A packet's stamp is the time of its last sample. None if the stamps are no clock.
std::optional<RowTiming> follow_stamps(const Packets& packets, const Numbers& stamps) {
  Numbers steps;
  for (std::size_t i = 1; i < stamps.size(); ++i)
    steps.push_back((stamps[i] - stamps[i - 1]) / real(packets.ends[i] - packets.ends[i - 1]));
  if (!std::all_of(steps.begin(), steps.end(), [](double step) { return step >= 0; })) return std::nullopt;
  const double step = median(steps);
  const bool counts = median(differences(stamps)) == 1 || step == 1;
  const auto per_second = counts ? std::nullopt : usual_units_per_second(step);
  if (!per_second) return std::nullopt;
  // Stamps that say when a packet arrived jitter, and are left to the fit.
  const bool are_exact = 10 * std::count_if(steps.begin(), steps.end(),
                                            [&](double one) { return std::abs(one / step - 1) < 0.005; }) >
                         8 * std::ssize(steps);
  Numbers times_s;
  for (std::size_t i = 0; i < stamps.size(); ++i)
    while (times_s.size() < packets.ends[i])
      times_s.push_back((stamps[i] - stamps[0] - real(packets.ends[i] - 1 - times_s.size()) * step) /
                        *per_second);
  for (std::size_t i = times_s.size(); !are_exact && i-- > 1;)
    times_s[i - 1] = std::min(times_s[i - 1], times_s[i]);
  RowClock clock(NumberSpan(times_s).first(std::min<std::size_t>(times_s.size(), 4000)), std::nullopt);
  for (std::size_t i = 0, sample = 0; i < stamps.size(); ++i)
    for (; sample < packets.ends[i]; ++sample) clock.add(times_s[sample], packets.lines[i]);
  return clock.finish();
}

}  // namespace

std::optional<RawRecording> read_sample_packets(const SignalSource& source, const SignalSettings& settings) {
  std::vector<Strings> rows;
  std::size_t titles = 0;
  for (const std::string& line : head_lines(source)) {
    Strings cells = cells_of(line);
    if (cells.size() >= least_packet_samples + most_stamps && parse_number(cells.back()))
      rows.push_back(std::move(cells));
    else if (rows.empty() && ++titles > 20)
      return std::nullopt;
  }
  if (rows.size() < 8 || !runs_along_its_rows(rows, count_stamp_cells(rows))) return std::nullopt;
  Packets packets(count_stamp_cells(rows));
  LineStream lines(narrow_text(source));
  while (const auto line = lines.next()) {
    if (lines.line_number() > titles) packets.add(cells_of(*line), lines.line_number());
    if (packets.samples.size() > limits::mat_values)
      fail("it has more than the limit of {} values; split it", limits::mat_values);
  }
  // Rows of intervals have no negative values.
  const auto negatives =
      std::count_if(packets.samples.begin(), packets.samples.end(), [](double value) { return value < 0; });
  if (10 * negatives < std::ssize(packets.samples) && !is_heart_wave(packets.samples)) return std::nullopt;
  // The sensor's own clock follows the phone's.
  std::optional<RowTiming> timing;
  for (std::size_t c = packets.stamps.size(); c-- > 0 && !timing;)
    timing = follow_stamps(packets, packets.stamps[c]);
  if (!timing && !settings.rate_hz) throw OtherContent(std::string(waveform_without_rate));
  if (timing) check_rate(std::nullopt, settings.rate_hz, *timing);
  RawRecording raw{.format = "text_packets"};
  const double rate_hz = timing ? timing->rate_hz : settings.rate_hz.value_or(0);
  if (const auto start = parse_timestamp(rows[0][0]))
    raw.clock.start = shifted(*start, -real(packets.ends[0] - 1) / rate_hz);
  Channel& channel =
      raw.channels.emplace_back(stored_channel("samples", rate_hz, std::move(packets.samples)));
  if (timing) std::tie(channel.segments, channel.notes) = std::tie(timing->segments, timing->notes);
  return raw;
}

}  // namespace kardia
