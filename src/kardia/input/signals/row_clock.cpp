#include "kardia/input/signals/row_clock.hpp"

#include <cmath>

#include "kardia/numeric/summary.hpp"

namespace kardia {

RowClock::RowClock(std::span<const double> first_times_s, std::optional<double> stated_hz,
                   std::string_view row_word)
    : stated_hz_(stated_hz), row_word_(row_word) {
  // Times may be rounded, or be those of packets, so the step is taken over several rows.
  const std::size_t reach = std::max<std::size_t>(1, first_times_s.size() / 4);
  Numbers steps;
  for (std::size_t i = reach; i < first_times_s.size(); ++i)
    steps.push_back((first_times_s[i] - first_times_s[i - reach]) / real(reach));
  std::erase_if(steps, [](double step) { return !std::isfinite(step); });
  step_s_ = median(std::move(steps));
  if (!(step_s_ > 0))
    fail(
        "its times do not rise from row to row; correct them, or take that column out and set "
        "signal.rate_hz");
  Numbers errors = differences(first_times_s);
  for (double& error : errors) error = std::isfinite(error) ? std::abs(error - step_s_) : 0;
  std::sort(errors.begin(), errors.end());
  // A jitter that most rows show is no pause. Rows that share a packet's time may wait long for the next.
  const bool has_packets = quantile_of_sorted(errors, 0.5) > 0.9 * step_s_;
  slack_s_ = step_s_ / 2 + 4 * (has_packets ? errors.back() : quantile_of_sorted(errors, 0.9));
  // The first rows may lie in a stall.
  const bool is_stated = stated_hz && has_packets && std::abs(step_s_ * *stated_hz - 1) < 0.5;
  if (is_stated) step_s_ = 1 / *stated_hz;
  stamps_ = StampFit(step_s_, std::min(slack_s_, std::max(0.03, 2 * step_s_)), is_stated);
}

void RowClock::add(double time_s, std::size_t row) {
  const bool is_first = stamps_.samples() == 0;
  if (!std::isfinite(time_s) && is_first)
    fail("{} {}: its first row has no time; write one, or take that row out", row_word_, row);
  if (!std::isfinite(time_s)) time_s = previous_s_ + step_s_;
  if (is_first) first_s_ = time_s;
  if (!is_first && time_s < previous_s_ - slack_s_)
    fail(
        "{0} {1}: its time goes backwards, by {2:.4g} s from {0} {3}; put the rows in order, or give each "
        "recording a file of its own",
        row_word_, row, previous_s_ - time_s, previous_row_);
  stamps_.add(time_s - first_s_);
  previous_s_ = time_s;
  previous_row_ = row;
}

Segment RowClock::through_its_ends(const StampedRun& run) const {
  const double span_s = run.last_stamp_s - run.first_stamp_s;
  const double rate_hz = span_s > 10 * slack_s_ ? real(run.samples - 1) / span_s : 1 / step_s_;
  // The rounding of the last time must not make 250 Hz into 249.9999.
  const double rounding_s =
      std::max(std::min(slack_s_ - step_s_ / 2, 1e-3), run.worst_error_s > slack_s_ ? run.worst_error_s : 0);
  const bool is_whole = std::abs(std::round(rate_hz) / rate_hz - 1) * span_s < rounding_s + 1e-9;
  return {run.first_sample, run.first_stamp_s, is_whole ? std::round(rate_hz) : rate_hz};
}

RowTiming RowClock::finish() {
  constexpr double most_exact_error_s = 0.06;  // enough for times that are rounded to tenths
  constexpr double most_drift_s = 0.25;
  FittedStamps fitted = stamps_.finish();
  RowTiming timing{.rate_hz = 1 / fitted.step_s, .notes = std::move(fitted.notes)};
  double end_s = -HUGE_VAL;
  for (const StampedRun& run : fitted.runs) {
    Segment segment{run.first_sample, run.start_s, 1 / run.step_s};
    const double drift_s = stated_hz_ ? real(run.samples) * (run.step_s - 1 / *stated_hz_) : HUGE_VAL;
    if (run.worst_error_s <= most_exact_error_s) {
      segment = through_its_ends(run);
    } else {
      timing.is_exact = false;
      timing.late_s = fitted.late_s;
      // A stated rate wins, unless the events would then drift away from the beats.
      if (std::abs(drift_s) < most_drift_s)
        segment = {run.first_sample, run.start_s + drift_s / 2, *stated_hz_};
    }
    segment.start_s = std::max(segment.start_s, end_s);
    end_s = segment.start_s + real(run.samples) / segment.rate_hz;
    timing.segments.push_back(segment);
  }
  const double zero_s = timing.segments.at(0).start_s;
  for (Segment& segment : timing.segments) segment.start_s -= zero_s;
  timing.first_s = first_s_ + zero_s;
  if (timing.segments.size() == 1) timing.rate_hz = timing.segments[0].rate_hz;
  return timing;
}

void check_rate(std::optional<double> stated_hz, std::optional<double> set_hz, const RowTiming& timing) {
  const auto differs = [&](std::optional<double> hz) {
    return hz && std::abs(timing.rate_hz / *hz - 1) > 0.02;
  };
  if (differs(stated_hz))
    fail("it states {} Hz, and its times give {:.5g} Hz; correct one of them", *stated_hz, timing.rate_hz);
  if (!stated_hz && differs(set_hz) && !timing.is_exact)
    fail(
        "signal.rate_hz is {} Hz, and its times give {:.5g} Hz; correct the setting, or take the column of "
        "times out",
        *set_hz, timing.rate_hz);
}

}  // namespace kardia
