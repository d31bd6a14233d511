// The resampled intervals, with a weight that is 0 in long holes and 1 wherever the heart was measured.
#pragma once
#include "kardia/model/recording.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

class LiveSignal {
 public:
  LiveSignal(const SeriesView& series, double rate_hz);

  const Numbers& weights() const { return weights_; }
  // Weight times the samples less their weighted mean, or their weighted line.
  Numbers about_mean() const;
  Numbers about_line() const;
  // Weight times the samples less a Gaussian mean of the live ones. The edges of a hole then carry no slow
  // swing, whose power would leak into the fast bands.
  Numbers about_moving_mean(double sigma_s) const;

 private:
  struct Hole {
    std::size_t first, end;
  };

  // What knot_sums would give if each live sample were 1.
  Numbers live_counts(std::size_t step) const;

  double rate_hz_;
  Numbers samples_, weights_;  // both are 0 in a long hole
  std::vector<Hole> holes_;
};

}  // namespace kardia
