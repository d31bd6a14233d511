// Curves through points with rising x.
#pragma once
#include "kardia/numeric/summary.hpp"

namespace kardia {

// The piece [x[i], x[i + 1]] that holds `at`, or the nearest one. Needs two points.
std::size_t piece_at(NumberSpan x, double at);
double interpolate_linear(NumberSpan x, NumberSpan y, double at);

// Cubic, not-a-knot. Two points give a line and three a parabola. It refers to x and y.
class Spline {
 public:
  Spline(NumberSpan x, NumberSpan y);
  double operator()(double at) const { return in_piece(piece_at(x_, at), at); }
  double in_piece(std::size_t i, double at) const {
    const double width = x_[i + 1] - x_[i];
    const double t = (at - x_[i]) / width;
    const double rise = y_[i + 1] - y_[i];
    const double left = slope_[i] * width - rise;
    const double right = rise - slope_[i + 1] * width;
    return y_[i] + t * (rise + (1 - t) * (left + t * (right - left)));
  }

 private:
  NumberSpan x_, y_;
  Numbers slope_;
};

// Solves (I + lambda^2 D'D) trend = values, with D the second difference, in linear time.
Numbers smooth_trend(NumberSpan values, double lambda);

}  // namespace kardia
