#include "kardia/input/beats/stamped_intervals.hpp"

#include <cmath>

#include "kardia/core/error.hpp"
#include "kardia/decode/timestamp.hpp"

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
};

StampedRows usable_rows(const BeatColumn& column, const Stamps& stamps) {
  StampedRows rows;
  for (std::size_t i = 0; i < column.values.size(); ++i) {
    if (!(column.values[i] > 0)) continue;
    if (std::isnan(stamps.time_s[i]))
      fail("{}: the time stamp is missing; fill it in, or remove that column", column.place(i));
    if (!rows.empty() && stamps.time_s[i] < rows.back().stamp_s - 2 * least_packet_gap_s)
      fail("{}: the time stamp goes backwards; put the rows in order, or remove that column",
           column.place(i));
    rows.push_back(
        {i, stamps.time_s[i], column.values[i] / 1000, !rows.empty() && rows.back().index + 1 < i});
  }
  if (rows.empty()) fail("it holds no interval");
  return rows;
}

enum class StampsMark { onsets, ends };

// The time between one interval's end and the next one's onset.
Numbers slack_s(const StampedRows& rows, StampsMark mark) {
  Numbers slack;
  for (std::size_t i = 1; i < rows.size(); ++i)
    slack.push_back(rows[i].stamp_s - rows[i - 1].stamp_s -
                    rows[mark == StampsMark::onsets ? i - 1 : i].length_s);
  return slack;
}

double typical_size(Numbers values) {
  for (double& value : values) value = std::abs(value);
  return values.empty() ? 0 : median(std::move(values));
}

// Stamps that are beat times. None, if they jitter.
std::optional<Timeline> exact_timeline(const StampedRows& rows) {
  const double as_onsets = typical_size(slack_s(rows, StampsMark::onsets));
  const double as_ends = typical_size(slack_s(rows, StampsMark::ends));
  const bool mark_onsets = std::abs(as_onsets - as_ends) < 1e-6 ? rows[0].stamp_s == 0 : as_onsets < as_ends;
  if (std::min(as_onsets, as_ends) > 0.01) return std::nullopt;
  const Numbers slack = slack_s(rows, mark_onsets ? StampsMark::onsets : StampsMark::ends);
  Timeline timeline;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double before_s = i > 0 ? slack[i - 1] : 0;
    const double tolerance_s = std::min(0.1, rows[i].length_s / 4);
    if (before_s < -std::min(tolerance_s, rows[i > 0 ? i - 1 : 0].length_s / 4)) return std::nullopt;
    timeline.onset_s.push_back(rows[i].stamp_s - (mark_onsets ? 0 : rows[i].length_s));
    timeline.after_gap.push_back(before_s > tolerance_s || rows[i].follows_missing);
  }
  return timeline;
}

// Stamps that say when a packet arrived: late by a varying delay, never early.
Timeline arrival_timeline(const StampedRows& rows, Strings& notes) {
  Numbers lag_s;
  double elapsed_s = 0;
  for (const StampedRow& row : rows) lag_s.push_back(row.stamp_s - (elapsed_s += row.length_s));
  if (lag_s.front() - lag_s.back() > 10 + 0.05 * elapsed_s) {
    fail(
        "its intervals add up to {:.0f} s but its time stamps span {:.0f} s, so the rows are not single "
        "beats; export the beat-to-beat data",
        elapsed_s, rows.back().stamp_s - rows.front().stamp_s);
  }
  const auto least_lag = [&](std::size_t first, std::size_t last) {
    return *std::min_element(lag_s.data() + first, lag_s.data() + std::min(last, lag_s.size()));
  };
  Timeline timeline;
  double offset_s = least_lag(0, settling_beats);
  double worst_s = 0;
  elapsed_s = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double ahead_s = least_lag(i, i + settling_beats);
    const bool is_gap = rows[i].follows_missing || (i > 0 && ahead_s - lag_s[i - 1] > least_packet_gap_s);
    // A gap takes up all the time lost so far, which brings the beats back in step with the stamps.
    if (is_gap) offset_s = std::max(offset_s, ahead_s);
    worst_s = std::max(worst_s, std::abs(ahead_s - offset_s));
    timeline.onset_s.push_back(offset_s + elapsed_s);
    timeline.after_gap.push_back(is_gap);
    elapsed_s += rows[i].length_s;
  }
  if (worst_s > least_packet_gap_s)
    notes.push_back(
        fmt::format("between gaps, the intervals drift up to {:.0f} s from the time stamps, as when single "
                    "beats are lost; events may be misaligned by that much",
                    worst_s));
  return timeline;
}

}  // namespace

std::optional<double> stamps_per_second(NumberSpan stamps, NumberSpan length_ms) {
  for (const std::size_t reach : {std::size_t{1}, settling_beats}) {
    // Either the interval that ends at a stamp or the one that starts there belongs to it.
    for (const std::size_t lead : {std::size_t{0}, std::size_t{1}}) {
      Numbers ratios;
      for (std::size_t i = 0; i + reach < std::min(stamps.size(), length_ms.size()); i += reach) {
        const double ratio =
            (stamps[i + reach] - stamps[i]) * 1000 / (mean(length_ms.subspan(i + lead, reach)) * real(reach));
        if (std::isfinite(ratio)) ratios.push_back(ratio);
      }
      const double ratio = median(std::move(ratios));
      for (const double per_second : {1.0, 1000.0})
        if (std::abs(ratio / per_second - 1) < 0.02) return per_second;
    }
  }
  return std::nullopt;
}

std::vector<std::optional<std::size_t>> lay_out_stamped(const BeatColumn& column, const Stamps& stamps,
                                                        Recording& recording) {
  const StampedRows rows = usable_rows(column, stamps);
  std::optional<Timeline> timeline = exact_timeline(rows);
  if (!timeline) timeline = arrival_timeline(rows, recording.notes);
  const double zero_s = stamps.origin ? timeline->onset_s.front() : 0;
  if (stamps.origin) recording.start = shifted(*stamps.origin, zero_s);
  Beats& beats = recording.beats;
  beats.beat_s = {timeline->onset_s.front() - zero_s};
  std::vector<std::optional<std::size_t>> places;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double onset_s = timeline->onset_s[i] - zero_s;
    if (timeline->after_gap[i]) {
      beats.append_gap(std::max(onset_s, beats.beat_s.back()));
      places.emplace_back();
    }
    const bool meets_next = i + 1 < rows.size() && !timeline->after_gap[i + 1];
    beats.append(meets_next ? timeline->onset_s[i + 1] - zero_s : onset_s + rows[i].length_s,
                 column.values[rows[i].index]);
    places.emplace_back(rows[i].index);
  }
  return places;
}

}  // namespace kardia
