#include "kardia/hrv/indices.hpp"

namespace kardia {
namespace {

void add_indices(const HrvInput& input, const NoOptions& /*options*/, EpochResult& result) {
  add_capacities(input.series, result);
  SeriesView recorded = input.series;
  recorded.length_ms = input.recorded_ms;
  add_fragmentation(recorded, result);  // detrending would turn every tie into a tiny step
  add_simple_indices(input.series, result);
  add_stress_index(recorded, result);
}

constexpr Work bauer_2006{
    "Bauer et al., 2006",
    "Bauer A, Kantelhardt JW, Barthel P, et al. (2006). Deceleration capacity of heart rate as a predictor "
    "of mortality after myocardial infarction: cohort study. Lancet 367:1674–1681."};
constexpr Work costa_2017{
    "Costa et al., 2017",
    "Costa MD, Davis RB, Goldberger AL (2017). Heart rate fragmentation: a new approach to the analysis of "
    "cardiac interbeat interval dynamics. Frontiers in Physiology 8:255."};

void describe_indices(const NoOptions& /*options*/, MethodsText& text) {
  text.say(
      "Deceleration and acceleration capacity ({}), fragmentation ({}), asymmetry, the cardiac sympathetic "
      "and vagal indices and symbolic dynamics in six levels used adjacent intervals only. The stress index "
      "followed smoothness-priors detrending (λ = 500).",
      text.cite(bauer_2006), text.cite(costa_2017));
}

}  // namespace

HrvFamily indices_family() {
  return SwitchedHrvFamily<NoOptions>{
      .key = "indices",
      .help =
          "Deceleration and acceleration capacity, fragmentation, asymmetry, CSI and CVI, symbolic dynamics, "
          "robust time-domain measures and the stress index.",
      .measure = add_indices,
      .describe = describe_indices};
}

}  // namespace kardia
