#include "kardia/input/signals/xdf_clock.hpp"

#include <cmath>
#include "kardia/numeric/summary.hpp"

namespace kardia {
namespace {

double distance_outside(double value, double first, double last) {
  return std::max({first - value, value - last, 0.0});
}

}  // namespace

void RunningLine::merge(const RunningLine& other) {
  const double share = other.weight / (weight + other.weight);
  const double dx = other.mean_x - mean_x;
  const double dy = other.mean_y - mean_y;
  squares_x += other.squares_x + dx * dx * weight * share;
  products += other.products + dx * dy * weight * share;
  mean_x += dx * share;
  mean_y += dy * share;
  weight += other.weight;
}

void ClockOffsets::add(double stamp, double offset_s, std::size_t byte) {
  if (!std::isfinite(stamp + offset_s)) return;
  const auto is_reset = [&](const std::pair<double, double>& last) {
    return stamp < last.first || std::abs(offset_s - last.second) > 1;
  };
  if (runs_.empty() || is_reset(runs_.back().points.back())) {
    if (runs_.size() == 1000) fail("the clock of one of its streams jumps all the time; the file is corrupt");
    runs_.push_back({.first_byte = byte});
  }
  runs_.back().points.emplace_back(stamp, offset_s);
  runs_.back().last_byte = byte;
}

// Huber's weights, since a busy network spoils single measurements.
void ClockOffsets::fit() {
  constexpr double usual_error_s = 1e-4;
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

double ClockOffsets::corrected(double stamp, std::size_t byte) const {
  if (runs_.empty()) return stamp;
  const auto distance = [&](const Run& run) {
    constexpr double between_measurements_s = 15;
    return std::pair(distance_outside(stamp, run.points.front().first - between_measurements_s,
                                      run.points.back().first + between_measurements_s),
                     distance_outside(real(byte), real(run.first_byte), real(run.last_byte)));
  };
  const auto nearest = std::min_element(
      runs_.begin(), runs_.end(), [&](const Run& a, const Run& b) { return distance(a) < distance(b); });
  return stamp + nearest->line.at(stamp, 0);
}

void StampLines::add(double stamp, std::size_t byte) {
  const double jump_s = std::abs(stamp - previous_ - step_s_);
  if (pieces_.empty() || jump_s > std::max(0.03, 2 * step_s_)) {
    settle_last_piece();
    if (pieces_.size() == limits::markers)
      fail("the time stamps of one of its streams are too uneven; the file is corrupt");
    pieces_.push_back(
        {.first_sample = samples_, .byte = byte, .follows_break = jump_s > std::max(1.0, 10 * step_s_)});
  }
  pieces_.back().line.add(real(samples_++), stamp);
  previous_ = stamp;
}

// A short jump is a late packet, unless the steady stamps on its two sides stay apart.
void StampLines::settle_last_piece() {
  if (pieces_.size() < 2 || pieces_.back().follows_break) return;
  const Piece& last = pieces_.back();
  Piece& before = pieces_[pieces_.size() - 2];
  const double joint = real(last.first_sample);
  const bool are_long = std::min(last.line.weight, before.line.weight) * step_s_ > 5;
  if (are_long && last.line.at(joint, step_s_) - before.line.at(joint, step_s_) > std::max(0.03, 2 * step_s_))
    return;
  before.line.merge(last.line);
  pieces_.pop_back();
}

std::vector<Segment> StampLines::finish(const ClockOffsets& offsets) {
  settle_last_piece();
  std::vector<Segment> segments;
  double end_s = -HUGE_VAL;
  for (Piece& piece : pieces_) {
    // A few bursts say nothing about the rate.
    if (piece.line.weight * step_s_ < 5 || piece.line.products <= 0) piece.line.squares_x = 0;
    const auto time_at = [&](double sample) {
      return offsets.corrected(piece.line.at(sample, step_s_), piece.byte);
    };
    const double first = real(piece.first_sample);
    const double span_s = time_at(first + piece.line.weight) - time_at(first);
    if (!(span_s > 0) || time_at(first) < end_s - 2)
      fail(
          "the time of one of its streams goes backwards at sample {}, and its clock offsets do not explain "
          "that",
          piece.first_sample + 1);
    segments.push_back({piece.first_sample, std::max(time_at(first), end_s), piece.line.weight / span_s});
    end_s = segments.back().start_s + span_s;
  }
  return segments;
}

}  // namespace kardia
