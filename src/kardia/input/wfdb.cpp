#include "kardia/input/wfdb.hpp"

#include <cmath>
#include <map>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/lines.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// The symbol of each annotation code; a space where none is assigned.
constexpr std::string_view symbols = R"( NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r)";
constexpr unsigned note = 22, last_annotation = 49, skip = 59, channel_word = 62, aux = 63;

bool is_definition(const Annotation& annotation) {
  return annotation.sample == 0 && annotation.code == note && annotation.text.starts_with("## ");
}

// Each 16-bit word has a code in its top 6 bits, and in the rest the samples since the last annotation.
std::vector<Annotation> parse_annotations(std::string_view bytes) {
  std::size_t at = 0;
  const auto take = [&](std::size_t count) {
    if (bytes.size() - at < count)
      fail("its WFDB annotations are cut short after byte {}; copy the file again", at);
    return bytes.substr((at += count) - count, count);
  };
  const auto take_word = [&] {
    const std::string_view two = take(2);
    return static_cast<unsigned char>(two[0]) + 256U * static_cast<unsigned char>(two[1]);
  };
  // Counted first, so that a huge file is refused without taking the memory. A text's words may count too.
  std::size_t count = 0;
  for (std::size_t high = 1; high < bytes.size(); high += 2)
    count += static_cast<unsigned char>(bytes[high]) >> 2U <= last_annotation ? 1 : 0;
  check_beat_count(count);
  std::vector<Annotation> annotations;
  annotations.reserve(count);
  std::int64_t sample = 0;
  unsigned channel = 0;
  for (unsigned word = 0; (word = take_word()) != 0;) {
    const unsigned code = word >> 10U;
    const unsigned value = word & 1023U;
    if (code == skip) {
      const unsigned high = take_word();
      sample += static_cast<std::int32_t>(high << 16U | take_word());
    } else if (code == aux) {
      const std::string_view text = take(value + value % 2).substr(0, value);
      if (!annotations.empty()) annotations.back().text = text.substr(0, text.find('\0'));
    } else if (code <= last_annotation) {
      annotations.push_back(
          {.sample = sample += value,
           .symbol = std::string(code < symbols.size() ? trim(symbols.substr(code, 1)) : ""),
           .code = code,
           .channel = channel});
    } else if (code == channel_word && !annotations.empty()) {
      annotations.back().channel = channel = value;
    } else if (code < skip) {  // NUM and SUB words, above it, take no time
      fail("byte {} is no WFDB annotation; the file is corrupt, or in another format", at - 2);
    }
  }
  if (bytes.find_first_not_of('\0', at) != std::string_view::npos)
    fail(
        "data follow the end mark of its WFDB annotations at byte {}; the file is corrupt, or in another "
        "format",
        at);
  return annotations;
}

// Notes at the start may state a rate, and define labels as in "42 X a description". Returns the rate.
std::optional<double> take_definitions(std::vector<Annotation>& annotations) {
  constexpr std::string_view resolution = "## time resolution:";
  std::optional<double> rate_hz;
  std::map<unsigned, std::string> own_symbols;
  bool is_defining = false;
  for (Annotation& annotation : annotations) {
    if (is_definition(annotation)) {
      if (annotation.text.starts_with(resolution))
        rate_hz = parse_number(trim(annotation.text.substr(resolution.size())));
      is_defining = annotation.text.starts_with("## annotation type definitions");
      annotation.code = 0;
    } else if (is_defining && annotation.sample == 0) {
      const Strings words = split(annotation.text, ' ');
      const double code = parse_number(words[0]).value_or(0);
      if (words.size() > 1 && code >= 1 && code <= last_annotation)
        own_symbols[static_cast<unsigned>(code)] = words[1];
      annotation.code = 0;
    } else if (own_symbols.contains(annotation.code)) {
      annotation.symbol = own_symbols[annotation.code];
    }
  }
  std::erase_if(annotations, [](const Annotation& annotation) { return annotation.code == 0; });
  return rate_hz;
}

}  // namespace

WfdbAnnotations read_annotations(const Source& source, std::optional<double> given_hz,
                                 std::string_view setting) {
  if (is_wfdb_listing(source)) return read_annotation_listing(source);
  WfdbAnnotations annotations{.items = parse_annotations(source.bytes)};
  WfdbHeader header;
  if (const auto path = wfdb_header_beside(source.path))
    header = naming_file(as_utf8(path_text(path->filename())),
                         [&] { return parse_wfdb_header(read_file(*path, limits::protocol_bytes)); });
  annotations.rate_hz =
      take_definitions(annotations.items).value_or(header.rate_hz.value_or(given_hz.value_or(0)));
  if (!(annotations.rate_hz >= 1))
    fail(
        "the sampling rate of these WFDB annotations is unknown; put the record's .hea file beside them, or "
        "set {}",
        setting);
  annotations.start = header.start;
  return annotations;
}

WfdbHeader parse_wfdb_header(std::string bytes) {
  Strings fields;
  for_each_line(std::move(bytes), [&](std::string_view line, std::size_t) {
    if (fields.empty() && !line.empty() && !line.starts_with('#'))
      fields = split(replace_all(line.substr(0, 1000), "\t", " "), ' ');
  });
  std::erase(fields, "");
  if (fields.size() < 2 || !parse_number(fields[1]))
    fail("it has no WFDB record line, such as \"100 2 360\"");
  constexpr double default_rate_hz = 250;
  // A counter frequency may follow the rate, after a slash.
  WfdbHeader header{.rate_hz = fields.size() > 2
                                   ? parse_number(fields[2].substr(0, fields[2].find_first_of("/(")))
                                   : default_rate_hz};
  if (!header.rate_hz) fail("{} is no sampling rate; correct it", quote(fields[2]));
  if (fields.size() < 5) return header;
  // Short forms count from the seconds, so 8:35 is not the morning.
  const auto colons = std::count(fields[4].begin(), fields[4].end(), ':');
  const Strings date = split(fields.size() > 5 ? fields[5] : "", '/');
  const std::string clock = (colons < 1 ? "0:0:" : (colons < 2 ? "0:" : "")) + fields[4];
  const auto dated = date.size() == 3
                         ? parse_timestamp(fmt::format("{}-{}-{} {}", date[2], date[1], date[0], clock))
                         : std::nullopt;
  header.start = dated.value_or(parse_timestamp(clock).value_or(StartTime{}));
  return header;
}

Path wfdb_header_path(const Path& annotations) { return without_gz(annotations).replace_extension(".hea"); }

bool is_wfdb(const Source& source) {
  return source.bytes.ends_with(std::string_view("\0\0", 2)) || wfdb_header_beside(source.path);
}

bool scores_epochs(const WfdbAnnotations& annotations) {
  Numbers times_s;
  for (const Annotation& annotation : annotations.items)
    if (is_beat_label(annotation.symbol)) times_s.push_back(real(annotation.sample) / annotations.rate_hz);
  return times_s.size() >= 5 && median(differences(times_s)) >= 10;
}

}  // namespace kardia
