// Decides whether a column holds intervals or times, and in which unit: by the settings, then by what the
// file states, then by the values.
#include <cmath>

#include "kardia/input/beats/heart_check.hpp"
#include "kardia/numeric/vectorised.hpp"
#include "kardia/text/error.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

BeatKind choose_kind(const Shape& shape, const Heading& heading, const BeatSettings& settings) {
  if (settings.kind != BeatKind::automatic) return settings.kind;
  const BeatKind kind = kind_by_shape(shape, settings);
  if (role_of(heading) == Role::interval) {
    if (kind == BeatKind::times && !shape.is_narrow && shape.count >= 12)
      fail("column {} is named for intervals but rises like beat times; set beats.kind", quote(heading.text));
    return BeatKind::intervals;
  }
  if (kind == BeatKind::automatic && role_of(heading) != Role::time)
    fail(R"(the values may be intervals or beat times; set beats.kind to "intervals" or "times")");
  return kind == BeatKind::automatic ? BeatKind::times : kind;
}

// For whole numbers in a file that states a sampling rate, and no unit.
bool counts_samples(double length, const Shape& shape, const BeatColumn& column,
                    const BeatSettings& settings) {
  const double sample_ms = 1000 / *column.stated.rate_hz;
  const bool fits_samples = length * sample_ms >= 60 && length * sample_ms <= 2000;
  if (!fits_samples || plausible_unit(length, settings) != "ms") return fits_samples;
  // Times in ms that were measured at this rate lie on its grid.
  const auto is_on_grid = [&](double ms) {
    return std::isnan(ms) || std::abs(std::remainder(ms, sample_ms)) <= 0.5;
  };
  if (sample_ms == 1 ||
      (sample_ms > 1.5 && std::all_of(column.values.begin(), column.values.end(), is_on_grid)))
    return false;
  if (shape.rising >= 0.75) return true;
  const auto is_usual = [](double ms) { return ms >= 400 && ms <= 1300; };
  if (is_usual(length) && !is_usual(length * sample_ms)) return false;
  fail(
      "it states a sampling rate of {} Hz, so these whole numbers may be samples or ms; set beats.unit, and "
      "beats.rate_hz for samples",
      format_number(*column.stated.rate_hz));
}

std::string_view other_reading(double length) {
  if (length >= 35 && length <= 220) return " (if these are heart rates, export the beat-to-beat data)";
  return length > 3000 ? " (if these are an ECG or a pulse wave, set signal.rate_hz)" : "";
}

std::string choose_unit(double length, const Shape& shape, const BeatColumn& column,
                        const BeatSettings& settings, Strings& notes) {
  if (settings.unit != BeatUnit::automatic)
    return settings.unit == BeatUnit::s ? "s" : (settings.unit == BeatUnit::ms ? "ms" : "samples");
  if (!column.heading.unit.empty()) return column.heading.unit;
  if (!column.stated.unit.empty()) return column.stated.unit;
  if (const auto divisor = unix_divisor(shape.value))
    return *divisor == 1 ? "s" : (*divisor == 1e3 ? "ms" : (*divisor == 1e6 ? "us" : "ns"));
  if (column.stated.rate_hz && shape.is_whole && counts_samples(length, shape, column, settings))
    return "samples";
  if (settings.rate_hz && shape.is_whole && settings.rate_hz != column.stated.rate_hz)
    fail(R"(beats.rate_hz is set, so these whole numbers may be samples or ms; set beats.unit)");
  const std::string_view unit = plausible_unit(length, settings);
  if (unit.empty()) {
    fail(
        R"(the median interval is {}, which is no heartbeat in s or ms{}; for sample counts set beats.unit to "samples" and beats.rate_hz, and for a small animal set beats.unit and artifacts.limits_ms)",
        format_number(length), other_reading(length));
  }
  if (unit == "ms" && shape.is_whole && length < 500 && settings.least_ms >= 300 && !column.stated.rate_hz) {
    notes.push_back(fmt::format(
        "read as ms, which means {:.0f} bpm; if these are sample counts, set beats.unit and beats.rate_hz, "
        "and if they are an ECG or a pulse wave, set signal.rate_hz",
        60000 / length));
  }
  // The middle of a 12-bit converter's range is such a number.
  if (unit == "ms" && shape.is_whole && length > 1500 && shape.count > 1000 && shape.rising < 0.75 &&
      role_of(column.heading) != Role::interval)
    notes.push_back(
        fmt::format("read as ms, which means {:.0f} bpm; if these are the counts of an ECG or a pulse wave, "
                    "set signal.rate_hz",
                    60000 / length));
  return std::string(unit);
}

