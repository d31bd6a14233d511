// WFDB records: a header that names the files of the signals, or the segments of a longer record.
#include <map>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/gzip.hpp"
#include "kardia/containers/lines.hpp"
#include "kardia/input/signals/wfdb_samples.hpp"
#include "kardia/input/wfdb.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

struct WfdbRecord {
  std::optional<std::size_t> frames;
  std::vector<WfdbSignal> signals;
  Named<std::size_t> segments;  // each with its frames
};

Strings fields_of(std::string_view line) {
  Strings fields = split(replace_all(line.substr(0, 1000), "\t", " "), ' ');
  std::erase(fields, "");
  return fields;
}

std::size_t wfdb_count(std::string_view text, double most) {
  const auto count = parse_number(text);
  if (!count || *count < 0 || *count > most)
    fail("{} cannot be right in its header; correct it", quote(text));
  return static_cast<std::size_t>(*count);
}

// As in "100.dat 212x4:2+512 200(1024)/mV 12 0 995 -22131 0 lead II".
WfdbSignal parse_signal_line(const Strings& fields) {
  if (fields.size() < 2) fail("its signal {} has no storage format; correct the header", quote(fields[0]));
  const auto after = [](const std::string& field, char mark) {
    const std::size_t at = field.find(mark);
    return at == std::string::npos ? "" : field.substr(at + 1, field.find_first_of("x:+)", at + 1) - at - 1);
  };
  const auto number = [&](std::size_t i) {
    return i < fields.size() ? parse_number(fields[i]) : std::nullopt;
  };
  WfdbSignal signal{
      .file = fields[0],
      .format = static_cast<int>(wfdb_count(fields[1].substr(0, fields[1].find_first_of("x:+")), 999))};
  if (!after(fields[1], 'x').empty())
    signal.per_frame = std::max<std::size_t>(1, wfdb_count(after(fields[1], 'x'), 1e4));
  if (!after(fields[1], ':').empty()) signal.skew = wfdb_count(after(fields[1], ':'), 1e5);
  if (!after(fields[1], '+').empty()) signal.first_byte = wfdb_count(after(fields[1], '+'), 1e12);
  const std::string gain = fields.size() > 2 ? fields[2] : "";
  if (const double stated = parse_number(gain.substr(0, gain.find_first_of("(/"))).value_or(0); stated != 0)
    signal.gain = stated;
  signal.baseline = parse_number(after(gain.substr(0, gain.find('/')), '(')).value_or(number(4).value_or(0));
  if (gain.find('/') != std::string::npos) signal.unit = as_utf8(gain.substr(gain.find('/') + 1));
  signal.first_value = number(5).value_or(number(4).value_or(0));
  if (fields.size() > 8) signal.name = as_utf8(join(Strings(fields.begin() + 8, fields.end()), " "));
  return signal;
}

WfdbRecord parse_record(std::string bytes) {
  std::vector<Strings> lines;
  for_each_line(std::move(bytes), [&](std::string_view line, std::size_t) {
    if (!line.empty() && !line.starts_with('#')) lines.push_back(fields_of(line));
  });
  if (lines.empty() || lines[0].size() < 2) fail("it has no WFDB record line, such as \"100 2 360\"");
  WfdbRecord record;
  if (lines[0].size() > 3 && wfdb_count(lines[0][3], 1e15) > 0) record.frames = wfdb_count(lines[0][3], 1e15);
  const bool has_segments = lines[0][0].find('/') != std::string::npos;
  const std::size_t count = wfdb_count(has_segments ? split(lines[0][0], '/').back() : lines[0][1],
                                       has_segments ? 1e5 : limits::channels);
  if (count >= lines.size())
    fail("its header lists {} of its {} signals or segments; copy it again", lines.size() - 1, count);
  std::map<std::string, std::pair<std::size_t, std::size_t>> counts_by_file;
  for (const Strings& fields : std::span(lines).subspan(1, count)) {
    if (has_segments) {
      record.segments.emplace_back(fields[0], wfdb_count(fields.back(), 1e15));
      continue;
    }
    WfdbSignal& signal = record.signals.emplace_back(parse_signal_line(fields));
    auto& [signals, samples] = counts_by_file[signal.file];
    std::tie(signal.position, signal.within) = std::pair(signals++, samples);
    if ((samples += signal.per_frame) > 1'000'000)
      fail("its frames are longer than any recording's; correct the header");
    if (signal.name.empty()) signal.name = std::to_string(record.signals.size());
  }
  for (WfdbSignal& signal : record.signals) signal.frame_samples = counts_by_file[signal.file].second;
  return record;
}

// A record is named by its header, or by a file of its signals.
std::optional<Path> header_of(const SignalSource& source) {
  if (is_one_of(path_text(source.path.extension()), {".txt", ".csv", ".atr"})) return std::nullopt;
  const Path header = wfdb_header_path(source.path);
  if (without_gz(source.path) == header) return source.path;
  if (std::error_code error; !std::filesystem::is_regular_file(header, error)) return std::nullopt;
  const bool is_listed =
      read_file(header, limits::protocol_bytes).find("\n" + path_text(source.path.filename()) + " ") !=
      std::string::npos;
  return is_listed ? std::optional(header) : std::nullopt;
}

