// The way from the clock of an XDF stream to that of the recording computer.
#pragma once
#include <vector>

#include "kardia/numeric/running_line.hpp"

namespace kardia {

// The recorder measures now and then how far a stream's clock is from its own.
class ClockOffsets {
 public:
  // `byte` is the place in the file, which tells two runs of a clock apart after a reset.
  void add(double stamp, double offset_s, std::size_t byte);
  void fit();
  double offset_s(double stamp, std::size_t byte) const;

 private:
  struct Run {
    std::vector<std::pair<double, double>> points;
    std::size_t first_byte = 0, last_byte = 0;
    RunningLine line;
  };
  void drop_wild_offsets();

  std::vector<Run> runs_;
};

}  // namespace kardia
