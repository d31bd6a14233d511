#include "kardia/epochs/daily_rhythm.hpp"

#include <numbers>
#include <set>

namespace kardia {
namespace {

constexpr double hour_s = 3600;

// Empty if the local time is known.
std::string lack_of_clock(const StartTime& start) {
  if (start.is_utc || (start.unix_s && !start.clock_s))
    return "the recording's times are in UTC; set time_zone";
  return start.clock_s ? "" : "the recording's clock time is unknown; set beats.start_time";
}

// Without a known clock, second 0 stands for midnight.
double hour_of_middle(const TimeSpan& window, const Recording& recording) {
  const double middle_s = (window.start_s + window.end_s) / 2;
  double clock_s = recording.clock.start.clock_s.value_or(0) + middle_s + time_slack_s;
  for (const ClockChange& change : recording.clock.changes)
    clock_s += middle_s >= change.at_s ? change.by_s : 0;
  return std::fmod(std::fmod(clock_s, day_s) + day_s, day_s) / hour_s;
}

double sum_of_products_about_means(NumberSpan a, NumberSpan b) {
  const double mean_a = mean(a);
  const double mean_b = mean(b);
  double products = 0;
  for (std::size_t i = 0; i < a.size(); ++i) products += (a[i] - mean_a) * (b[i] - mean_b);
  return products;
}

}  // namespace

std::array<Value, 24> daily_profile(std::span<const TimeSpan> windows, NumberSpan values,
                                    const Recording& recording) {
  const std::string lack = lack_of_clock(recording.clock.start);
  std::array<RunningMoments, 24> hours;
  for (std::size_t i = 0; i < windows.size() && lack.empty(); ++i)
    if (std::isfinite(values[i]))
      hours.at(static_cast<std::size_t>(hour_of_middle(windows[i], recording)) % 24).add(values[i]);
  std::array<Value, 24> profile;
  for (std::size_t hour = 0; hour < profile.size(); ++hour)
    profile.at(hour) = hours.at(hour).count() > 0
                           ? Value(hours.at(hour).mean())
                           : missing("{}", lack.empty() ? "no window in this hour has a value" : lack);
  return profile;
}

Cosinor fit_cosinor(std::span<const TimeSpan> windows, NumberSpan values, const Recording& recording) {
  constexpr double radians_an_hour = std::numbers::pi / 12;
  Numbers cosines;
  Numbers sines;
  Numbers known;
  std::set<int> hours;
  TimeSpan reach{HUGE_VAL, -HUGE_VAL};
  for (std::size_t i = 0; i < windows.size(); ++i) {
    if (!std::isfinite(values[i])) continue;
    const double hour = hour_of_middle(windows[i], recording);
    cosines.push_back(std::cos(radians_an_hour * hour));
    sines.push_back(std::sin(radians_an_hour * hour));
    known.push_back(values[i]);
    // A long window stands for every hour that it covers.
    const double half_h = std::min((windows[i].end_s - windows[i].start_s) / 2 / hour_s, 3.0);
    for (auto covered = static_cast<int>(24 + hour - half_h); covered < 24 + hour + half_h - 1e-9; ++covered)
      hours.insert(covered % 24);
    reach = {std::min(reach.start_s, windows[i].start_s), std::max(reach.end_s, windows[i].end_s)};
  }
  const double covered_h =
      known.empty() ? 0 : std::min(real(hours.size()), (reach.end_s - reach.start_s + time_slack_s) / hour_s);
  const double cc = sum_of_products_about_means(cosines, cosines);
  const double ss = sum_of_products_about_means(sines, sines);
  const double cs = sum_of_products_about_means(cosines, sines);
  const double determinant = cc * ss - cs * cs;
  if (covered_h < 18 || known.size() < 4 || !(determinant > 1e-9)) {
    const Value none =
        missing("it needs 4 windows with values over 18 hours of the day, and has {} over {:.1f}",
                known.size(), covered_h);
    return {none, none, none};
  }
  const double cy = sum_of_products_about_means(cosines, known);
  const double sy = sum_of_products_about_means(sines, known);
  const double of_cosine = (cy * ss - sy * cs) / determinant;
  const double of_sine = (sy * cc - cy * cs) / determinant;
  const double mesor = mean(known) - of_cosine * mean(cosines) - of_sine * mean(sines);
  const double amplitude = std::hypot(of_cosine, of_sine);
  const std::string lack = amplitude <= 1e-12 * std::abs(mesor)
                               ? "the measure does not vary, so it has no peak"
                               : lack_of_clock(recording.clock.start);
  const double peak_h = std::fmod(std::atan2(of_sine, of_cosine) / radians_an_hour + 24, 24);
  return {mesor, amplitude, lack.empty() ? Value(peak_h) : missing("{}", lack)};
}

}  // namespace kardia
