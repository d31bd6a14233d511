// Curves through points with rising x.
#pragma once
#include "kardia/numeric/summary.hpp"

namespace kardia {

// The piece [x[i], x[i + 1]] that holds `at`, or the nearest one. Needs two points.
std::size_t piece_at(NumberSpan x, double at);
double interpolate_linear(NumberSpan x, NumberSpan y, double at);

// One piece of a curve, from t = 0 to 1. It is straight if its bends are 0.
struct CubicPiece {
  double start, rise;
  double left_bend = 0, right_bend = 0;

  double operator()(double t) const {
    return start + t * (rise + (1 - t) * (left_bend + t * (right_bend - left_bend)));
  }
};

// Cubic, not-a-knot. Two points give a line and three a parabola. It refers to x and y.
class Spline {
 public:
  Spline(NumberSpan x, NumberSpan y);
  double operator()(double at) const {
    const std::size_t i = piece_at(x_, at);
    return piece(i)((at - x_[i]) / (x_[i + 1] - x_[i]));
  }
  CubicPiece piece(std::size_t i) const {
    const double width = x_[i + 1] - x_[i];
    const double rise = y_[i + 1] - y_[i];
    return {y_[i], rise, slope_[i] * width - rise, rise - slope_[i + 1] * width};
  }

 private:
  NumberSpan x_, y_;
  Numbers slope_;
};

// Solves (I + lambda^2 D'D) trend = values, with D the second difference, in linear time.
Numbers smooth_trend(NumberSpan values, double lambda);

}  // namespace kardia
