#include "kardia/model/clock.hpp"

#include <algorithm>

namespace kardia {
namespace {

// A moment that the recording's seconds jump over is put at the jump.
double without_jump(double advance_s, const ClockChange& change) {
  if (advance_s < change.at_s) return advance_s;
  return change.by_s > 0 ? std::max(change.at_s, advance_s - change.by_s) : advance_s - change.by_s;
}

}  // namespace

double time_of_sample(std::span<const Segment> segments, double sample) {
  const auto first_of = [](const Segment& segment) { return static_cast<double>(segment.first_sample); };
  const Segment& own =
      std::upper_bound(segments.begin() + 1, segments.end(), sample,
                       [&](double at, const Segment& segment) { return at < first_of(segment); })[-1];
  return own.start_s + (sample - first_of(own)) / own.rate_hz;
}

double Clock::second_after(double elapsed_s) const {
  for (const ClockChange& change : changes)
    if (change.is_pause) elapsed_s = without_jump(elapsed_s, change);
  return elapsed_s;
}

double Clock::second_at_clock(double advance_s) const {
  for (const ClockChange& change : changes) advance_s = without_jump(advance_s, change);
  return advance_s;
}

}  // namespace kardia
