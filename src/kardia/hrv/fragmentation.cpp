// Heart rate fragmentation (Costa et al. 2017).
#include "kardia/hrv/indices.hpp"

namespace kardia {
namespace {

constexpr MeasureInfo pip{"pip", "PIP", "%",
                          "Share of the intervals at which the direction of change turns."};
constexpr MeasureInfo ials{
    "ials", "IALS", "",
    "Inverse of the mean length of the runs in which intervals keep lengthening or keep shortening."};
constexpr MeasureInfo pss{"pss", "PSS", "%", "Share of the changes outside runs of three or more."};
constexpr MeasureInfo pas{"pas", "PAS", "%",
                          "Share of the intervals in alternating stretches of four or more."};

// Successive differences of one sign, or of zero, with no hole among them.
struct StepRun {
  int sign;
  std::size_t length;
  bool follows_another;
};

std::vector<StepRun> step_runs(const SeriesView& series) {
  std::vector<StepRun> runs;
  for (std::size_t i = 1; i < series.size(); ++i) {
    if (series.adjacent[i] == 0) continue;
    const bool follows = i > 1 && series.adjacent[i - 1] != 0;
    const int sign = step_sign(series.length_ms, i);
    if (follows && runs.back().sign == sign)
      ++runs.back().length;
    else
      runs.push_back({.sign = sign, .length = 1, .follows_another = follows});
  }
  return runs;
}

std::size_t alternating_intervals(const std::vector<StepRun>& runs) {
  std::size_t total = 0;
  std::size_t chain = 0;
  const auto close_chain = [&] {
    total += chain >= 3 ? chain + 1 : 0;
    chain = 0;
  };
  for (const StepRun& run : runs) {
    const bool is_single = run.sign != 0 && run.length == 1;
    if (!is_single || !run.follows_another) close_chain();
    chain += is_single ? 1 : 0;
  }
  close_chain();
  return total;
}

}  // namespace

void add_fragmentation(const SeriesView& series, EpochResult& result) {
  const std::vector<StepRun> runs = step_runs(series);
  std::size_t turns = 0;
  std::size_t moving_runs = 0;
  std::size_t moving_steps = 0;
  std::size_t short_steps = 0;
  for (const StepRun& run : runs) {
    turns += run.follows_another ? 1 : 0;
    moving_runs += run.sign != 0 ? 1 : 0;
    moving_steps += run.sign != 0 ? run.length : 0;
    short_steps += run.sign == 0 || run.length < 3 ? run.length : 0;
  }
  // A hole takes away one change, and the turns on both of its sides, so they leave the whole as well.
  std::size_t steps = 0;
  std::size_t places_to_turn = 0;
  for (const StepRun& run : runs) {
    steps += run.length;
    places_to_turn += run.length - (run.follows_another ? 0 : 1);
  }
  const auto share = [&](std::size_t count, std::size_t whole) {
    return index_value(series, moving_runs > 0 ? 100 * real(count) / real(whole) : no_value);
  };
  result.add(pip, share(turns, places_to_turn + 2));
  result.add(ials, index_value(series, real(moving_runs) / real(moving_steps)));
  result.add(pss, share(short_steps, steps + 1));
  result.add(pas, share(alternating_intervals(runs), series.size()));
}

}  // namespace kardia
