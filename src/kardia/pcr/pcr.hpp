// Phasic cardiac responses: heart rate or period around events.
#pragma once
#include "kardia/model/recording.hpp"
#include "kardia/numeric/interpolation.hpp"

namespace kardia {

enum class PcrMethod { mean, cdr, constant, linear, spline, count };
enum class PcrUnit { bpm, s, ms };

enum class PcrBaseline { whole, steps };
enum class ScoreKind { min, max, mean, count };
enum class ScoreBasis { average, trials, count };

struct ScoreSettings {
  ScoreKind of = ScoreKind::mean;
  double from_s = 0, to_s = 0;
};

struct PcrSettings {
  std::string name;
  std::vector<std::pair<std::string, Strings>> conditions;  // each name with its codes
  PcrMethod method = PcrMethod::mean;
  std::optional<double> start_s, end_s, step_s;
  PcrBaseline baseline = PcrBaseline::whole;
  PcrUnit unit = PcrUnit::bpm;
  double max_rejected = 0.2;
  std::size_t min_trials = 1;
  Named<ScoreSettings> scores;
  ScoreBasis score_on = ScoreBasis::average;
  Named<std::array<std::size_t, 2>>
      trial_ranges;  // of the conditions that take only some, from 1 and with both ends

  std::optional<std::array<std::size_t, 2>> trial_range(std::string_view condition) const;
};

struct Trial {
  double baseline = 0;
  Numbers levels;       // one for each of times_s()
  std::string dropped;  // why, if it was
};

// Refers to its arguments. The statuses of `beats` are final.
class PhasicAnalysis {
 public:
  PhasicAnalysis(const Beats& beats, const PcrSettings& settings);
  PhasicAnalysis(const PhasicAnalysis&) = delete;
  PhasicAnalysis& operator=(const PhasicAnalysis&) = delete;

  Trial trial(double onset_s) const;
  const Numbers& times_s() const { return times_s_; }

 private:
  bool interpolates() const {
    return settings_.method == PcrMethod::linear || settings_.method == PcrMethod::spline;
  }
  std::string reason_to_drop(double from_s, double to_s) const;
  double in_unit(double period_s) const;
  double mean_over(double from_s, double to_s) const;
  double level(double onset_s, std::size_t index) const;

  const Beats& beats_;
  const PcrSettings& settings_;
  Series series_;
  Numbers times_s_, values_;
  std::optional<Spline> spline_;
};

// With a baseline in steps, its times come first.
Numbers response_times_s(const PcrSettings& settings);
std::size_t baseline_steps(const PcrSettings& settings);
// From the start of the baseline to the end of the response.
Stretch trial_span(const PcrSettings& settings);
// The seconds that go into the level at this position.
Stretch span_of_level(const PcrSettings& settings, std::size_t index);

}  // namespace kardia
