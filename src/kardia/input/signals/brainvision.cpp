// BrainVision: a header, a file of samples and a file of markers.
#include <cmath>
#include <map>
#include "kardia/containers/encoding.hpp"
#include "kardia/containers/lines.hpp"
#include "kardia/input/signals/records.hpp"
#include "kardia/input/signals/text_rows.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

// Its keys are in lower case. Free text, which follows [Comment], is left out.
class VisionFile {
 public:
  explicit VisionFile(std::string bytes) {
    std::string section;
    for_each_line(std::move(bytes), [&](std::string_view line, std::size_t) {
      if (section == "[comment]" || line.starts_with(';')) return;
      const std::size_t equals = line.find('=');
      if (line.starts_with('['))
        section = lower(line);
      else if (equals == std::string_view::npos)
        return;
      else if (section == "[marker infos]")
        markers.emplace_back(line.substr(equals + 1));
      else if (section != "[coordinates]")
        values_.try_emplace(lower(trim(line.substr(0, equals))), trim(line.substr(equals + 1)));
    });
  }

  std::string text(const std::string& key) const { return values_.contains(key) ? values_.at(key) : ""; }
  bool says(const std::string& key, std::string_view word) const { return lower(text(key)) == word; }
  std::size_t count(const std::string& key, double most) const {
    const double number = text(key).empty() ? 0 : parse_number(text(key)).value_or(-1);
    if (number < 0 || number > most) fail("its header gives {} for {}; correct it", quote(text(key)), key);
    return static_cast<std::size_t>(number);
  }

  Strings markers;

 private:
  std::map<std::string, std::string> values_;
};

Strings vision_fields(const std::string& entry, std::size_t least) {
  Strings fields = split(entry, ',');
  fields.resize(std::max(fields.size(), least));
  for (std::string& field : fields) field = replace_all(trim(field), "\\1", ",");
  return fields;
}

bool is_vision_file(std::string_view head, std::string_view kind) {
  const std::string start = text_start(head, 100);
  const std::string first_line = lower(std::string_view(start).substr(0, start.find('\n')));
  return first_line.starts_with("brain") && first_line.find("vision") != std::string::npos &&
         first_line.find(kind) != std::string::npos;
}

struct VisionParts {
  VisionFile header;
  Path header_path, samples;
  std::optional<Path> markers;
};

// Any of the three files stands for the recording.
std::optional<VisionParts> find_vision_parts(const SignalSource& source) {
  const bool is_header = is_vision_file(source.head, "header file");
  if (!is_header && !is_one_of(lower(path_text(source.path.extension())), {".eeg", ".dat", ".vmrk"}))
    return std::nullopt;
  const Path header_path = is_header ? source.path : Path(source.path).replace_extension(".vhdr");
  std::error_code error;
  if (!is_header && !std::filesystem::exists(header_path, error)) return std::nullopt;
  VisionParts parts{
      VisionFile(is_header ? source.unpacked_file().whole() : read_file(header_path)), header_path, {}, {}};
  // Renamed files keep their old names inside, which by now may be those of another recording.
  const auto find = [&](const std::string& key) {
    const Path named =
        source.beside(replace_all(parts.header.text(key), "$b", path_text(header_path.stem())));
    const Path namesake = Path(header_path).replace_extension(named.extension());
    return std::filesystem::exists(namesake, error) ? namesake : named;
  };
  parts.samples = find("datafile");
  if (!parts.header.text("markerfile").empty()) parts.markers = find("markerfile");
  return parts;
}

// As in 20240301093000123456.
StartTime vision_time(const std::string& digits) {
  if (digits.size() != 20) return {};
  const auto part = [&](std::size_t at) { return digits.substr(at, 2); };
  return parse_timestamp(fmt::format("{}-{}-{} {}:{}:{}.{}", digits.substr(0, 4), part(4), part(6), part(8),
                                     part(10), part(12), digits.substr(14)))
      .value_or(StartTime{});
}

// Returns the segments. A later "New Segment" is a pause, whose length its date gives.
std::vector<Segment> read_vision_markers(const VisionFile& file, double rate_hz, std::size_t samples,
                                         RawRecording& raw) {
  std::vector<std::pair<double, Strings>> entries;
  for (const std::string& entry : file.markers) {
    Strings fields = vision_fields(entry, 6);
    const auto position = parse_number(fields[2]);
    if (!position) fail("its marker {} has no position; correct the file of markers", quote(entry));
    entries.emplace_back(std::max(*position - 1, 0.0), std::move(fields));
  }
  std::stable_sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
    return std::pair(a.first, a.second[0] != "New Segment") <
           std::pair(b.first, b.second[0] != "New Segment");
  });
  Channel clock{.rate_hz = rate_hz, .segments = {{.rate_hz = rate_hz}}};
  for (const auto& [sample, fields] : entries) {
    if (fields[0] == "New Segment" && sample < real(samples)) {
      const StartTime time = vision_time(fields[5]);
      const double stated_s =
          time.day && raw.clock.start.day && time.clock_s && raw.clock.start.clock_s
              ? (*time.day - *raw.clock.start.day) * day_s + *time.clock_s - *raw.clock.start.clock_s
              : 0;
      if (sample == 0) raw.clock.start = time;
      if (sample > 0 && stated_s <= 0 && !raw.clock.untimed_from_s)
        raw.clock.untimed_from_s = clock.time_at(sample);
      if (static_cast<std::size_t>(sample) > clock.segments.back().first_sample)
        clock.segments.push_back(
            {static_cast<std::size_t>(sample), std::max(stated_s, clock.time_at(sample)), rate_hz});
    }
    const double length = parse_number(fields[3]).value_or(0);
    raw.add_marker({.onset_s = clock.time_at(sample),
                    .code = fields[0] + "/" + fields[1],
                    .duration_s = length > 1 ? std::optional(length / rate_hz) : std::nullopt});
  }
  return clock.segments;
}

