// What the values of a column alone suggest.
#pragma once
#include "kardia/input/beats/series.hpp"

namespace kardia {

struct Shape {
  std::size_t count = 0;
  double value = 0, step = 0;      // medians
  double rising = 0, falling = 0;  // shares of the steps
  bool is_narrow = false;          // the largest value is under twice the smallest
  bool is_whole = true;
};

Shape shape_of(NumberSpan column);
// "s" or "ms", if an interval of this length would be a heartbeat in either; else empty.
std::string_view plausible_unit(double length, const BeatSettings& settings);
// `automatic` means that both readings fit.
BeatKind kind_by_shape(const Shape& shape, const BeatSettings& settings);

}  // namespace kardia
