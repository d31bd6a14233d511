// The physio files of BIDS: rows without headings, which JSON files describe.
#include "kardia/input/bids_names.hpp"
#include "kardia/input/signals/bids_physio_events.hpp"
#include "kardia/input/signals/bids_sidecar.hpp"
#include "kardia/input/signals/text_rows.hpp"

namespace kardia {
namespace {

// `zero_s` is the StartTime of the recording's first sample.
std::vector<Channel> physio_channels(const RandomBytes& file, const PhysioSidecar& sidecar, double zero_s,
                                     Strings& notes) {
  LineStream lines(file);
  const std::string first(trim(lines.next().value_or("")));
  // BIDS asks for tabs, and some converters line the columns up with spaces.
  const char delimiter = first.find('\t') == std::string::npos && sidecar.columns.size() > 1 ? ' ' : '\t';
  RowLayout layout{.file = file, .delimiter = sidecar.columns.size() == 1 ? '\n' : delimiter};
  Strings cells = split(first, delimiter);
  if (delimiter == ' ') std::erase(cells, "");
  if (cells.size() != sidecar.columns.size())
    fail("it has {} column(s), and its sidecar names {}; correct the sidecar's Columns", cells.size(),
         sidecar.columns.size());
  layout.skipped_lines =
      cells == sidecar.columns ? 1 : 0;  // BIDS forbids headings, and converters write them
  const std::size_t rows = scan_rows(layout, notes);
  std::vector<Channel> channels;
  for (std::size_t c = 0; c < sidecar.columns.size(); ++c)
    channels
        .emplace_back(row_channel(sidecar.columns[c], layout, c, rows,
                                  {{0, sidecar.start_s - zero_s, sidecar.rate_hz}}))
        .unit = sidecar.units[c];
  return channels;
}

void add_physio_file(const Path& path, const RandomBytes& file, const PhysioSidecar& sidecar,
                     RawRecording& raw) {
  const std::vector<Channel> channels = physio_channels(file, sidecar, raw.clock.origin_s, raw.notes);
  for (const Channel& channel : channels) {
    const auto is_namesake = [&](const Channel& other) { return other.name == channel.name; };
    if (std::none_of(raw.channels.begin(), raw.channels.end(), is_namesake)) raw.channels.push_back(channel);
  }
  const auto events = physio_events_of(path);
  try {
    if (events) add_physio_events(*events, channels, raw);
  } catch (const Error& error) {
    // The heart can be analysed without them.
    raw.notes.push_back(
        fmt::format("the events in {} were not read: {}", path_text(events->filename()), error.what()));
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
  add_physio_file(source.path, source.file, sidecar, raw);
  for (const Path& other : other_physio_files(source.path))
    naming_file(path_text(other.filename()),
                [&] { add_physio_file(other, RandomBytes::open(other), read_physio_sidecar(other), raw); });
  return raw;
}

std::vector<Path> bids_companions(const SignalSource& source) {
  if (!is_physio_file(source)) return {};
  std::vector<Path> recordings = other_physio_files(source.path);
  recordings.push_back(source.path);
  std::vector<Path> files = recordings;
  for (const Path& recording : recordings) {
    for (const char* ending : {"physio.json", "physioevents.json"})
      for (const Path& sidecar : inherited_files(recording, ending)) files.push_back(sidecar);
    if (const auto events = physio_events_of(recording)) files.push_back(*events);
  }
  if (const auto events = bids_event_file(source.path)) files.push_back(*events);
  return files;
}

}  // namespace

SignalFormat bids_format() { return {.name = "bids", .read = read_bids, .companions = bids_companions}; }

}  // namespace kardia
