// Pulse waves and breathing, read in overlapping blocks at a rate that suits them, and smoothed.
#pragma once
#include <cmath>

#include "kardia/model/recording.hpp"
#include "kardia/model/sample_stream.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia::slow {

struct Reading {
  double least_rate_hz;     // a block's rate lies between this and its double
  double core_s, margin_s;  // a block answers for its core, and sees a margin on either side
  double bridge_s;          // missing samples are drawn in for up to this long
  double flat_s;            // a value that is held this long is flat or clipped
};

struct Block {
  Numbers values;  // finite: a straight line stands in for holes and missing ones
  double rate_hz = 0, start_s = 0;
  Stretch core{};
  std::vector<Stretch> holes;  // flat or missing, in order
  bool is_blank = false;       // holes are all there is
  bool is_switch = false;      // it takes only two values

  double time_s(double place) const { return start_s + place / rate_hz; }
  std::size_t samples_in(double seconds) const {
    return static_cast<std::size_t>(std::lround(seconds * rate_hz));
  }
};

class BlockReader {
 public:
  BlockReader(SampleStream& samples, double rate_hz, const Reading& reading);

  std::optional<Block> next();
  // Of the samples read so far.
  double duration_s() const { return real(samples_read_) / rate_hz_; }

 private:
  void fill(std::size_t count);

  SampleStream& samples_;
  double rate_hz_;
  Reading reading_;
  std::size_t group_;  // this many samples are averaged into one
  Numbers held_;
  std::size_t first_held_ = 0, core_start_ = 0, samples_read_ = 0;
  bool has_ended_ = false;
};

// A Gaussian mean, which delays nothing. Values that are smooth already can be read at every `stride`th.
Numbers smoothed(NumberSpan values, double sd_samples, std::size_t stride = 1);

// The values within `reach` of a place, as far as there are any.
NumberSpan around(NumberSpan values, std::size_t place, std::size_t reach);
double median_around(NumberSpan values, std::size_t place, std::size_t reach);

// Of stretches that are in order and apart.
bool overlaps(const std::vector<Stretch>& stretches, Stretch other);
// Puts them in order, and joins those that touch.
std::vector<Stretch> merged(std::vector<Stretch> stretches);
// Appends what lies within the block's core.
void add_within_core(const Block& block, const std::vector<Stretch>& found, std::vector<Stretch>& all);

}  // namespace kardia::slow
