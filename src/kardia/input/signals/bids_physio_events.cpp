#include "kardia/input/signals/bids_physio_events.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/line_stream.hpp"
#include "kardia/input/signals/bids_sidecar.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

constexpr std::string_view physio_events_stream = "physioevents";

// Their onsets are as the file writes them.
std::vector<Marker> read_physio_event_rows(const Path& file, const Strings& columns) {
  if (columns.empty() || columns[0] != "onset") fail(R"(its sidecar's Columns do not start with "onset")");
  std::vector<Marker> markers;
  LineStream lines(RandomBytes::open(file));
  for (std::size_t number = 1; const auto line = lines.next(); ++number) {
    const Strings cells = split(trim(*line), '\t');
    if (trim(*line).empty() || cells == columns) continue;
    const auto cell = [&](std::string_view name) {
      const auto at =
          static_cast<std::size_t>(std::find(columns.begin(), columns.end(), name) - columns.begin());
      return at < std::min(cells.size(), columns.size()) && cells[at] != "n/a" ? as_utf8(trim(cells[at]))
                                                                               : "";
    };
    const auto onset = parse_number(cell("onset"));
    if (!onset) fail("line {}: {} is not an onset", number, quote(cells[0]));
    if (markers.size() == limits::markers) fail("it has more than the limit of {} markers", limits::markers);
    Marker& marker = markers.emplace_back(Marker{.onset_s = *onset,
                                                 .code = std::string(uncoded_event),
                                                 .duration_s = parse_number(cell("duration")),
                                                 .stream = std::string(physio_events_stream)});
    for (const std::string_view name : {"message", "trial_type"})
      if (!cell(name).empty()) marker.code = cell(name);
    if (marker.duration_s.value_or(0) < 0) fail("line {}: its duration is negative", number);
  }
  return markers;
}

// Turns values of a rising column, such as a device's time stamps, into the rows that have them.
void turn_into_rows(const Channel& source, std::vector<Marker>& markers) {
  Numbers stamps;
  const auto values = source.open();
  for (NumberSpan block = values->next(); !block.empty(); block = values->next())
    stamps.insert(stamps.end(), block.begin(), block.end());
  const auto is_no_rise = [](double a, double b) { return !(a <= b); };
  if (stamps.size() < 2 || stamps.front() == stamps.back() ||
      std::adjacent_find(stamps.begin(), stamps.end(), is_no_rise) != stamps.end())
    fail("its onsets refer to the column {}, whose values do not rise", quote(source.name));
  const double mean_step = (stamps.back() - stamps.front()) / real(stamps.size() - 1);
  for (Marker& marker : markers) {
    const auto next = std::lower_bound(stamps.begin(), stamps.end(), marker.onset_s);
    const auto row = std::min(static_cast<std::size_t>(next - stamps.begin()), stamps.size() - 1);
    const double step = next == stamps.begin() || next == stamps.end() ? mean_step : *next - *(next - 1);
    marker.onset_s = real(row) + (marker.onset_s - stamps[row]) / step;
  }
}

}  // namespace

std::optional<Path> physio_events_of(const Path& physio_file) {
  const std::string name = path_text(physio_file.filename());
  for (const char* ending : {"physioevents.tsv.gz", "physioevents.tsv"}) {
    const Path file = physio_file.parent_path() / (name.substr(0, name.rfind('_') + 1) + ending);
    if (std::error_code error; std::filesystem::exists(file, error)) return file;
  }
  return std::nullopt;
}

void add_physio_events(const Path& file, std::span<const Channel> channels, RawRecording& raw) {
  const PhysioEventsSidecar sidecar = read_physio_events_sidecar(file);
  std::vector<Marker> markers = read_physio_event_rows(file, sidecar.columns);
  if (sidecar.onset_source) {
    const auto source = std::find_if(channels.begin(), channels.end(), [&](const Channel& channel) {
      return channel.name == sidecar.onset_source;
    });
    if (source == channels.end())
      fail("its onsets refer to the column {}, which the physio file lacks", quote(*sidecar.onset_source));
    turn_into_rows(*source, markers);
  }
  for (Marker& marker : markers) {
    marker.onset_s = channels.front().time_at(marker.onset_s);
    raw.add_marker(std::move(marker));
  }
  if (raw.marker_streams.empty()) raw.marker_streams.emplace_back(physio_events_stream, 0);
  raw.marker_streams.front().second = raw.markers.size();
}

}  // namespace kardia