std::optional<double> choose_rate(const BeatColumn& column, const BeatSettings& settings,
                                  Recording& recording) {
  const std::optional<double>& stated = column.stated.rate_hz;
  if (recording.unit != "samples") return settings.rate_hz ? settings.rate_hz : stated;
  if (!settings.rate_hz && !stated)
    fail("it counts samples; set beats.rate_hz, or beats.unit if it does not");
  if (settings.rate_hz && stated && settings.rate_hz != stated)
    recording.notes.push_back(
        fmt::format("it states a sampling rate of {} Hz, and was read at the {} Hz of beats.rate_hz",
                    format_number(*stated), format_number(*settings.rate_hz)));
  return settings.rate_hz ? settings.rate_hz : stated;
}

void refuse_odd_intervals(const BeatColumn& column, const std::string& unit) {
  std::size_t hundreds = 0;
  const bool is_ms = unit == "ms";
  const bool is_s = unit == "s";
  const NumberSpan values = column.values;
  const double most = is_s ? 200 : HUGE_VAL;
  const double least = is_ms ? 3 : 0;
  if (count_where(values.size(), [=](std::size_t i) { return values[i] < least; }) +
          count_where(values.size(), [=](std::size_t i) { return values[i] >= most; }) ==
      0)
    return;
  if (values.front() >= most && values.front() == std::floor(values.front()))
    fail(
        "{}: {} does not fit among intervals in s, and may be a rate or a count; start that line with # if "
        "it is",
        column.place(0), format_number(values.front()));
  for (std::size_t i = 0; i < column.values.size(); ++i) {
    const double value = column.values[i];
    if (value < 0)
      fail("{}: an interval cannot be {}; correct it, or write NA for a missing value", column.place(i),
           format_number(value));
    hundreds += value >= 200 ? 1 : 0;
    if ((is_ms && value < 3 && value != std::floor(value)) ||
        (is_s && value >= 200 && 50 * hundreds > column.values.size() + 50)) {
      fail(
          R"({}: {} does not fit among intervals in {}; use one unit throughout, or set beats.decimal to "comma" if points separate thousands)",
          column.place(i), format_number(value), unit);
    }
  }
}

// Unix times become seconds from the first beat.
void rebase_unix_times(Numbers& values, double per_second, Recording& recording) {
  const double first =
      *std::find_if(values.begin(), values.end(), [](double value) { return !std::isnan(value); });
  if (unix_divisor(first) != per_second || recording.unit == "samples") return;
  recording.clock.start = {.unix_s = first / per_second};
  // Numbers this large carry noise below a microsecond.
  for (double& value : values) value = std::round((value - first) * 1e6 / per_second) * per_second / 1e6;
}

}  // namespace

BeatKind settle_kind_and_unit(BeatColumn& column, const BeatSettings& settings, Recording& recording) {
  if (column.stated.start) recording.clock.start = *column.stated.start;
  check_beat_count(column.values.size());
  const Shape shape = shape_of(column.values);
  refuse_other_than_beats(column, shape, settings, recording.notes);
  const BeatKind kind = choose_kind(shape, column.heading, settings);
  if (shape.count < (kind == BeatKind::times ? 2U : 1U)) fail("it holds no interval");
  if (kind == BeatKind::times && shape.rising < 0.75)
    lay_out_times(column, recording);  // names the first step back
  const double length = kind == BeatKind::times ? shape.step : shape.value;
  recording.kind = kind == BeatKind::times ? "times" : "intervals";
  recording.unit = choose_unit(length, shape, column, settings, recording.notes);
  recording.rate_hz = choose_rate(column, settings, recording);
  const double per_second =
      recording.unit == "samples" ? *recording.rate_hz : units_per_second(recording.unit);
  if (!(length / per_second >= 0.01 && length / per_second <= 20)) {
    fail(
        "read in {}, the median interval is {} ms, which is no heartbeat; check beats.unit, beats.kind and "
        "beats.decimal",
        recording.unit, format_number(1000 * length / per_second));
  }
  if (kind == BeatKind::times && settings.kind == BeatKind::automatic &&
      length / per_second > settings.most_ms / 1000)
    fail<EventsNotBeats>(
        "it looks like a table of events, as its times lie {} s apart; if they are beats, set beats.kind",
        format_number(length / per_second));
  if (kind == BeatKind::times)
    rebase_unix_times(column.values, per_second, recording);
  else
    refuse_odd_intervals(column, recording.unit);
  if (kind == BeatKind::times)
    for (double& value : column.values) value /= per_second;
  else if (per_second != 1000)
    for (double& value : column.values) value = value * 1000 / per_second;
  return kind;
}

}  // namespace kardia
