// Measures that go round, such as the clock hour of a peak.
#pragma once
#include "kardia/numeric/summary.hpp"
#include "kardia/text/text.hpp"

namespace kardia {

// None for an ordinary measure.
std::optional<double> period_of_measure(std::string_view name);

// From 0 up to the period.
double wrapped(double value, double period);
// The same place on the circle, within half a period of `centre`.
double unwrapped(double value, double centre, double period);

class CircularMoments {
 public:
  explicit CircularMoments(double period) : period_(period) {}
  void add(double value);  // ignores NaN

  // NaN if the values cancel out.
  double mean() const;
  // Each comes near its ordinary namesake when the values lie close together.
  double standard_deviation() const;
  double standard_error() const;

 private:
  double resultant() const { return std::hypot(cosines_, sines_) / count_; }

  double period_;
  double count_ = 0, cosines_ = 0, sines_ = 0, double_cosines_ = 0, double_sines_ = 0;
};

}  // namespace kardia
