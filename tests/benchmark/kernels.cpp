// Times one job in process, on one thread, for scripts/bench.
// Usage: kardia-bench kardia|textbook|error|detrend|peak JOB FILE
#include <chrono>
#include <numeric>

#include "benchmark/peak.hpp"
#include "kardia/analysis/subject.hpp"
#include "kardia/dfa/exponents.hpp"
#include "kardia/dfa/families.hpp"
#include "kardia/hrv/families.hpp"
#include "kardia/hrv/slow_trend.hpp"
#include "kardia/system/parallel.hpp"
#include "support/oracles.hpp"

namespace kardia {
namespace {

// The median of as many runs as fit in a third of a second.
template <class Work>
void time_it(const Work& work) {
  Numbers seconds;
  double answer = 0;
  while (std::accumulate(seconds.begin(), seconds.end(), 0.0) < 0.33) {
    const auto start = std::chrono::steady_clock::now();
    answer = work();
    seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  fmt::print("seconds {}\nanswer {}\n", median(seconds), answer);
}

// The worst relative error of F, over every kind of box.
double worst_error(NumberSpan values, const BoxSizes& sizes) {
  double worst = 0;
  for (const Boxes boxes : {Boxes::forward, Boxes::both_ends, Boxes::sliding}) {
    const Numbers found = fluctuation(values, sizes, boxes, 1);
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      // The oracle takes N n steps for sliding boxes.
      const bool is_too_slow = boxes == Boxes::sliding && sizes[i] > 64 &&
                               (i % 8 != 0 || sizes[i] * values.size() > 1'000'000'000);
      if (!is_too_slow)
        worst = std::max(worst, std::abs(found[i] / oracle::fluctuation(values, sizes[i], boxes) - 1));
    }
  }
  return worst;
}

void time_dfa(const std::string& mode, const std::string& job, NumberSpan values) {
  const BoxSizes sizes =
      job == "dfa-short" ? column_range(4, 65) : log_spaced_sizes(4, values.size() / 4, 26.2);
  const Boxes boxes = job == "dfa-sliding" ? Boxes::sliding : Boxes::forward;
  if (mode == "error") return fmt::print("answer {}\n", worst_error(values, sizes));
  double box_count = 0;
  for (const std::size_t size : sizes)
    box_count += real(boxes == Boxes::sliding ? values.size() - size + 1 : values.size() / size);
  fmt::print("sizes {}\nboxes {}\n", sizes.size(), box_count);
  if (mode == "kardia") return time_it([&] { return mean(fluctuation(values, sizes, boxes, 1)); });
  time_it([&] {
    Numbers found;
    for (const std::size_t size : sizes) found.push_back(oracle::fluctuation<double>(values, size, boxes));
    return mean(found);
  });
}

void time_textbook_entropy(const std::string& job, NumberSpan values) {
  const bool is_multiscale = job == "multiscale";
  const double radius = (is_multiscale ? 0.15 : 0.2) * standard_deviation(values);
  time_it([&] {
    double entropy = 0;
    for (std::size_t scale = 1; scale <= (is_multiscale ? 20 : 1); ++scale) {
      Numbers means(values.size() / scale);
      for (std::size_t i = 0; i < means.size(); ++i) means[i] = mean(values.subspan(i * scale, scale));
      entropy = oracle::sample_entropy(means, 2, radius);
    }
    return entropy;
  });
}

template <class Input>
void time_switch(const Families<Input>& families, std::string_view key, const Input& input,
                 std::string_view measure) {
  const auto family = std::find_if(families.begin(), families.end(),
                                   [&](const Family<Input>& one) { return one.switch_key == key; });
  time_it([&] {
    EpochResult result;
    family->measure(input, result);
    return result.find(measure)->number;
  });
}

void time_family(const std::string& job, const SeriesView& series) {
  const Protocol all = parse_protocol("{}", {"hrv.entropy=true", "hrv.multiscale_entropy=true",
                                             "hrv.recurrence=true", "dfa.multifractal=true"});
  const HrvInput hrv{.series = series, .settings = *all.hrv};
  if (job == "multifractal")
    time_switch(dfa_families(), "multifractal", {.series = series, .settings = *all.dfa, .hrv = *all.hrv},
                "mfdfa_h_5");
  else if (job == "multiscale")
    time_switch(hrv_families(), "multiscale_entropy", hrv, "mse_20");
  else if (job.starts_with("recurrence"))
    time_switch(hrv_families(), "recurrence", hrv, "rqa_det");
  else
    time_switch(hrv_families(), "entropy", hrv, "sample_entropy");
}

void run(const std::string& mode, const std::string& job, const std::string& file) {
  set_thread_count(1);
  if (mode == "peak") return time_it([] { return burn_operations(1e9); });
  Protocol protocol;
  protocol.artifacts.reset();
  protocol.beats.kind = BeatKind::intervals;
  protocol.beats.unit = BeatUnit::ms;
  const Series series =
      usable_series(load_recording("", {.beats = file}, protocol).recording.beats, ArtifactAction::remove);
  const SeriesView view = series.view(0, series.size(), 0, series.end_s.back());
  if (mode == "detrend") {
    for (const double length : without_slow_trend(view, {})) fmt::print("{}\n", length);
  } else if (job.starts_with("dfa")) {
    time_dfa(mode, job, series.length_ms);
  } else if (mode == "textbook") {
    time_textbook_entropy(job, series.length_ms);
  } else {
    time_family(job, view);
  }
}

}  // namespace
}  // namespace kardia

int main(int argc, char** argv) {
  try {
    if (argc != 4) throw std::invalid_argument("usage: kardia-bench MODE JOB FILE");
    kardia::run(argv[1], argv[2], argv[3]);
    return 0;
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
  }
}
