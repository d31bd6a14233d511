// WFDB annotations as rdann prints them: time, sample, symbol, subtype, channel, number, and any text.
#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/containers/lines.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/wfdb.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

struct ListedAnnotation {
  Annotation annotation;
  WrittenTime time;
};

std::string_view take_word(std::string_view& line) {
  const std::string_view word = line.substr(0, line.starts_with('[') && line.size() > 1 && is_digit(line[1])
                                                   ? line.find(']') + 1
                                                   : line.find_first_of(" \t"));
  line = trim(line.substr(word.size()));
  return word;
}

std::optional<ListedAnnotation> parse_listed(std::string_view line) {
  std::string written(take_word(line));
  // A date follows its clock time, with the day first.
  if (const std::size_t space = written.find(' '); space != std::string::npos) {
    const Strings date = split(written.substr(space + 1, written.size() - space - 2), '/');
    if (date.size() == 3)
      written = fmt::format("{}-{}-{} {}", date[2], date[1], date[0], written.substr(1, space - 1));
  }
  auto time = parse_written_time(written);
  const auto sample = parse_number(take_word(line));
  const std::string_view symbol = take_word(line);
  const auto subtype = parse_number(take_word(line));
  const auto channel = parse_number(take_word(line));
  if (!time || !sample || !subtype || !channel || !parse_number(take_word(line)) || symbol.size() > 4 ||
      parse_number(symbol))
    return std::nullopt;
  if (std::abs(*sample) > 1e15 || *sample != std::floor(*sample) || *channel < 0 || *channel > 255)
    return std::nullopt;
  time->is_elapsed = written.find_first_of("[-") == std::string::npos;
  return ListedAnnotation{{.sample = static_cast<std::int64_t>(*sample),
                           .symbol = std::string(symbol),
                           .channel = static_cast<unsigned>(*channel),
                           .text = std::string(line)},
                          *time};
}

}  // namespace

bool is_wfdb_listing(const Source& source) {
  const std::string start = text_start(source.bytes, 200);
  if (start.find(':') == std::string::npos) return false;
  const Strings lines = split(start, '\n');
  return lines.size() > 2 && parse_listed(trim(lines[1])) &&
         (lines[0].find("Sample") != std::string::npos || parse_listed(trim(lines[0])));
}

WfdbAnnotations read_annotation_listing(const Source& source) {
  WfdbAnnotations annotations;
  std::optional<WrittenTime> first;
  double span_s = 0;
  for_each_line(source.bytes, [&](std::string_view line, std::size_t number) {
    const auto listed = parse_listed(line);
    if (!listed && (line.empty() || !first)) return;
    if (!listed) fail("line {}: {} is not an annotation as rdann prints it; correct it", number, quote(line));
    check_beat_count(annotations.items.size());
    if (!first) first = listed->time;
    span_s += std::remainder(listed->time.clock_s - first->clock_s - span_s, day_s);
    annotations.items.push_back(listed->annotation);
  });
  if (!(span_s > 0)) fail("its annotations span no time, so their sampling rate is unknown");
  // The times are rounded to ms, so they only give the rate, and the samples give the times.
  const double samples = real(annotations.items.back().sample - annotations.items.front().sample);
  const double whole_hz = std::round(samples / span_s);
  annotations.rate_hz =
      std::abs(samples - whole_hz * span_s) <= 0.002 * whole_hz ? whole_hz : samples / span_s;
  if (!(annotations.rate_hz >= 1)) fail("its sample numbers do not rise with its times");
  if (!first->is_elapsed)
    annotations.start =
        shifted(as_start_time(*first), -real(annotations.items.front().sample) / annotations.rate_hz);
  return annotations;
}

}  // namespace kardia
