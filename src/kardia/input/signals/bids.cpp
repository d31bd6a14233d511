// The physio files of BIDS: rows without headings, which JSON files describe.
#include <nlohmann/json.hpp>
#include "kardia/input/bids_names.hpp"
#include "kardia/input/signals/text_rows.hpp"

namespace kardia {
namespace {

struct PhysioSidecar {
  Strings columns, units;
  double rate_hz = 0, start_s = 0;
};

PhysioSidecar read_physio_sidecar(const Path& file) {
  const auto refuse_depth = [](int depth, auto /*event*/, const auto& /*parsed*/) {
    if (depth > static_cast<int>(limits::json_depth))
      fail("it has more than the limit of {} levels", limits::json_depth);
    return true;
  };
  nlohmann::json merged = nlohmann::json::object();
  std::string last = "its sidecar";
  try {
    for (const Path& path : inherited_files(file, "physio.json")) {
      last = path_text(path.filename());
      merged.update(naming_file(last, [&] {
        return nlohmann::json::parse(RandomBytes::open(path).whole(limits::protocol_bytes), refuse_depth);
      }));
    }
    if (!merged.contains("Columns") || !merged.contains("SamplingFrequency"))
      fail(
          "no _physio.json beside it or above it gives its Columns and SamplingFrequency; copy that file "
          "too");
    PhysioSidecar sidecar{merged["Columns"].get<Strings>(),
                          {},
                          merged["SamplingFrequency"].get<double>(),
                          merged.value("StartTime", 0.0)};
    if (sidecar.columns.size() > limits::channels)
      fail("it has more than the limit of {} channels", limits::channels);
    for (const std::string& column : sidecar.columns)
      sidecar.units.push_back(merged[column].is_object() ? merged[column].value("Units", "") : "");
    return sidecar;
  } catch (const nlohmann::json::exception& error) {
    fail("{} is not what BIDS calls for ({}); correct it", last, error.what());
  }
}

// `zero_s` is the StartTime of the recording's first sample.
void add_physio_channels(const RandomBytes& file, const PhysioSidecar& sidecar, double zero_s,
                         RawRecording& raw) {
  RowLayout layout{.file = file, .delimiter = sidecar.columns.size() == 1 ? '\n' : '\t'};
  LineStream lines(file);
  const std::string first(lines.next().value_or(""));
  const Strings cells = split(trim(first), '\t');
  if (cells.size() != sidecar.columns.size())
    fail("it has {} column(s), and its sidecar names {}; correct the sidecar's Columns", cells.size(),
         sidecar.columns.size());
  layout.skipped_lines =
      cells == sidecar.columns ? 1 : 0;  // BIDS forbids headings, and converters write them
  const std::size_t rows = scan_rows(layout, raw.notes);
  for (std::size_t c = 0; c < sidecar.columns.size(); ++c) {
    const auto is_namesake = [&](const Channel& channel) { return channel.name == sidecar.columns[c]; };
    if (std::any_of(raw.channels.begin(), raw.channels.end(), is_namesake)) continue;
    raw.channels
        .emplace_back(row_channel(sidecar.columns[c], layout, c, rows,
                                  {{0, sidecar.start_s - zero_s, sidecar.rate_hz}}))
        .unit = sidecar.units[c];
  }
}

// A file that only borrows the ending, and has headings of its own, is a plain table.
bool is_physio_file(const SignalSource& source) {
  const auto name = parse_bids_name(source.path);
  return name && name->is_physio() && !name->entities.empty() &&
         (source.head.empty() || !is_letter(source.head[0]) ||
          !inherited_files(source.path, "physio.json").empty());
}

// Eye trackers' files have the same ending, and are large.
std::vector<Path> other_physio_files(const Path& file) {
  std::vector<Path> files = other_recordings(file);
  std::erase_if(files, [](const Path& other) {
    return path_text(other.filename()).find("recording-eye") != std::string::npos;
  });
  return files;
}

std::optional<Path> bids_event_file(const Path& file) {
  const std::vector<Path> files = inherited_files(file, "events.tsv");
  return files.empty() ? std::nullopt : std::optional(files.back());
}

std::optional<RawRecording> read_bids(const SignalSource& source, const SignalSettings& /*settings*/) {
  if (!is_physio_file(source)) return std::nullopt;
  const PhysioSidecar sidecar = read_physio_sidecar(source.path);
  RawRecording raw{
      .format = "bids", .clock = {.origin_s = sidecar.start_s}, .event_file = bids_event_file(source.path)};
  add_physio_channels(source.file, sidecar, sidecar.start_s, raw);
  for (const Path& other : other_physio_files(source.path))
    naming_file(path_text(other.filename()), [&] {
      add_physio_channels(RandomBytes::open(other), read_physio_sidecar(other), sidecar.start_s, raw);
    });
  return raw;
}

std::vector<Path> bids_companions(const SignalSource& source) {
  if (!is_physio_file(source)) return {};
  std::vector<Path> recordings = other_physio_files(source.path);
  recordings.push_back(source.path);
  std::vector<Path> files = recordings;
  for (const Path& recording : recordings)
    for (const Path& sidecar : inherited_files(recording, "physio.json")) files.push_back(sidecar);
  if (const auto events = bids_event_file(source.path)) files.push_back(*events);
  return files;
}

}  // namespace

SignalFormat bids_format() { return {.name = "bids", .read = read_bids, .companions = bids_companions}; }

}  // namespace kardia
