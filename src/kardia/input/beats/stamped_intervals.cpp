#include "kardia/input/beats/stamped_intervals.hpp"

#include <cmath>

#include "kardia/input/beats/heart_check.hpp"
#include "kardia/numeric/interpolation.hpp"
#include "kardia/text/error.hpp"
#include "kardia/time/arrivals.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {
namespace {

// A packet's delay passes within this many beats; lost time stays lost.
constexpr std::size_t settling_beats = 30;
constexpr double least_packet_gap_s = 3;
// Beyond this, the rows are not single beats, or the unit is another.
constexpr double most_followed_drift = 0.2;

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
    if (!rows.empty() && stamps.time_s[i] < rows.back().stamp_s - 2 * least_packet_gap_s) {
      refuse_second_start(column, stamps.time_s, i);
      fail(
          "{}: the time stamp goes backwards, by {:.4g} s from {}; put the rows in order, or set "
          "beats.stamps to false",
          column.place(i), rows.back().stamp_s - stamps.time_s[i], column.place(rows.back().index));
    }
    rows.push_back(
        {i, stamps.time_s[i], column.values[i] / 1000, !rows.empty() && rows.back().index + 1 < i});
  }
  if (rows.empty()) fail("it holds no interval");
  return rows;
}

// A logger may date a packet's rows back from its arrival, and overshoot. Stamps that fall behind earlier
// ones for a few rows are no evidence, so they follow on from the row before them.
void mend_early_stamps(StampedRows& rows) {
  constexpr std::size_t most_rows = 12;
  for (std::size_t i = 1; i < rows.size(); ++i) {
    const double before_s = rows[i - 1].stamp_s;
    if (rows[i].stamp_s > before_s - 1) continue;
    const auto has_recovered = [&](std::size_t k, double elapsed_s) {
      return rows[k].stamp_s > before_s + elapsed_s - 1;
    };
    std::size_t end = i;
    for (double elapsed_s = 0; end < std::min(rows.size(), i + most_rows); ++end)
      if (has_recovered(end, elapsed_s += rows[end].length_s)) break;
    if (end == std::min(rows.size(), i + most_rows)) continue;
    for (; i < end; ++i)
      rows[i].stamp_s = std::min(rows[i - 1].stamp_s + rows[i].length_s, rows[end].stamp_s);
  }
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
  if (std::abs(ratio - 1) < most_followed_drift)
    fail(
        R"(its time stamps advance {:.4g} times as fast as its intervals add up; set beats.stamps to "place" to keep the intervals and follow the stamps, set beats.unit and beats.rate_hz if the unit is another, or {})",
        ratio, way_out);
  fail(
      R"(its time stamps advance {:.4g} times as fast as its intervals add up, so the rows are not single beats or the unit is another; export the beat-to-beat data, set beats.unit and beats.rate_hz, or {})",
      ratio, way_out);
}

// Whether the stamps are the ticks of a clock, with one row each.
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

// The stamps as they would be if the rows went on without their long jumps. Rows that hold more than one beat
// jump nearly every time, and stay as they are.
Numbers without_dropouts(NumberSpan stamps, NumberSpan length_ms) {
  const std::size_t count = std::min(stamps.size(), length_ms.size());
  Numbers steps;
  for (std::size_t i = 1; i < count; ++i) steps.push_back((stamps[i] - stamps[i - 1]) * 1000 / length_ms[i]);
  Numbers forward = steps;
  std::erase_if(forward, [](double step) { return !(step > 0 && std::isfinite(step)); });
  // A packet's rows share a stamp, and the jump to the next packet is no dropout.
  const double usual = forward.empty() ? 0 : median(forward);
  Numbers closed(stamps.begin(), stamps.begin() + static_cast<std::ptrdiff_t>(count));
  double lost = 0;
  for (std::size_t i = 1; i < count; ++i) {
    if (steps[i - 1] > 2.6 * usual && std::isfinite(steps[i - 1]))
      lost += (steps[i - 1] - usual) * length_ms[i] / 1000;
    closed[i] -= lost;
  }
  return closed;
}