std::vector<Channel> binary_vision_channels(const VisionFile& header, const RandomBytes& file,
                                            std::size_t count, double rate_hz, Strings& notes) {
  static const std::map<std::string, SampleType> types{{"", SampleType::i16},
                                                       {"int_16", SampleType::i16},
                                                       {"uint_16", SampleType::u16},
                                                       {"int_32", SampleType::i32},
                                                       {"ieee_float_32", SampleType::f32}};
  const auto type = types.find(lower(header.text("binaryformat")));
  if (type == types.end())
    fail("its samples are stored as {}, which is not known", quote(header.text("binaryformat")));
  const std::size_t width = size_of(type->second);
  const std::size_t first_byte = header.count("dataoffset", real(file.size()));
  const std::size_t bytes =
      file.size() - first_byte - header.count("trailersize", real(file.size() - first_byte));
  const std::size_t stated = header.count("datapoints", 1e15);
  const std::size_t samples = std::min(bytes / (count * width), stated > 0 ? stated : bytes);
  const bool is_by_channel = header.says("dataorientation", "vectorized");
  check_promised_bytes(real(stated) * real(count * width), file.size());
  if (stated > samples || (stated == 0 && bytes % (count * width) != 0)) {
    if (is_by_channel)
      fail("its file of samples is cut short, and holds one channel after another; copy it again");
    notes.push_back(cut_short_note(real(samples) / rate_hz, real(stated) / rate_hz));
  }
  std::vector<Channel> channels;
  for (std::size_t c = 0; c < count; ++c)
    channels.push_back(record_channel(
        "", rate_hz, file,
        {.first_byte = first_byte + c * width * (is_by_channel ? samples : 1),
         .record_bytes = width * (is_by_channel ? 1 : count),
         .records = samples,
         .type = type->second,
         .order = header.says("usebigendianorder", "yes") ? std::endian::big : std::endian::little}));
  return channels;
}

std::vector<Channel> text_vision_channels(const VisionFile& header, const RandomBytes& file,
                                          std::size_t count, double rate_hz, Strings& notes) {
  if (header.says("dataorientation", "vectorized"))
    fail("its samples are text with a line for each channel; export them as binary, or multiplexed");
  const RowLayout layout{.file = file,
                         .skipped_lines = header.count("skiplines", 1e6),
                         .delimiter = ' ',
                         .has_decimal_comma = header.text("decimalsymbol") == ","};
  const std::size_t rows = scan_rows(layout, notes);
  std::vector<Channel> channels;
  for (std::size_t c = 0; c < count; ++c)
    channels.push_back(
        row_channel("", layout, header.count("skipcolumns", 1e6) + c, rows, {{.rate_hz = rate_hz}}));
  return channels;
}

std::optional<RawRecording> read_brainvision(const SignalSource& source, const SignalSettings& /*settings*/) {
  const auto parts = find_vision_parts(source);
  if (!parts) {
    if (is_vision_file(source.head, "marker file"))
      fail("it holds BrainVision's markers; put its .vhdr file beside it");
    return std::nullopt;
  }
  const VisionFile& header = parts->header;
  const std::size_t count = header.count("numberofchannels", limits::channels);
  const double rate_hz = 1e6 / parse_number(header.text("samplinginterval")).value_or(0);
  if (count == 0 || !(rate_hz > 0 && rate_hz <= 1e7) ||
      lower(header.text("datatype")).starts_with("frequency"))
    fail("its header does not give the channels and the sampling interval of a signal in time");
  RawRecording raw{.format = "brainvision", .clock = {.can_pause = true}};
  const RandomBytes file =
      naming_file(path_text(parts->samples.filename()), [&] { return RandomBytes::open(parts->samples); });
  raw.channels = (header.says("dataformat", "ascii") ? text_vision_channels : binary_vision_channels)(
      header, file, count, rate_hz, raw.notes);
  std::vector<Segment> segments;
  if (std::error_code error; parts->markers && std::filesystem::exists(*parts->markers, error))
    segments =
        read_vision_markers(VisionFile(read_file(*parts->markers)), rate_hz, raw.channels[0].samples, raw);
  else if (parts->markers)
    raw.notes.push_back(
        fmt::format("its file of markers, {}, is missing, so it has no events and its pauses are not known",
                    quote(header.text("markerfile"))));
  if (segments.size() * count > limits::markers)
    fail("it has more than the limit of {} pauses in all its channels", limits::markers);
  for (std::size_t c = 0; c < count; ++c) {
    const Strings fields = vision_fields(header.text(fmt::format("ch{}", c + 1)), 4);
    Channel& channel = raw.channels[c];
    channel.name = fields[0].empty() ? std::to_string(c + 1) : fields[0];
    channel.unit = fields[3].empty() ? "µV" : fields[3];
    channel.segments = segments;
    rescale(channel, parse_number(fields[2]).value_or(1));
  }
  return raw;
}

std::vector<Path> brainvision_companions(const SignalSource& source) {
  const auto parts = find_vision_parts(source);
  if (!parts) return {};
  return {parts->header_path, parts->samples, parts->markers.value_or(parts->header_path)};
}

}  // namespace

SignalFormat brainvision_format() {
  return {.name = "brainvision", .read = read_brainvision, .companions = brainvision_companions};
}

}  // namespace kardia