template <class Visit>
void for_each_segment(const SignalSource& source, const WfdbRecord& record, const Visit& visit) {
  if (record.segments.empty()) return visit(record, 0);
  std::size_t first_frame = 0;
  for (const auto& [name, frames] : record.segments) {
    // "~" is a stretch without signals, and a segment without frames only lists those that will come.
    if (name != "~" && frames > 0) {
      const Path header = source.beside(name + ".hea");
      WfdbRecord segment = naming_file(
          as_utf8(name) + ".hea", [&] { return parse_record(read_file(header, limits::protocol_bytes)); });
      segment.frames = frames;
      visit(segment, first_frame);
    }
    first_frame += frames;
  }
}

struct WfdbPart {
  Path file;
  WfdbSignal signal;
  std::size_t frames;
};

// Opens one file at a time, since a record may have thousands.
class WfdbChain : public ValueStream {
 public:
  explicit WfdbChain(std::shared_ptr<const std::vector<WfdbPart>> parts) : parts_(std::move(parts)) {}

  std::span<const double> next() override {
    for (;; ++next_) {
      if (const auto values = part_ ? part_->next() : NumberSpan{};
          !values.empty() || next_ == parts_->size())
        return values;
      const WfdbPart& part = (*parts_)[next_];
      part_ = open_wfdb_signal(RandomBytes::open(part.file), part.signal, part.frames);
    }
  }

 private:
  std::shared_ptr<const std::vector<WfdbPart>> parts_;
  std::size_t next_ = 0;
  std::unique_ptr<ValueStream> part_;
};

// Signals that share a name match from segment to segment by their order. Past the end if there is none.
std::size_t nth_named(const std::vector<Channel>& channels, const std::string& name, std::size_t skipped) {
  for (std::size_t index = 0; index < channels.size(); ++index)
    if (channels[index].name == name && skipped-- == 0) return index;
  return channels.size();
}

std::optional<RawRecording> read_wfdb_record(const SignalSource& source, const SignalSettings& /*settings*/) {
  const auto header_path = header_of(source);
  if (!header_path) return std::nullopt;
  const std::string text = *header_path == source.path ? source.unpacked_file().whole(limits::protocol_bytes)
                                                       : read_file(*header_path, limits::protocol_bytes);
  const WfdbHeader header = parse_wfdb_header(text);
  RawRecording raw{.format = "wfdb", .clock = {.start = header.start}};
  std::vector<std::shared_ptr<std::vector<WfdbPart>>> parts;
  for_each_segment(source, parse_record(text), [&](const WfdbRecord& segment, std::size_t first_frame) {
    std::map<std::string, std::size_t> namesakes;
    for (const WfdbSignal& signal : segment.signals) {
      if (signal.format == 0) continue;
      const Path file = source.beside(signal.file);
      const std::size_t present =
          naming_file(as_utf8(signal.file), [&] { return wfdb_frames(RandomBytes::open(file), signal); });
      if (present < segment.frames)
        add_unique(raw.notes, cut_short_note(real(first_frame + present) / *header.rate_hz,
                                             real(first_frame + *segment.frames) / *header.rate_hz));
      const std::size_t index = nth_named(raw.channels, signal.name, namesakes[signal.name]++);
      if (index == raw.channels.size()) {
        raw.channels.push_back(
            {.name = signal.name,
             .unit = signal.unit,
             .rate_hz = *header.rate_hz * real(signal.per_frame),
             .open = [own = parts.emplace_back(std::make_shared<std::vector<WfdbPart>>())] {
               return std::make_unique<WfdbChain>(own);
             }});
      }
      Channel& channel = raw.channels[index];
      const double start_s = real(first_frame) / *header.rate_hz;
      if (channel.segments.empty() ||
          start_s > channel.time_at(real(channel.samples)) + 0.5 / channel.rate_hz)
        channel.segments.push_back({channel.samples, start_s, channel.rate_hz});
      parts[index]->push_back({file, signal, std::min(present, segment.frames.value_or(present))});
      channel.samples += parts[index]->back().frames * signal.per_frame;
    }
  });
  return raw;
}

std::vector<Path> wfdb_companions(const SignalSource& source) {
  const auto header = header_of(source);
  if (!header) return {};
  std::vector<Path> files{*header};
  const WfdbRecord record = parse_record(unpacked(read_file(*header, limits::protocol_bytes)));
  for (const auto& [name, frames] : record.segments)
    if (name != "~" && frames > 0) files.push_back(source.beside(name + ".hea"));
  for_each_segment(source, record, [&](const WfdbRecord& segment, std::size_t) {
    for (const WfdbSignal& signal : segment.signals)
      if (signal.format != 0) files.push_back(source.beside(signal.file));
  });
  return files;
}

}  // namespace

SignalFormat wfdb_signal_format() {
  return {.name = "wfdb", .read = read_wfdb_record, .companions = wfdb_companions};
}

}  // namespace kardia
