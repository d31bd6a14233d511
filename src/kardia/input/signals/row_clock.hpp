// The rate and the pauses of samples that each come with a time.
#pragma once
#include "kardia/input/signals/raw_recording.hpp"
#include "kardia/time/stamp_fit.hpp"

namespace kardia {

struct RowTiming {
  std::vector<Segment> segments;  // which count from the first sample
  double first_s = 0;             // the time of that sample
  double rate_hz = 0;
  bool is_exact = true;  // the times are the samples' own, and not those of packets
  double late_s = 0;
  Strings notes;
};

class RowClock {
 public:
  // From the times of the first rows. `row_word` is what a message calls a row.
  RowClock(std::span<const double> first_times_s, std::optional<double> stated_hz,
           std::string_view row_word = "line");
  void add(double time_s, std::size_t row);
  RowTiming finish();

 private:
  Segment through_its_ends(const StampedRun& run) const;

  std::optional<double> stated_hz_;
  std::string_view row_word_;
  double step_s_ = 0, slack_s_ = 0, first_s_ = 0, previous_s_ = 0;
  std::size_t previous_row_ = 0;
  StampFit stamps_{1, 0};
};

// Exact times are the file's own word on its rate, so a setting that is meant for other files gives way.
void check_rate(std::optional<double> stated_hz, std::optional<double> set_hz, const RowTiming& timing);

}  // namespace kardia
