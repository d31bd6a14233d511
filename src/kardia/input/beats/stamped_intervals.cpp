#include "kardia/input/beats/stamped_intervals.hpp"

#include <cmath>

#include "kardia/text/error.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// A packet's delay passes within this many beats; lost time stays lost.
constexpr std::size_t settling_beats = 30;
constexpr double least_packet_gap_s = 3;

struct StampedRow {
  std::size_t index;
  double stamp_s, length_s;
  bool follows_missing;
};
using StampedRows = std::vector<StampedRow>;

// Each interval's onset, and whether a gap lies before it.
struct Timeline {
  Numbers onset_s;
  std::vector<bool> after_gap;
  RowsMark mark = RowsMark::ends;
};

StampedRows usable_rows(const BeatColumn& column, const Stamps& stamps) {
  StampedRows rows;
  for (std::size_t i = 0; i < column.values.size(); ++i) {
    if (!(column.values[i] > 0)) continue;
    if (std::isnan(stamps.time_s[i]))
      fail("{}: the time stamp is missing; fill it in, or set beats.stamps to false", column.place(i));
    if (!rows.empty() && stamps.time_s[i] < rows.back().stamp_s - 2 * least_packet_gap_s)
      fail("{}: the time stamp goes backwards; put the rows in order, or set beats.stamps to false",
           column.place(i));
    rows.push_back(
        {i, stamps.time_s[i], column.values[i] / 1000, !rows.empty() && rows.back().index + 1 < i});
  }
  if (rows.empty()) fail("it holds no interval");
  return rows;
}

// The time between one interval's end and the next one's onset.
Numbers slack_s(const StampedRows& rows, RowsMark mark) {
  Numbers slack;
  for (std::size_t i = 1; i < rows.size(); ++i)
    slack.push_back(rows[i].stamp_s - rows[i - 1].stamp_s -
                    rows[mark == RowsMark::onsets ? i - 1 : i].length_s);
  return slack;
}

double typical_size(Numbers values) {
  for (double& value : values) value = std::abs(value);
  return values.empty() ? 0 : median(std::move(values));
}

// Stamps that are beat times. None, if they jitter.
std::optional<Timeline> exact_timeline(const StampedRows& rows) {
  const double as_onsets = typical_size(slack_s(rows, RowsMark::onsets));
  const double as_ends = typical_size(slack_s(rows, RowsMark::ends));
  const bool mark_onsets = std::abs(as_onsets - as_ends) < 1e-6 ? rows[0].stamp_s == 0 : as_onsets < as_ends;
  if (std::min(as_onsets, as_ends) > 0.01) return std::nullopt;
  Timeline timeline{.mark = mark_onsets ? RowsMark::onsets : RowsMark::ends};
  const Numbers slack = slack_s(rows, timeline.mark);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double before_s = i > 0 ? slack[i - 1] : 0;
    const double tolerance_s = std::min(0.1, rows[i].length_s / 4);
    if (before_s < -std::min(tolerance_s, rows[i > 0 ? i - 1 : 0].length_s / 4)) return std::nullopt;
    timeline.onset_s.push_back(rows[i].stamp_s - (mark_onsets ? 0 : rows[i].length_s));
    timeline.after_gap.push_back(before_s > tolerance_s || rows[i].follows_missing);
  }
  return timeline;
}

// `ratio` is the time by the stamps over the time by the intervals.
[[noreturn]] void refuse_pace(double ratio) {
  const std::string_view way_out = "set beats.stamps to false if the stamps are wrong";
  if (std::abs(ratio * 1.024 - 1) < 0.008)
    fail(
        R"(its intervals are 2.4% longer than its time stamps allow, as when they count 1/1024 s; set beats.unit to "samples" and beats.rate_hz to 1024, or {})",
        way_out);
  fail(
      R"(its time stamps advance {:.4g} times as fast as its intervals add up, so the rows are not single beats or the unit is another; export the beat-to-beat data, set beats.unit and beats.rate_hz, or {})",
      ratio, way_out);
}

// Whether the stamps are the ticks of a clock, with one row each.
bool is_even_grid(NumberSpan stamps) {
  std::size_t even = 0;
  const double step = stamps.size() < 20 ? 0 : (stamps[10] - stamps[0]) / 10;
  for (std::size_t i = 1; i < stamps.size() && step > 0; ++i)
    even += std::abs((stamps[i] - stamps[i - 1]) / step - 1) < 0.01 ? 1 : 0;
  return step > 0 && 50 * even >= 49 * (stamps.size() - 1);
}

// Of the time by the stamps to the time by the intervals, over stretches of `reach` beats.
Numbers sorted_ratios(NumberSpan stamps, NumberSpan length_ms, std::size_t reach, std::size_t lead) {
  Numbers ratios;
  for (std::size_t i = 0; i + reach < std::min(stamps.size(), length_ms.size()) && ratios.size() < 2000;
       i += reach) {
    const double ratio =
        (stamps[i + reach] - stamps[i]) * 1000 / (mean(length_ms.subspan(i + lead, reach)) * real(reach));
    if (std::isfinite(ratio)) ratios.push_back(ratio);
  }
  std::sort(ratios.begin(), ratios.end());
  return ratios;
}

void check_pace(const BeatColumn& column, const Stamps& stamps) {
  const Pace pace = pace_of(stamps.time_s, column.values);
  const bool is_even = is_even_grid(stamps.time_s);
  if (is_even && !pace.is_steady && std::abs(pace.ratio - 1) > 0.03 &&
      std::none_of(column.values.begin(), column.values.end(), [](double value) { return !(value > 0); })) {
    fail<OtherContent>(
        "its rows lie {} s apart whatever their values, so it is a resampled series and not single beats; "
        "export the beat-to-beat data, or set beats.stamps to false if that column is no time",
        format_number((stamps.time_s[10] - stamps.time_s[0]) / 10));
  }
  if (pace.is_steady ? std::abs(pace.ratio - 1) > 0.008
                     : pace.ratio > 1.15 && column.values.size() >= 4 * settling_beats)
    refuse_pace(pace.ratio);
}