void check_pace(const BeatColumn& column, const Stamps& stamps, bool are_followed) {
  const Pace pace = pace_of(stamps.time_s, column.values);
  const bool is_even = is_even_grid(stamps.time_s);
  if (is_even && !pace.is_steady && std::abs(pace.ratio - 1) > 0.03 &&
      std::none_of(column.values.begin(), column.values.end(), [](double value) { return !(value > 0); })) {
    fail<OtherContent>(
        "its rows lie {} s apart whatever their values, so it is a resampled series and not single beats; "
        "export the beat-to-beat data, or set beats.stamps to false if that column is no time",
        format_number((stamps.time_s[10] - stamps.time_s[0]) / 10));
  }
  if (pace.is_steady ? std::abs(pace.ratio - 1) > (are_followed ? most_followed_drift : 0.008)
                     : pace.ratio > (are_followed ? 1 + most_followed_drift : 1.15) &&
                           column.values.size() >= 4 * settling_beats)
    refuse_pace(pace.ratio);
}

// How long after its beat each stamp came, by the sum of the intervals.
struct BeatLags {
  Numbers elapsed_s, lag_s;

  explicit BeatLags(std::span<const StampedRow> rows) {
    for (const StampedRow& row : rows) {
      elapsed_s.push_back((elapsed_s.empty() ? 0 : elapsed_s.back()) + row.length_s);
      lag_s.push_back(row.stamp_s - elapsed_s.back());
    }
  }
  double least(std::size_t first, std::size_t last) const {
    return *std::min_element(lag_s.data() + first, lag_s.data() + std::min(last, lag_s.size()));
  }
  double ahead(std::size_t i) const { return least(i, i + settling_beats); }
  // The shortest loss that these stamps can tell from a late packet.
  double least_gap_s() const {
    if (lag_s.size() < 4 * settling_beats) return least_packet_gap_s;
    Numbers delays_s;
    for (std::size_t i = 0; i < lag_s.size(); ++i) delays_s.push_back(lag_s[i] - ahead(i));
    std::sort(delays_s.begin(), delays_s.end());
    return std::min(least_packet_gap_s, 0.3 + 1.5 * quantile_of_sorted(delays_s, 0.99));
  }
};

// Stamps that say when a packet arrived. With `are_followed`, the intervals may drift from them.
Timeline arrival_timeline(const StampedRows& rows, bool are_followed, Strings& notes) {
  const BeatLags lags(rows);
  const Numbers& lag_s = lags.lag_s;
  const double all_s = lags.elapsed_s.back();
  if (lag_s.front() - lag_s.back() > 10 + (are_followed ? most_followed_drift : 0.05) * all_s)
    refuse_pace((rows.back().stamp_s - rows.front().stamp_s) / all_s);
  const Arrivals arrivals(lags.elapsed_s, lag_s, /*most_drift=*/0.01);
  const double least_gap_s = lags.least_gap_s();
  Timeline timeline;
  double offset_s = lags.ahead(0);
  double previous_ahead_s = offset_s;
  double worst_s = 0;
  double gained_s = 0;  // by the intervals on the stamps, where no time was lost
  double elapsed_s = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double ahead_s = lags.ahead(i);
    // A stall may outlast those beats. Where the intervals gain on the stamps, every lag passes in the end.
    const double settled_s = are_followed ? ahead_s : std::min(ahead_s, arrivals.settled_lag_s(i));
    // An empty packet is a gap only if a beat's worth of time went with it.
    const double least_s = rows[i].follows_missing ? rows[i].length_s / 2
                                                   : (i + 5 < rows.size() ? least_gap_s : least_packet_gap_s);
    const bool is_gap =
        i > 0 && settled_s - (rows[i].follows_missing ? lags.least(i - std::min(i, settling_beats), i)
                                                      : lag_s[i - 1]) >
                     least_s;
    // A gap takes up all the time lost so far, which brings the beats back in step with the stamps.
    if (is_gap) offset_s = std::max(offset_s, ahead_s - settled_s > least_gap_s ? settled_s : ahead_s);
    if (i > 0 && !is_gap) gained_s += previous_ahead_s - ahead_s;
    previous_ahead_s = ahead_s;
    worst_s = std::max(worst_s, std::abs(settled_s - offset_s));
    timeline.onset_s.push_back(offset_s + elapsed_s);
    timeline.after_gap.push_back(is_gap);
    elapsed_s += rows[i].length_s;
  }
  if (are_followed) return timeline;
  if (gained_s > least_packet_gap_s && gained_s > 0.015 * elapsed_s) refuse_pace(1 - gained_s / elapsed_s);
  if (worst_s > least_packet_gap_s)
    notes.push_back(fmt::format(
        R"(between gaps, the intervals drift up to {:.0f} s from the time stamps, as when single beats are lost; events may be misaligned by that much, unless beats.stamps is "place")",
        worst_s));
  return timeline;
}

