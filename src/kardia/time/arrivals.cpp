#include "kardia/time/arrivals.hpp"

namespace kardia {

Arrivals::Arrivals(NumberSpan elapsed_s, NumberSpan lag_s, double most_drift)
    : elapsed_s_(elapsed_s), lag_s_(lag_s), most_drift_(most_drift), promptest_(lag_s.size()) {
  for (std::size_t i = lag_s.size(); i-- > 0;) {
    const std::size_t later = i + 1 < lag_s.size() ? promptest_[i + 1] : i;
    promptest_[i] = lag_s[later] + allowance_s(i, later) < lag_s[i] ? later : i;
  }
}

double Arrivals::settled_lag_s(std::size_t i) const {
  return lag_s_[promptest_[i]] + allowance_s(i, promptest_[i]);
}

double Arrivals::lasting_rise_s(std::size_t i, double before_s) const {
  return lag_s_[promptest_[i]] - allowance_s(i, promptest_[i]) - before_s;
}

Numbers Arrivals::delays_s() const {
  Numbers delays(lag_s_.size());
  double least_before_s = HUGE_VAL;
  for (std::size_t i = 0; i < delays.size(); ++i) {
    least_before_s = std::min(lag_s_[i], least_before_s + (i > 0 ? allowance_s(i - 1, i) : 0));
    delays[i] = lag_s_[i] - std::min(least_before_s, settled_lag_s(i));
  }
  return delays;
}

}  // namespace kardia
