// Fits a clock to the time stamps of evenly spaced samples.
#pragma once
#include <functional>

#include "kardia/numeric/running_line.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

// Samples between which none was lost.
struct StampedRun {
  std::size_t first_sample = 0, samples = 0;
  double start_s = 0, step_s = 0;  // of the line through its stamps
  double first_stamp_s = 0, last_stamp_s = 0;
  double worst_error_s = 0;  // of a stamp from that line
};

struct FittedStamps {
  std::vector<StampedRun> runs;
  double step_s = 0;  // of all the runs together
  // How far, as a rule, the last sample of a packet lies behind the line. The line is late by as much.
  double late_s = 0;
  Strings notes;
};

// A stretch of stamps without a jump, of a second at most.
struct StampBlock {
  std::size_t first_sample = 0, samples = 0, place = 0;
  double first_s = 0, last_s = 0;
  double prompt_sample = 0, prompt_s = 0;  // the one that came soonest after it was taken
  RunningLine line;
};

class StampFit {
 public:
  // `step_s` is the expected time between samples, which the device may have stated. A jump below
  // `least_loss_s` is never a loss.
  StampFit(double step_s, double least_loss_s, bool is_step_stated = false)
      : step_s_(step_s), least_loss_s_(least_loss_s), is_step_stated_(is_step_stated) {}
  // `place` is in the file, for `shift`.
  void add(double stamp_s, std::size_t place = 0);
  // Moves the stamps to another clock.
  void shift(const std::function<double(double stamp_s, std::size_t place)>& offset_s);
  std::size_t samples() const { return samples_; }
  // Refuses stamps that keep no steady rate.
  FittedStamps finish();

 private:
  void drop_wild_stamps();

  double step_s_, least_loss_s_;
  bool is_step_stated_;
  std::size_t samples_ = 0;
  std::vector<StampBlock> blocks_;
};

}  // namespace kardia