// The lag of a run without gaps as a smooth curve: a line through the promptest stamp of each stretch of
// beats.
Numbers smooth_lags_s(const BeatLags& lags) {
  const std::size_t count = lags.lag_s.size();
  Numbers slopes;
  for (std::size_t i = 0; i + 2 * settling_beats <= count; i += settling_beats)
    slopes.push_back((lags.ahead(i + settling_beats) - lags.ahead(i)) /
                     (lags.elapsed_s[i + settling_beats] - lags.elapsed_s[i]));
  const double slope = slopes.empty() ? 0 : median(slopes);
  Numbers level_s(count);
  for (std::size_t i = 0; i < count; ++i) level_s[i] = lags.lag_s[i] - slope * lags.elapsed_s[i];
  const Arrivals arrivals(lags.elapsed_s, level_s, /*most_drift=*/0.03);
  Numbers knot_at_s;
  Numbers knot_s;
  const std::size_t stretches = std::max<std::size_t>(count / settling_beats, 1);
  for (std::size_t k = 0; k < stretches; ++k) {
    const auto i = static_cast<std::size_t>(std::min_element(level_s.data() + k * count / stretches,
                                                             level_s.data() + (k + 1) * count / stretches) -
                                            level_s.data());
    if (k + 1 < stretches && level_s[i] - arrivals.settled_lag_s(i) > 1)
      continue;  // all of it lies in a stall
    knot_at_s.push_back(lags.elapsed_s[i]);
    knot_s.push_back(level_s[i]);
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double at_s = std::clamp(lags.elapsed_s[i], knot_at_s.front(), knot_at_s.back());
    level_s[i] = (knot_s.size() > 1 ? interpolate_linear(knot_at_s, knot_s, at_s) : knot_s[0]) +
                 slope * lags.elapsed_s[i];
  }
  return level_s;
}

void place_on_stamps(const StampedRows& rows, Timeline& timeline) {
  for (std::size_t first = 0, end = 1; first < rows.size(); first = end++) {
    while (end < rows.size() && !timeline.after_gap[end]) ++end;
    const BeatLags lags{std::span(rows).subspan(first, end - first)};
    const Numbers lag_s = smooth_lags_s(lags);
    for (std::size_t i = first; i < end; ++i) {
      const double onset_s =
          lags.elapsed_s[i - first] - rows[i].length_s + lag_s[i - first - (i > first ? 1 : 0)];
      // No beat overtakes another, however the curve bends.
      timeline.onset_s[i] =
          i == 0 ? onset_s
                 : std::max(onset_s, timeline.onset_s[i - 1] + rows[i - 1].length_s * (i == first ? 1 : 0.5));
    }
  }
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
  // Short gaps are still in them, and only raise a ratio, so a low one is the truest.
  const Numbers ratios = sorted_ratios(without_dropouts(stamps, length_ms), length_ms,
                                       std::clamp<std::size_t>(length_ms.size() / 2, 1, settling_beats), 1);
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

Placement lay_out_stamped(const BeatColumn& column, const Stamps& stamps, StampUse use,
                          Recording& recording) {
  const bool are_followed = use == StampUse::place;
  StampedRows rows = usable_rows(column, stamps);
  mend_early_stamps(rows);
  std::optional<Timeline> timeline = exact_timeline(rows);
  if (!timeline || pace_of(stamps.time_s, column.values).is_steady) check_pace(column, stamps, are_followed);
  if (!timeline) {
    timeline = arrival_timeline(rows, are_followed, recording.notes);
    if (are_followed) place_on_stamps(rows, *timeline);
  }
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
