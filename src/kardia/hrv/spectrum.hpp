// Power spectral density of the intervals, by any method on one scale.
#pragma once
#include "kardia/hrv/settings.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/model/recording.hpp"

namespace kardia {

inline constexpr double power_law_epoch_s = 6 * 3600;

struct Spectrum {
  Numbers density;  // one-sided, in ms^2/Hz, at k step_hz. If it is empty, `note` says why.
  double step_hz = 0;
  double epoch_s = 0;
  double segment_s = 0;  // of Welch's method; 0 otherwise
  std::string note;
  std::string warning;  // that the chosen method does not describe the whole epoch; the note has it too
  bool has_exact_edges = false;
  SpectrumMethod method = SpectrumMethod::automatic;  // the one that was used
  double scattered_share = 0;  // of each wave's power, by the holes that `even` leaves out
  // Under `even`, for an epoch of hours: the bins up to 0.0033 Hz, without what leaks in from below 0.0001
  // Hz. A steep spectrum would be twice too high there, which matters to its slope and not to its power.
  Numbers slowest_density;

  // The bins of a band: from round(low / step) up to, not including, round(high / step).
  std::pair<std::size_t, std::size_t> bins(const Band& band) const;
  // With exact edges, a bin counts by the share of it that lies in the band.
  Value power(const Band& band) const;
  // Needs a band that has power.
  double peak_hz(const Band& band) const;
};

// Welch's method on the fast part of the live signal, where there are long holes. For finding peaks.
Spectrum estimate_smooth_spectrum(const SeriesView& series, const SpectrumSettings& settings);
Spectrum estimate_spectrum(const SeriesView& series, const SpectrumSettings& settings);

}  // namespace kardia
