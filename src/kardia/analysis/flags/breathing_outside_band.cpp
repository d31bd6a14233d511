// Breathing that the HF band does not hold, so that HF power is not that of breathing.
#include "kardia/analysis/flag_kind.hpp"
#include "kardia/epochs/breathing.hpp"
#include "kardia/hrv/breathing_peak.hpp"

namespace kardia {
namespace {

constexpr std::string_view faster_advice = "set age_group or signal.species, or widen hf in hrv.bands";

std::optional<Flag> flag_measured_breaths(NumberSpan breaths_s, const Band& hf) {
  const auto count = [&](const auto& test) {
    return real(static_cast<std::size_t>(std::count_if(breaths_s.begin(), breaths_s.end(), test)));
  };
  const double slower = count([&](double length_s) { return 1 / length_s < hf[0]; });
  const double faster = count([&](double length_s) { return 1 / length_s > hf[1]; });
  const double inside = 1 - (slower + faster) / real(breaths_s.size());
  if (inside >= 0.8) return std::nullopt;
  const double usual_hz = 1 / median({breaths_s.begin(), breaths_s.end()});
  return Flag{
      .value = 60 * usual_hz,
      .note = fmt::format(
          "only {:.0f}% of the breaths have a rate inside hf, {} to {} Hz, and the usual one is {:.2g} Hz; "
          "{}",
          100 * inside, hf[0], hf[1], usual_hz,
          slower > faster ? "such slow breathing, as when it is paced, counts as LF power" : faster_advice)};
}

std::optional<Flag> flag_breathing(const EpochEvidence& found, std::any& /*memo*/) {
  const auto& hrv = found.protocol.hrv;
  if (!hrv || !hrv->spectrum || found.slices.empty()) return std::nullopt;
  const auto band = std::find_if(hrv->bands.begin(), hrv->bands.end(),
                                 [](const auto& named) { return named.first == "hf"; });
  if (band == hrv->bands.end()) return std::nullopt;
  const Band& hf = band->second;
  Numbers breaths_s;
  if (const auto& signal = found.recording.signal; signal && signal->breaths)
    for (const Slice& slice : found.slices)
      for (const double length_s : whole_breaths_s(*signal->breaths, slice.series))
        breaths_s.push_back(length_s);
  if (breaths_s.size() >= 5) return flag_measured_breaths(breaths_s, hf);
  const Slice& longest = *std::max_element(found.slices.begin(), found.slices.end(),
                                           [](const Slice& a, const Slice& b) { return a.kept < b.kept; });
  const auto peak = found.is_irregular() ? std::nullopt : find_breathing_peak(longest.series, hf);
  if (!peak || peak->hz < 1.03 * hf[1] || peak->over_band < 2) return std::nullopt;
  return Flag{
      .value = 60 * peak->hz,
      .note = fmt::format(
          "the intervals have a clear peak at {:.2g} Hz, above hf, {} to {} Hz{}; if that is breathing, {}",
          peak->hz, hf[0], hf[1],
          peak->hz > hrv->spectrum->rate_hz / 2 ? ", which the resampling folds to a lower frequency" : "",
          faster_advice)};
}

}  // namespace

FlagKind breathing_outside_band_flag() {
  return {
      .concern = {.name = "breathing_outside_band",
                  .title = "Breathing outside the HF band",
                  .meaning =
                      "HF power misses the breathing, so neither it nor LF/HF means what it usually does.",
                  .gravity = 50},
      .of_epoch = flag_breathing};
}

}  // namespace kardia
