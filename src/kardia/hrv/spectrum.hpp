// Power spectral density of the intervals, by any method on one scale.
#pragma once
#include "kardia/core/measure.hpp"
#include "kardia/core/recording.hpp"
#include "kardia/hrv/settings.hpp"

namespace kardia {

struct Spectrum {
  Numbers density;  // one-sided, in ms^2/Hz, at k step_hz. If it is empty, `note` says why.
  double step_hz = 0;
  double epoch_s = 0;
  double segment_s = 0;  // of Welch's method; 0 otherwise
  std::string note;

  // The bins of a band: from round(low / step) up to, not including, round(high / step).
  std::pair<std::size_t, std::size_t> bins(const Band& band) const;
  Value power(const Band& band) const;
};

Spectrum estimate_spectrum(const SeriesView& series, const SpectrumSettings& settings);

}  // namespace kardia
