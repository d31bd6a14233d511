#include "kardia/input/signals/xdf_clock.hpp"

#include <cmath>

#include "kardia/numeric/summary.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

double distance_outside(double value, double first, double last) {
  return std::max({first - value, value - last, 0.0});
}

// Each is a stamp and its offset.
bool is_reset(const std::pair<double, double>& before, const std::pair<double, double>& after) {
  return after.first < before.first || std::abs(after.second - before.second) > 1;
}

}  // namespace

void ClockOffsets::add(double stamp, double offset_s, std::size_t byte) {
  if (!std::isfinite(stamp + offset_s)) return;
  if (runs_.empty() || is_reset(runs_.back().points.back(), {stamp, offset_s})) {
    if (runs_.size() == 1000) fail("the clock of one of its streams jumps all the time; the file is corrupt");
    runs_.push_back({.first_byte = byte});
  }
  runs_.back().points.emplace_back(stamp, offset_s);
  runs_.back().last_byte = byte;
}

// One or two measurements that stand apart are no reset of the clock, if its stamps go on as before.
void ClockOffsets::drop_wild_offsets() {
  const auto goes_on = [](const Run& first, const Run& second) {
    return std::abs(second.points.front().first - first.points.back().first) < 30;
  };
  std::vector<Run> kept;
  for (std::size_t i = 0; i < runs_.size(); ++i) {
    const Run& run = runs_[i];
    const bool has_next = i + 1 < runs_.size();
    const bool lies_in_a_run =
        !kept.empty() && has_next && !is_reset(kept.back().points.back(), runs_[i + 1].points.front());
    const bool ends_a_run = kept.empty()
                                ? has_next && runs_[i + 1].points.size() > 2 && goes_on(run, runs_[i + 1])
                                : !has_next && kept.back().points.size() > 2 && goes_on(kept.back(), run);
    if (run.points.size() <= 2 && (lies_in_a_run || ends_a_run)) continue;
    if (kept.empty() || is_reset(kept.back().points.back(), run.points.front())) {
      kept.push_back(run);
    } else {
      kept.back().points.insert(kept.back().points.end(), run.points.begin(), run.points.end());
      kept.back().last_byte = run.last_byte;
    }
  }
  runs_ = std::move(kept);
}

// Huber's weights, since a busy network spoils single measurements.
void ClockOffsets::fit() {
  constexpr double usual_error_s = 1e-4;
  drop_wild_offsets();
  for (Run& run : runs_) {
    for (int round = 0; round < 30; ++round) {
      RunningLine line;
      for (const auto& [stamp, offset_s] : run.points) {
        const double error_s = round == 0 ? 0 : std::abs(offset_s - run.line.at(stamp, 0));
        line.add(stamp, offset_s, usual_error_s / std::max(error_s, usual_error_s));
      }
      run.line = line;
    }
  }
}

double ClockOffsets::offset_s(double stamp, std::size_t byte) const {
  if (runs_.empty()) return 0;
  const auto distance = [&](const Run& run) {
    constexpr double between_measurements_s = 15;
    return std::pair(distance_outside(stamp, run.points.front().first - between_measurements_s,
                                      run.points.back().first + between_measurements_s),
                     distance_outside(real(byte), real(run.first_byte), real(run.last_byte)));
  };
  const auto nearest = std::min_element(
      runs_.begin(), runs_.end(), [&](const Run& a, const Run& b) { return distance(a) < distance(b); });
  return nearest->line.at(stamp, 0);
}

}  // namespace kardia
