// Least squares by Gram and Schmidt's orthogonalisation.
#pragma once
#include "kardia/numeric/summary.hpp"

namespace kardia {

double inner(NumberSpan a, NumberSpan b);

// An orthonormal basis of the columns that were added, in their order.
class Basis {
 public:
  // False, and nothing is added, if the column is a combination of the earlier ones.
  bool add(const Numbers& column);
  // What the columns leave unexplained.
  Numbers residual(Numbers values) const;
  const std::vector<Numbers>& columns() const { return columns_; }

 private:
  std::vector<Numbers> columns_;
};

}  // namespace kardia
