// Least-squares polynomials through evenly spaced values.
#pragma once

#include "kardia/numeric/summary.hpp"

namespace kardia {

class PolynomialTrend {
 public:
  PolynomialTrend(std::size_t size, std::size_t order);
  // Leaves the residuals of `size` values.
  void remove_from(Numbers& values) const;

 private:
  std::vector<Numbers> basis_;  // orthonormal
};

}  // namespace kardia
