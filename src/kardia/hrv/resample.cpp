#include "kardia/hrv/resample.hpp"

#include <cmath>

#include "kardia/numeric/interpolation.hpp"

namespace kardia {

double resampled_size(const SeriesView& series, double rate_hz) {
  return std::floor((series.onset_s.back() - series.onset_s.front()) * rate_hz + 1e-9) + 1;
}

Numbers resample(const SeriesView& series, double rate_hz) {
  const NumberSpan onset_s = series.onset_s;
  const Spline spline(onset_s, series.length_ms);
  Numbers samples(static_cast<std::size_t>(resampled_size(series, rate_hz)));
  // Marks the sample at which each piece starts. A search from sample to sample would branch at random.
  std::vector<std::uint32_t> piece_from(samples.size() + 1);
  for (std::size_t i = 1; i + 1 < onset_s.size(); ++i) {
    piece_from[std::min(
        samples.size(),
        static_cast<std::size_t>(static_cast<std::int64_t>((onset_s[i] - onset_s[0]) * rate_hz)) + 1)] =
        static_cast<std::uint32_t>(i);
  }
  for (std::size_t k = 0, i = 0; k < samples.size(); ++k) {
    const double at_s = onset_s[0] + real(static_cast<std::int64_t>(k)) / rate_hz;
    i = std::max<std::size_t>(i, piece_from[k]);
    samples[k] = is_long_hole_after(series, i)
                     ? interpolate_linear(onset_s.subspan(i, 2), series.length_ms.subspan(i, 2), at_s)
                     : spline.in_piece(i, at_s);
  }
  return samples;
}

}  // namespace kardia
