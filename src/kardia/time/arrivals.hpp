// Time stamps as evidence. A stamp says when a packet arrived: late by a varying delay, and never early. Its
// lag is its time less the time that the data before it account for. A stall raises the lag until the packets
// catch up. A loss raises it for good.
#pragma once
#include "kardia/numeric/summary.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

class Arrivals {
 public:
  // `most_drift` is how far the two clocks may run apart, in seconds a second. Refers to the spans.
  Arrivals(NumberSpan elapsed_s, NumberSpan lag_s, double most_drift);

  // The lag that no later arrival undercuts: what is left of this one's once any stall has passed.
  double settled_lag_s(std::size_t i) const;
  // How far the lag has risen for good, from `before_s` to this arrival and all later ones.
  double lasting_rise_s(std::size_t i, double before_s) const;
  // How much later than the promptest around it each arrival came.
  Numbers delays_s() const;

 private:
  double allowance_s(std::size_t from, std::size_t to) const {
    return most_drift_ * (elapsed_s_[to] - elapsed_s_[from]);
  }

  NumberSpan elapsed_s_, lag_s_;
  double most_drift_;
  Indices promptest_;  // of each arrival and those after it
};

}  // namespace kardia
