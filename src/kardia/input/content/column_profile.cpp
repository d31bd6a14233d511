#include "kardia/input/content/column_profile.hpp"

#include <set>

#include "kardia/input/content/heart_wave.hpp"

namespace kardia {
namespace {

Numbers present(NumberSpan values) {
  Numbers kept;
  std::copy_if(values.begin(), values.end(), std::back_inserter(kept),
               [](double value) { return std::isfinite(value); });
  return kept;
}

bool has_few_levels(NumberSpan values) {
  std::set<double> levels;
  for (std::size_t i = 0; i < values.size() && levels.size() <= 2; ++i) levels.insert(values[i]);
  return levels.size() <= 2;
}

// Rounded times take two neighbouring steps, and a pause is one step among many.
bool rises_evenly(NumberSpan steps) {
  const double usual = median({steps.begin(), steps.end()});
  const auto is_usual = [&](double step) { return step > 0.49 * usual && step < 2.01 * usual; };
  if (50 * std::count_if(steps.begin(), steps.end(), is_usual) < 49 * std::ssize(steps)) return false;
  // Unlike the times of beats, a clock's do not wander from their line.
  constexpr std::size_t reach = 16;
  Numbers spans;
  for (std::size_t i = 0; i + reach <= steps.size(); i += reach)
    spans.push_back(sum_of(steps.subspan(i, reach)));
  std::sort(spans.begin(), spans.end());
  const double spread = quantile_of_sorted(spans, 0.75) - quantile_of_sorted(spans, 0.25);
  return spread < 0.002 * reach * usual;
}

}  // namespace

bool ColumnProfile::is_heart_wave() const {
  return varies_freely() && kardia::is_heart_wave(present(more_values()));
}

ColumnProfile profile_column(Heading heading, NumberSpan first_values, std::function<Numbers()> more_values) {
  ColumnProfile profile{.heading = std::move(heading), .more_values = std::move(more_values)};
  const Numbers values = present(first_values);
  if (values.size() < 2) return profile;
  const Numbers steps = differences(values);
  profile.first = values.front();
  if (std::is_sorted(values.begin(), values.end()) && values.back() > values.front()) {
    profile.step = (values.back() - values.front()) / real(steps.size());
    profile.is_even = rises_evenly(steps);
    const bool counts = 50 * std::count(steps.begin(), steps.end(), 1.0) >= 49 * std::ssize(steps);
    profile.nature = counts ? Nature::counter : Nature::rising;
  } else if (!has_few_levels(values)) {
    profile.nature =
        standard_deviation(steps) < 0.8 * standard_deviation(values) ? Nature::smooth : Nature::scattered;
  }
  return profile;
}

}  // namespace kardia
