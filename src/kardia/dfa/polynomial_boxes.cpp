#include "kardia/dfa/polynomial_boxes.hpp"

#include <cmath>
#include <numeric>

namespace kardia {
namespace {

void remove_components(const std::vector<Numbers>& basis, Numbers& values) {
  for (const Numbers& direction : basis) {
    const double amount = std::transform_reduce(direction.begin(), direction.end(), values.begin(), 0.0);
    for (std::size_t k = 0; k < values.size(); ++k) values[k] -= amount * direction[k];
  }
}

std::vector<Numbers> orthonormal_polynomials(std::size_t size, std::size_t order) {
  std::vector<Numbers> basis;
  Numbers next(size, 1.0);
  while (basis.size() <= order) {
    remove_components(basis, next);
    const double norm = std::sqrt(sum_of_squares(next));
    for (double& value : next) value /= norm;
    basis.push_back(next);
    for (std::size_t k = 0; k < size; ++k) next[k] *= real(k) - real(size - 1) / 2;
  }
  return basis;
}

}  // namespace

double polynomial_mean_square(NumberSpan values, std::size_t size, Boxes boxes, std::size_t order) {
  const std::vector<Numbers> basis = orthonormal_polynomials(size, order);
  const std::size_t count = box_count(values.size(), size, boxes);
  const std::size_t forward = values.size() / size;
  Numbers profile(size);
  double squares = 0;
  for (std::size_t box = 0; box < count; ++box) {
    std::size_t start = box;
    if (boxes != Boxes::sliding)
      start = box < forward ? box * size : values.size() - (box - forward + 1) * size;
    // A level and a slope drop out of the fit, so the running sum may restart in each box.
    double sum = 0;
    for (std::size_t k = 0; k < size; ++k) profile[k] = sum += values[start + k] - values[start + size / 2];
    remove_components(basis, profile);
    squares += sum_of_squares(profile);
  }
  return squares / real(count * size);
}

}  // namespace kardia
