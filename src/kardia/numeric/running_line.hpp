// A line by least squares, which can be added to and merged.
#pragma once

namespace kardia {

struct RunningLine {
  double weight = 0, mean_x = 0, mean_y = 0, squares_x = 0, products = 0;

  void add(double x, double y, double point_weight = 1) { merge({point_weight, x, y}); }
  void merge(const RunningLine& other) {
    const double share = other.weight / (weight + other.weight);
    const double dx = other.mean_x - mean_x;
    const double dy = other.mean_y - mean_y;
    squares_x += other.squares_x + dx * dx * weight * share;
    products += other.products + dx * dy * weight * share;
    mean_x += dx * share;
    mean_y += dy * share;
    weight += other.weight;
  }
  double slope(double otherwise) const { return squares_x > 0 ? products / squares_x : otherwise; }
  double at(double x, double slope_otherwise) const { return mean_y + slope(slope_otherwise) * (x - mean_x); }
};

}  // namespace kardia
