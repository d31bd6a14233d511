#include "kardia/input/content/heart_wave.hpp"

#include "kardia/text/text.hpp"

namespace kardia {
namespace {

constexpr std::size_t least_values = 250;
constexpr std::size_t window_values = 1024;
constexpr std::size_t most_windows = 4;
constexpr std::size_t least_cycles = 8;
constexpr double least_cycle_values = 20;  // a breath takes fewer beats than this

double correlation(NumberSpan x, NumberSpan y) {
  return covariance(x, y) / std::sqrt(variance(x) * variance(y));
}

// The third or the fourth.
double standard_moment(NumberSpan centred_values, int order) {
  double sum = 0;
  for (const double value : centred_values) sum += value * value * (order == 3 ? value : value * value);
  const double count = real(centred_values.size());
  return sum / count / std::pow(sum_of_squares(centred_values) / count, order / 2.0);
}

// Where each steep flank is steepest.
Indices flanks_of(NumberSpan slopes) {
  constexpr std::size_t flank_values = 8;
  Numbers sorted(slopes.begin(), slopes.end());
  std::sort(sorted.begin(), sorted.end());
  const double steep = quantile_of_sorted(sorted, 0.98) / 2;
  Indices flanks;
  for (std::size_t i = 1; i + flank_values < slopes.size(); ++i) {
    if (!(slopes[i] > steep && slopes[i - 1] <= steep)) continue;
    const NumberSpan flank = slopes.subspan(i, flank_values);
    flanks.push_back(i +
                     static_cast<std::size_t>(std::max_element(flank.begin(), flank.end()) - flank.begin()));
    i += flank_values - 1;
  }
  return flanks;
}

// Of a typical cycle to all the others, in the `length` values from `offset` after each flank.
double likeness_of_cycles(NumberSpan slopes, const Indices& flanks, double offset, double length) {
  Numbers sum(static_cast<std::size_t>(length));
  std::vector<NumberSpan> cycles;
  for (const std::size_t flank : flanks)
    if (const double first = real(flank) + offset; first >= 0 && first + length <= real(slopes.size()))
      cycles.push_back(slopes.subspan(static_cast<std::size_t>(first), sum.size()));
  for (const NumberSpan cycle : cycles)
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += cycle[i];
  Numbers likeness;
  for (const NumberSpan cycle : cycles) {
    Numbers others = sum;
    for (std::size_t i = 0; i < sum.size(); ++i) others[i] -= cycle[i];
    if (const double found = correlation(cycle, others); std::isfinite(found)) likeness.push_back(found);
  }
  return median(std::move(likeness));
}

bool window_beats(NumberSpan window) {
  Numbers slopes = centred(differences(window));
  const NumberSpan all = slopes;
  // Successive intervals jitter, so most series of beats end here. So does an ECG whose spike is one sample.
  const bool is_smooth =
      sum_of_products(all.subspan(1), all.first(all.size() - 1)) > 0.25 * sum_of_squares(all);
  const double kurtosis = standard_moment(slopes, 4);  // 1.5 for a sine, 3 for noise, over 10 for an ECG
  if (!is_smooth && !(kurtosis > 10)) return false;
  if (standard_moment(slopes, 3) < 0)
    for (double& slope : slopes) slope = -slope;
  const Indices flanks = flanks_of(slopes);
  if (flanks.size() < least_cycles) return false;
  Numbers lengths;
  Numbers changes;
  for (std::size_t i = 1; i < flanks.size(); ++i) {
    lengths.push_back(real(flanks[i] - flanks[i - 1]));
    if (i > 1) changes.push_back(std::abs(std::log(lengths[i - 1] / lengths[i - 2])));
  }
  const double cycle_values = median(std::move(lengths));
  const bool is_regular = median(std::move(changes)) < 0.1;
  if (cycle_values < least_cycle_values || !(is_regular || (is_smooth && kurtosis > 10))) return false;
  // Ectopic beats may come regularly too, but no T wave follows their spike.
  if (!is_smooth) return likeness_of_cycles(slopes, flanks, 5, cycle_values / 2) > 0.8;
  const double likeness =
      likeness_of_cycles(slopes, flanks, -std::floor(cycle_values / 4), 0.75 * cycle_values);
  return (likeness > 0.75 && kurtosis > 3) || (likeness > 0.95 && kurtosis > 2);
}

bool half_of_the_windows_beat(NumberSpan values) {
  const std::size_t size = std::min(values.size(), window_values);
  const std::size_t windows = std::min(values.size() / size, most_windows);
  std::size_t beating = 0;
  for (std::size_t i = 0; i < windows; ++i)
    beating += window_beats(values.subspan(i * (values.size() / windows), size)) ? 1 : 0;
  return 2 * beating >= windows;
}

}  // namespace

// The rate is unknown, so it is halved until a window holds some tens of beats.
bool is_heart_wave(NumberSpan values) {
  values = values.first(std::min(values.size(), heart_wave_values));
  Numbers halved;
  for (int halvings = 0; halvings <= 6 && values.size() >= least_values; ++halvings) {
    if (half_of_the_windows_beat(values)) return true;
    Numbers sums(values.size() / 2);
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i] = values[2 * i] + values[2 * i + 1];
    values = halved = std::move(sums);
  }
  return false;
}

}  // namespace kardia
