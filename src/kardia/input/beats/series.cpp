#include "kardia/input/beats/series.hpp"

#include <cmath>

#include "kardia/core/error.hpp"
#include "kardia/core/limits.hpp"
#include "kardia/decode/timestamp.hpp"

namespace kardia {
namespace {

// Decisions need no more values than this, spread over the series.
constexpr std::size_t most_sampled = 128;

struct Shape {
  std::size_t count = 0;
  double value = 0, step = 0;  // medians
  double rising = 0;           // the share of the steps
  bool is_narrow = false;      // the largest value is under twice the smallest
  bool is_whole = true;
};

Shape shape_of(NumberSpan values) {
  Numbers sampled;
  Numbers steps;
  Shape shape;
  const std::size_t stride = values.size() / most_sampled + 1;
  double previous = std::nan("");
  sampled.reserve(most_sampled);
  steps.reserve(most_sampled);
  std::size_t next_sample = 0;
  for (const double value : values) {
    if (std::isnan(value)) continue;
    if (shape.count++ == next_sample) {
      sampled.push_back(value);
      next_sample += stride;
      if (shape.count > 1) steps.push_back(value - previous);
    }
    shape.rising += value > previous ? 1 : 0;
    previous = value;
  }
  if (sampled.empty()) return shape;
  const auto [least, most] = extremes(sampled);
  shape.is_narrow = most < 2 * least;
  shape.is_whole =
      std::all_of(sampled.begin(), sampled.end(), [](double value) { return value == std::floor(value); });
  shape.rising /= std::max(1.0, real(shape.count - 1));
  shape.value = median(std::move(sampled));
  shape.step = shape.rising >= 0.75 ? median(std::move(steps)) : 0;
  return shape;
}

std::string_view plausible_unit(double length, const BeatSettings& settings) {
  if (length >= 0.04 && length <= 3) return "s";
  return length >= settings.least_ms && length <= settings.most_ms ? "ms" : "";
}

// `automatic` means that both readings fit.
BeatKind kind_by_shape(const Shape& shape, const BeatSettings& settings) {
  if (shape.rising < 0.75) return BeatKind::intervals;
  if (!shape.is_narrow || plausible_unit(shape.value, settings).empty()) return BeatKind::times;
  if (plausible_unit(shape.step, settings).empty()) return BeatKind::intervals;
  if (shape.count >= 12) return BeatKind::times;
  return shape.rising < 1 ? BeatKind::intervals : BeatKind::automatic;
}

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

std::string choose_unit(double length, const Shape& shape, const Heading& heading,
                        const BeatSettings& settings, Strings& notes) {
  if (settings.unit != BeatUnit::automatic)
    return settings.unit == BeatUnit::s ? "s" : (settings.unit == BeatUnit::ms ? "ms" : "samples");
  if (!heading.unit.empty()) return heading.unit;
  if (const auto divisor = unix_divisor(shape.value))
    return *divisor == 1 ? "s" : (*divisor == 1e3 ? "ms" : "us");
  if (settings.rate_hz && shape.is_whole)
    fail(R"(beats.rate_hz is set, so these whole numbers may be samples or ms; set beats.unit)");
  const std::string_view unit = plausible_unit(length, settings);
  if (unit.empty()) {
    fail(
        R"(the median interval is {}, which is no heartbeat in s or ms; for sample counts set beats.unit to "samples" and beats.rate_hz, and for a small animal set beats.unit and artifacts.limits_ms)",
        format_number(length));
  }
  if (unit == "ms" && shape.is_whole && length < 500 && settings.least_ms >= 300) {
    notes.push_back(fmt::format(
        "read as ms, which means {:.0f} bpm; if these are sample counts, set beats.unit and beats.rate_hz",
        60000 / length));
  }
  return std::string(unit);
}

double units_per_second(const std::string& unit, const BeatSettings& settings) {
  if (unit == "samples" && !settings.rate_hz)
    fail("it counts samples; set beats.rate_hz, or beats.unit if it does not");
  if (unit == "samples") return *settings.rate_hz;
  if (unit == "us") return 1e6;
  if (unit == "min") return 1.0 / 60;
  return unit == "ms" ? 1000 : 1;
}

void refuse_odd_intervals(const BeatColumn& column, const std::string& unit) {
  std::size_t hundreds = 0;
  for (std::size_t i = 0; i < column.values.size(); ++i) {
    const double value = column.values[i];
    if (value < 0)
      fail("{}: an interval cannot be {}; correct it, or write NA for a missing value", column.place(i),
           format_number(value));
    hundreds += value >= 200 ? 1 : 0;
    if ((unit == "ms" && value < 3 && value != std::floor(value)) ||
        (unit == "s" && value >= 200 && 50 * hundreds > column.values.size() + 50)) {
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
  recording.start.unix_s = first / per_second;
  // Numbers this large carry noise below a microsecond.
  for (double& value : values) value = std::round((value - first) * 1e6 / per_second) * per_second / 1e6;
}

void reserve_beats(Beats& beats, std::size_t count) {
  beats.beat_s.reserve(count + 1);
  beats.length_ms.reserve(count);
  beats.status.reserve(count);
}

}  // namespace

void check_beat_count(std::size_t count) {
  if (count > limits::beats) fail("it has more than the limit of {} beats; split it", limits::beats);
}

std::optional<BeatKind> plausible_kind(NumberSpan values, const BeatSettings& settings) {
  const Shape shape = shape_of(values);
  const BeatKind kind = kind_by_shape(shape, settings);
  const double length = kind == BeatKind::times ? shape.step : shape.value;
  const bool is_plausible =
      settings.unit == BeatUnit::samples ? length > 1 : !plausible_unit(length, settings).empty();
  return is_plausible ? std::optional(kind) : std::nullopt;
}

BeatKind settle_kind_and_unit(BeatColumn& column, const BeatSettings& settings, Recording& recording) {
  if (role_of(column.heading) == Role::heart_rate)
    fail("column {} holds heart rate, not intervals; export the beat-to-beat data",
         quote(column.heading.text));
  check_beat_count(column.values.size());
  const Shape shape = shape_of(column.values);
  const BeatKind kind = choose_kind(shape, column.heading, settings);
  if (shape.count < (kind == BeatKind::times ? 2U : 1U)) fail("it holds no interval");
  if (kind == BeatKind::times && shape.rising < 0.75)
    lay_out_times(column, recording);  // names the first step back
  const double length = kind == BeatKind::times ? shape.step : shape.value;
  recording.kind = kind == BeatKind::times ? "times" : "intervals";
  recording.unit = choose_unit(length, shape, column.heading, settings, recording.notes);
  recording.rate_hz = settings.rate_hz;
  const double per_second = units_per_second(recording.unit, settings);
  if (!(length / per_second >= 0.01 && length / per_second <= 20)) {
    fail(
        "read in {}, the median interval is {} ms, which is no heartbeat; check beats.unit, beats.kind and "
        "beats.decimal",
        recording.unit, format_number(1000 * length / per_second));
  }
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

void lay_out_intervals(const BeatColumn& column, Recording& recording) {
  Beats& beats = recording.beats;
  reserve_beats(beats, column.values.size());
  long double elapsed_ms = 0;
  std::optional<std::size_t> first_gap;
  // A leading 0 stands for the first beat itself.
  for (std::size_t i = column.values.front() == 0 ? 1 : 0; i < column.values.size(); ++i) {
    const double length = column.values[i];
    if (length > 0) {
      elapsed_ms += length;
      beats.append(static_cast<double>(elapsed_ms) / 1000, length);
    } else {
      beats.append_gap(beats.beat_s.back());
      first_gap = first_gap.value_or(i);
    }
  }
  if (first_gap) {
    recording.notes.push_back(
        fmt::format("{} empty, missing or zero value(s), the first at {}, are gaps; the time lost is "
                    "unknown, so later events may be misaligned",
                    beats.count(Status::gap), column.place(*first_gap)));
  }
}

void lay_out_times(const BeatColumn& column, Recording& recording) {
  Beats& beats = recording.beats;
  beats.beat_s.clear();
  reserve_beats(beats, column.values.size());
  for (std::size_t i = 0; i < column.values.size(); ++i) {
    const double time_s = column.values[i];
    if (std::isnan(time_s)) continue;
    if (beats.beat_s.empty())
      beats.beat_s.push_back(time_s);
    else if (time_s <= beats.beat_s.back())
      fail("{}: the beat time {} after {}; correct it, or set beats.kind if these are intervals",
           column.place(i), time_s < beats.beat_s.back() ? "goes backwards" : "repeats",
           format_number(beats.beat_s.back()));
    else if (std::isnan(column.values[i - 1]))
      beats.append_gap(time_s);
    else
      beats.append(time_s, (time_s - beats.beat_s.back()) * 1000);
  }
}

Recording beats_from_column(BeatColumn column, const BeatSettings& settings) {
  Recording recording;
  if (settle_kind_and_unit(column, settings, recording) == BeatKind::times)
    lay_out_times(column, recording);
  else
    lay_out_intervals(column, recording);
  return recording;
}

void apply_labels(const std::vector<bool>& is_normal, Beats& beats) {
  for (std::size_t i = 0; i < beats.size(); ++i) {
    if (beats.status[i] == Status::kept && !(is_normal[i] && is_normal[i + 1]))
      beats.status[i] = Status::abnormal_label;
  }
}

}  // namespace kardia
