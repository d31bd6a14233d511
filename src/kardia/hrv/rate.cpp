// Heart rate from beat to beat, as Kubios and most Python packages report it.
#include "kardia/hrv/families.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo mean_instant_hr{"mean_instant_hr", "Mean instantaneous heart rate", "bpm",
                                      "The mean of 60,000 / interval. It is a little higher than `mean_hr`."};
constexpr MeasureInfo sd_hr{"sd_hr", "SD of heart rate", "bpm",
                            "The standard deviation of 60,000 / interval."};
constexpr MeasureInfo min_hr{"min_hr", "Lowest heart rate", "bpm",
                             "The lowest rate over five successive kept intervals."};
constexpr MeasureInfo max_hr{"max_hr", "Highest heart rate", "bpm",
                             "The highest rate over five successive kept intervals."};

void add_rates(const HrvInput& input, const NoOptions& /*options*/, EpochResult& result) {
  constexpr std::size_t run = 5;
  const SeriesView& series = input.series;
  const NumberSpan lengths = input.recorded_ms;
  Numbers rates;
  for (const double length_ms : lengths) rates.push_back(60000 / length_ms);
  Numbers smoothed;
  for (std::size_t first = 0, end = 0; first < series.size(); first = end) {
    end = series.next_after_hole(first);
    for (std::size_t i = first; i + run <= end; ++i)
      smoothed.push_back(60000 / mean(lengths.subspan(i, run)));
  }
  result.add(mean_instant_hr, if_enough(rates.size(), 1, "interval", mean(rates)));
  result.add(sd_hr, if_enough(rates.size(), 2, "intervals", standard_deviation(rates)));
  const auto [lowest, highest] = extremes(smoothed);
  result.add(min_hr, if_enough(smoothed.size(), 1, "run of five adjacent intervals", lowest));
  result.add(max_hr, if_enough(smoothed.size(), 1, "run of five adjacent intervals", highest));
}

void describe_rates(const NoOptions& /*options*/, MethodsText& text) {
  text.say(
      "Instantaneous heart rate was the inverse of each interval, and its extremes were taken over five "
      "successive intervals.");
}

}  // namespace

HrvFamily rate_family() {
  return SwitchedHrvFamily<NoOptions>{
      .key = "rate",
      .help = "The mean, the SD and the extremes of the heart rate from beat to beat.",
      .measure = add_rates,
      .describe = describe_rates};
}

}  // namespace kardia
