// Measures of the intervals and of their successive differences.
#include "kardia/hrv/families.hpp"
#include "kardia/hrv/slow_trend.hpp"
#include "kardia/numeric/vectorised.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo mean_ibi{"mean_ibi", "Mean interval", "ms", "Mean interval."};
constexpr MeasureInfo min_ibi{"min_ibi", "Shortest interval", "ms", "Shortest interval."};
constexpr MeasureInfo max_ibi{"max_ibi", "Longest interval", "ms", "Longest interval."};
constexpr MeasureInfo mean_hr{"mean_hr", "Mean heart rate", "bpm",
                              "Mean heart rate: 60,000 divided by the mean interval in ms."};
constexpr MeasureInfo sdnn{"sdnn", "SDNN", "ms", "Standard deviation of the intervals."};
constexpr MeasureInfo rmssd{"rmssd", "RMSSD", "ms",
                            "Root mean square of successive differences, never taken across a hole."};
constexpr MeasureInfo sdsd{"sdsd", "SDSD", "ms", "Standard deviation of successive differences."};
constexpr MeasureInfo nn{"nnTHRESHOLD", "NN{}", "count",
                         "Successive differences larger than `hrv.nn_threshold_ms`, such as `nn50`."};
constexpr MeasureInfo pnn{
    "pnnTHRESHOLD", "pNN{}", "%",
    "The percentage of successive differences that are larger than that threshold, such as `pnn50`."};
constexpr MeasureInfo sdann{"sdann", "SDANN", "ms",
                            "Standard deviation of the means of whole 5-minute segments."};
constexpr MeasureInfo sdnn_index{"sdnn_index", "SDNN index", "ms",
                                 "Mean of the standard deviations of whole 5-minute segments."};
constexpr MeasureInfo sd1{"sd1", "SD1", "ms", "Spread of the Poincaré plot across its line of identity."};
constexpr MeasureInfo sd2{"sd2", "SD2", "ms", "Spread of the Poincaré plot along its line of identity."};

Numbers successive_differences(const SeriesView& series) {
  Numbers steps(series.size());
  std::size_t count = 0;
  for (std::size_t first = 0, end = 0; first < series.size(); first = end) {
    end = series.next_after_hole(first);
    for (std::size_t i = first + 1; i < end; ++i)
      steps[count++] = series.length_ms[i] - series.length_ms[i - 1];
  }
  steps.resize(count);
  return steps;
}

void add_segment_measures(const SeriesView& series, const HrvSettings& settings, EpochResult& result) {
  constexpr double segment_s = 300;
  const auto segment_of = [&](double time_s) {
    return std::floor((time_s - series.start_s) / segment_s + 1e-9);
  };
  Numbers means;
  Numbers spreads;
  std::size_t scraps = 0;
  for (std::size_t first = 0; first < series.size();) {
    const double segment = segment_of(series.onset_s[first]);
    if (segment >= segment_of(series.stop_s)) break;
    const NumberSpan rest = series.onset_s.subspan(first);
    const auto count = static_cast<std::size_t>(
        std::partition_point(rest.begin(), rest.end(), [&](double t) { return segment_of(t) <= segment; }) -
        rest.begin());
    const NumberSpan lengths = series.length_ms.subspan(first, count);
    // A few beats inside a gap do not stand for five minutes.
    if (count >= 2 && sum_of(lengths) >= 1000 * segment_s / 2) {
      means.push_back(mean(lengths));
      spreads.push_back(standard_deviation(lengths));
    } else {
      ++scraps;
    }
    first += count;
  }
  const auto over_segments = [&](double number) {
    Value value = if_enough(means.size(), 3, "whole 5-minute segments", number);
    if (scraps > 0)
      value.remark(fmt::format("{} segment(s) with under half of their time kept were left out", scraps));
    return value;
  };
  Value between = over_segments(standard_deviation(means));
  if (settings.smoothness_priors) between.remark(detrended_note);
  result.add(sdann, between);
  result.add(sdnn_index, over_segments(mean(spreads)));
}

void add_time_domain(const HrvInput& input, EpochResult& result) {
  const SeriesView& series = input.series;
  const HrvSettings& settings = input.settings;
  const NumberSpan lengths = series.length_ms;
  const std::size_t n = lengths.size();
  const auto [shortest, longest] = extremes(lengths);
  const double average = mean(lengths);
  const double spread = variance(lengths);
  result.add(mean_ibi, if_enough(n, 1, "interval", average));
  result.add(min_ibi, if_enough(n, 1, "interval", shortest));
  result.add(max_ibi, if_enough(n, 1, "interval", longest));
  result.add(mean_hr, if_enough(n, 1, "interval", 60000 / average));
  result.add(sdnn, if_enough(n, 2, "intervals", std::sqrt(spread)));

  const Numbers steps = successive_differences(series);
  const auto from_steps = [&](std::size_t needed, double value) {
    return if_enough(steps.size(), needed, "pair(s) of adjacent intervals", value);
  };
  const double large = real(count_where(
      steps.size(), [step = steps.data(), limit = settings.nn_threshold_ms + length_slack_ms](std::size_t i) {
        return std::abs(step[i]) > limit;
      }));
  const std::string threshold = format_number(settings.nn_threshold_ms);
  const double step_spread = variance(steps);
  result.add(rmssd, from_steps(1, std::sqrt(sum_of_squares(steps) / real(steps.size()))));
  result.add(sdsd, from_steps(2, std::sqrt(step_spread)));
  result.add(nn, from_steps(1, large), threshold);
  result.add(pnn, from_steps(1, 100 * large / real(steps.size())), threshold);
  add_segment_measures(series, settings, result);
  result.add(sd1, from_steps(2, std::sqrt(step_spread / 2)));
  const double difference = 2 * spread - step_spread / 2;
  // For strictly alternating intervals the two are equal, and rounding must not decide which is larger.
  const double along = std::abs(difference) > 1e-12 * spread ? difference : 0;
  result.add(sd2, along < 0 ? missing("2 sdnn^2 is less than sd1^2, as the intervals alternate")
                            : from_steps(2, std::sqrt(along)));
}

}  // namespace

HrvFamily time_domain_family() {
  return {
      .settings = {codec::field(
          "nn_threshold_ms", &HrvSettings::nn_threshold_ms, codec::above(0, 10'000),
          "The threshold of `nn50` and `pnn50`. Their names change with it: 20 gives `nn20` and `pnn20`.")},
      .measure = add_time_domain};
}

}  // namespace kardia
