#include "kardia/artifacts/moving_threshold.hpp"

#include <array>
#include <cmath>

#include "kardia/artifacts/rules.hpp"
#include "kardia/numeric/kernels.hpp"
#include "kardia/numeric/vectorised.hpp"

namespace kardia {

double quantile_of_few(NumberSpan values, double probability) {
  const double position = probability * real(values.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const double low = order_statistic(values, below);
  return low +
         (position - real(below)) * (order_statistic(values, std::min(below + 1, values.size() - 1)) - low);
}

MovingThreshold::MovingThreshold(NumberSpan values_ms, double multiple)
    : values_ms_(values_ms), multiple_(multiple), spreads_(values_ms.size(), -1) {
  const std::size_t n = values_ms.size();
  const double surely_small_ms = multiple * threshold_ms(0);
  // A quiet series has so few questions that exact answers are quicker.
  constexpr std::size_t few = 2;
  if (n < quartile_window || count_where(n, [=](std::size_t j) {
                               return std::abs(values_ms[j]) > surely_small_ms;
                             }) <= few + n / 400)
    return;
  std::vector<std::int16_t> levels(n);
  vectorised([=, level = levels.data()] {
    for (std::size_t j = 0; j < n; ++j)
      level[j] =
          static_cast<std::int16_t>(std::min(real(highest_level), std::abs(values_ms[j]) * levels_a_ms));
  });
  best_kernels().moving_spreads(levels, &spreads_[quartile_window / 2]);
  extend_to_ends(spreads_, quartile_window);
}

void MovingThreshold::mark_large(std::uint8_t* marks) const {
  vectorised([values = values_ms_, spreads = spreads_.data(), nearly = 0.999 * multiple_, marks] {
    for (std::size_t j = 0; j < values.size(); ++j)
      marks[j] |= std::abs(values[j]) > nearly * bound_ms(spreads[j] - spread_error) ? 1 : 0;
  });
}

double MovingThreshold::exact_ms(std::size_t j) const {
  std::array<double, quartile_window> room{};
  const std::span<double> sizes = std::span(room).first(std::min(quartile_window, values_ms_.size()));
  const double* window = &values_ms_[centred_start(j, sizes.size(), values_ms_.size())];
  std::transform(window, window + sizes.size(), sizes.begin(), [](double value) { return std::abs(value); });
  return threshold_ms(quantile_of_few(sizes, 0.75) - quantile_of_few(sizes, 0.25));
}

}  // namespace kardia
