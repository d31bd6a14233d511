#include "kardia/detect/ecg_vectors.hpp"

#include <cstdlib>

namespace kardia::ecg {

Floats mirrored_at_ends(FloatSpan values, int reach) {
  const int count = count_of(values);
  Floats padded(count + 2 * reach + lanes);
  std::copy(values.begin(), values.end(), padded.begin() + reach);
  for (int k = 1; k <= reach && count > 0; ++k) {
    const int inward = count - 1 - std::abs(k % std::max(1, 2 * count - 2) - (count - 1));
    padded[reach - k] = values[inward];
    padded[reach + count - 1 + k] = values[count - 1 - inward];
  }
  return padded;
}

float value_at_share(Floats values, float share) {
  if (values.empty()) return 0;
  const auto at = values.begin() + std::min(count_of(values) - 1, static_cast<int>(share * count_of(values)));
  std::nth_element(values.begin(), at, values.end());
  return *at;
}

}  // namespace kardia::ecg