// Stamps that say when a packet arrived: late by a varying delay, never early.
Timeline arrival_timeline(const StampedRows& rows, Strings& notes) {
  Numbers lag_s;
  double elapsed_s = 0;
  for (const StampedRow& row : rows) lag_s.push_back(row.stamp_s - (elapsed_s += row.length_s));
  if (lag_s.front() - lag_s.back() > 10 + 0.05 * elapsed_s)
    refuse_pace((rows.back().stamp_s - rows.front().stamp_s) / elapsed_s);
  const auto least_lag = [&](std::size_t first, std::size_t last) {
    return *std::min_element(lag_s.data() + first, lag_s.data() + std::min(last, lag_s.size()));
  };
  Timeline timeline;
  double offset_s = least_lag(0, settling_beats);
  double previous_ahead_s = offset_s;
  double worst_s = 0;
  double gained_s = 0;  // by the intervals on the stamps, where no time was lost
  elapsed_s = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double ahead_s = least_lag(i, i + settling_beats);
    // An empty packet is a gap only if a beat's worth of time went with it.
    const double least_s = rows[i].follows_missing ? rows[i].length_s / 2 : least_packet_gap_s;
    const bool is_gap =
        i > 0 &&
        ahead_s - (rows[i].follows_missing ? least_lag(i - std::min(i, settling_beats), i) : lag_s[i - 1]) >
            least_s;
    // A gap takes up all the time lost so far, which brings the beats back in step with the stamps.
    if (is_gap) offset_s = std::max(offset_s, ahead_s);
    if (i > 0 && !is_gap) gained_s += previous_ahead_s - ahead_s;
    previous_ahead_s = ahead_s;
    worst_s = std::max(worst_s, std::abs(ahead_s - offset_s));
    timeline.onset_s.push_back(offset_s + elapsed_s);
    timeline.after_gap.push_back(is_gap);
    elapsed_s += rows[i].length_s;
  }
  if (gained_s > least_packet_gap_s && gained_s > 0.015 * elapsed_s) refuse_pace(1 - gained_s / elapsed_s);
  if (worst_s > least_packet_gap_s)
    notes.push_back(
        fmt::format("between gaps, the intervals drift up to {:.0f} s from the time stamps, as when single "
                    "beats are lost; events may be misaligned by that much",
                    worst_s));
  return timeline;
}

}  // namespace

Pace pace_of(NumberSpan stamps, NumberSpan length_ms) {
  // Either the interval that ends at a stamp or the one that starts there belongs to it.
  for (const std::size_t lead : {1, 0}) {
    const Numbers ratios = sorted_ratios(stamps, length_ms, 1, lead);
    const double middle = quantile_of_sorted(ratios, 0.5);
    // Whole seconds between stamps and intervals that hardly vary would pass for steady too.
    const double spread = quantile_of_sorted(ratios, 0.75) - quantile_of_sorted(ratios, 0.25);
    const Numbers long_ratios = sorted_ratios(stamps, length_ms, settling_beats, lead);
    const bool holds_on = long_ratios.empty() || quantile_of_sorted(long_ratios, 0.5) > 0.99 * middle;
    if (ratios.size() >= 5 && spread < 0.004 * middle && holds_on && !is_even_grid(stamps))
      return {.ratio = middle, .is_steady = true};
  }
  // Gaps only raise a ratio, so a low one is the truest.
  const Numbers ratios =
      sorted_ratios(stamps, length_ms, std::clamp<std::size_t>(length_ms.size() / 2, 1, settling_beats), 1);
  return {.ratio = quantile_of_sorted(ratios, 0.2), .is_steady = false};
}

std::optional<double> stamps_per_second(NumberSpan stamps, NumberSpan length_ms) {
  for (const std::size_t reach : {std::size_t{1}, settling_beats}) {
    for (const std::size_t lead : {0, 1}) {
      const double ratio = quantile_of_sorted(sorted_ratios(stamps, length_ms, reach, lead), 0.5);
      for (const double per_second : {1.0, 1000.0})
        if (std::abs(ratio / per_second - 1) < 0.02) return per_second;
    }
  }
  return std::nullopt;
}

Placement lay_out_stamped(const BeatColumn& column, const Stamps& stamps, Recording& recording) {
  const StampedRows rows = usable_rows(column, stamps);
  std::optional<Timeline> timeline = exact_timeline(rows);
  if (!timeline || pace_of(stamps.time_s, column.values).is_steady) check_pace(column, stamps);
  if (!timeline) timeline = arrival_timeline(rows, recording.notes);
  const double zero_s = stamps.origin ? timeline->onset_s.front() : 0;
  if (stamps.origin) recording.clock.start = shifted(*stamps.origin, zero_s);
  Beats& beats = recording.beats;
  beats.beat_s = {timeline->onset_s.front() - zero_s};
  Placement placement{.mark = timeline->mark};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double onset_s = timeline->onset_s[i] - zero_s;
    if (timeline->after_gap[i]) {
      beats.append_gap(std::max(onset_s, beats.beat_s.back()));
      placement.rows.emplace_back();
    }
    const bool meets_next = i + 1 < rows.size() && !timeline->after_gap[i + 1];
    beats.append(meets_next ? timeline->onset_s[i + 1] - zero_s : onset_s + rows[i].length_s,
                 column.values[rows[i].index]);
    placement.rows.emplace_back(rows[i].index);
  }
  return placement;
}

}  // namespace kardia
