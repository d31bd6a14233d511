#include "kardia/dfa/polynomial_boxes.hpp"

namespace kardia {

double BoxDetrender::squares(NumberSpan values, std::size_t start) {
  // A level and a slope drop out of the fit, so the running sum may restart in each box.
  const double level = values[start + profile_.size() / 2];
  double sum = 0;
  for (std::size_t k = 0; k < profile_.size(); ++k) profile_[k] = sum += values[start + k] - level;
  trend_.remove_from(profile_);
  return sum_of_squares(profile_);
}

double polynomial_mean_square(NumberSpan values, std::size_t size, Boxes boxes, std::size_t order) {
  BoxDetrender detrender(size, order);
  const std::size_t count = box_count(values.size(), size, boxes);
  double squares = 0;
  for (std::size_t box = 0; box < count; ++box)
    squares += detrender.squares(values, box_start(box, values.size(), size, boxes));
  return squares / real(count * size);
}

}  // namespace kardia
