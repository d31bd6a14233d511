// Turns the time stamps of an XDF stream into steady time on the recording computer's clock.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"

namespace kardia {

// Least squares that can be added to and merged.
struct RunningLine {
  double weight = 0, mean_x = 0, mean_y = 0, squares_x = 0, products = 0;

  void add(double x, double y, double point_weight = 1) { merge({point_weight, x, y}); }
  void merge(const RunningLine& other);
  double slope(double otherwise) const { return squares_x > 0 ? products / squares_x : otherwise; }
  double at(double x, double slope_otherwise) const { return mean_y + slope(slope_otherwise) * (x - mean_x); }
};

// The recorder measures now and then how far a stream's clock is from its own.
class ClockOffsets {
 public:
  // `byte` is the place in the file, which tells two runs of a clock apart after a reset.
  void add(double stamp, double offset_s, std::size_t byte);
  void fit();
  double corrected(double stamp, std::size_t byte) const;

 private:
  struct Run {
    std::vector<std::pair<double, double>> points;
    std::size_t first_byte = 0, last_byte = 0;
    RunningLine line;
  };
  std::vector<Run> runs_;
};

// Stamps arrive in bursts, and a device's rate is never quite the nominal one. So each run of samples
// without a loss gets a fitted line.
class StampLines {
 public:
  explicit StampLines(double nominal_hz) : step_s_(1 / nominal_hz) {}
  void add(double stamp, std::size_t byte);
  std::size_t samples() const { return samples_; }
  std::vector<Segment> finish(const ClockOffsets& offsets);

 private:
  struct Piece {
    std::size_t first_sample = 0, byte = 0;
    bool follows_break = true;
    RunningLine line;
  };
  void settle_last_piece();

  double step_s_, previous_ = 0;
  std::size_t samples_ = 0;
  std::vector<Piece> pieces_;
};

}  // namespace kardia
