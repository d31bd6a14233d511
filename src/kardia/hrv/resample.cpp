#include "kardia/hrv/resample.hpp"

#include <cmath>

#include "kardia/numeric/interpolation.hpp"
#include "kardia/numeric/vectorised.hpp"

namespace kardia {

double resampled_size(const SeriesView& series, double rate_hz) {
  return std::floor((series.onset_s.back() - series.onset_s.front()) * rate_hz + 1e-9) + 1;
}

Numbers resample(const SeriesView& series, double rate_hz) {
  const NumberSpan onset_s = series.onset_s;
  const Spline spline(onset_s, series.length_ms);
  const auto size = static_cast<std::int64_t>(resampled_size(series, rate_hz));
  // Each piece writes a few samples at a time, and the next overwrites those that were too many. To stop at
  // the right sample would branch at random.
  constexpr std::int64_t lanes = 4;
  Numbers samples(static_cast<std::size_t>(size + lanes));
  vectorised([=, &spline, out = samples.data()] {
    std::int64_t first = 0;
    for (std::size_t i = 0; i + 1 < onset_s.size(); ++i) {
      CubicPiece piece = spline.piece(i);
      if (is_long_hole_after(series, i)) piece.left_bend = piece.right_bend = 0;
      const double start = (onset_s[i] - onset_s[0]) * rate_hz;
      const double step = 1 / ((onset_s[i + 1] - onset_s[i]) * rate_hz);
      const std::int64_t end =
          i + 2 == onset_s.size()
              ? size
              : std::min(size, static_cast<std::int64_t>((onset_s[i + 1] - onset_s[0]) * rate_hz) + 1);
      for (std::int64_t k = first; k < end; k += lanes) {
        const double offset = real(k) - start;
        for (int lane = 0; lane < lanes; ++lane) out[k + lane] = piece((offset + lane) * step);
      }
      first = end;
    }
  });
  samples.resize(static_cast<std::size_t>(size));
  return samples;
}

}  // namespace kardia
