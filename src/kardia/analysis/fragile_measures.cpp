#include "kardia/analysis/fragile_measures.hpp"

namespace kardia {
namespace {

// The share from which it may move so far. docs/further-measures.md says how these were found.
double tolerated_share(const Measure& measure) {
  const std::string_view kind = measure.info->name;
  const bool is_coarse_scale = measure.name.starts_with("mse_") && parse_number(measure.name.substr(4)) >= 6;
  if (is_coarse_scale || is_one_of(kind, {"RANGE_without_breathing", "alpha_below", "break_beats",
                                          "mfdfa_width", "rqa_line_mean", "rqa_line_max", "stationarity_p",
                                          "stationarity_diff_p", "turbulence_count"}))
    return 0.01;
  return is_one_of(kind, {"rqa_rec", "rqa_entropy", "ials", "pss", "pas", "RANGE_spectral",
                          "alpha1_band_ratio", "mfdfa_h_Q", "RANGE_se", "fractal_model",
                          "fractal_model_without_breathing", "turbulence_onset"})
             ? 0.04
             : 1;
}

}  // namespace

void note_fragile_measures(double share, EpochResult& result) {
  if (share <= 0.01) return;
  for (Measure& measure : result.measures)
    if (share > tolerated_share(measure))
      measure.value.remark(fmt::format(
          "{:.0f}% of the intervals were rejected, and such holes may move this measure by over a tenth",
          100 * share));
}

}  // namespace kardia
