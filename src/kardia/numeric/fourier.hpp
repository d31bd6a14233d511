// Fourier transforms of real series.
#pragma once
#include <complex>

#include "kardia/numeric/summary.hpp"

namespace kardia {

using Complexes = std::vector<std::complex<double>>;

// Bins 0 ... points / 2 of the DFT of `values`, padded with zeros or cut to `points`.
Complexes real_dft(NumberSpan values, std::size_t points);
Numbers squared_dft(NumberSpan values, std::size_t points);
// The inverse of real_dft, times `points`.
Numbers inverse_real_dft(const Complexes& bins, std::size_t points);

// Sums of values[j] exp(-2 pi i k cycles[j]) for k < bins, to about 1e-11, in O(N + bins log bins).
Complexes uneven_dft(NumberSpan cycles, NumberSpan values, std::size_t bins);

// The classical Lomb-Scargle periodogram at k step_hz for k < bins. A sine of amplitude A peaks at N A^2 / 4.
Numbers lomb_scargle(NumberSpan time_s, NumberSpan values, double step_hz, std::size_t bins);

}  // namespace kardia
