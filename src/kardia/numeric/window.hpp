// Tapers and detrending, ahead of a spectrum.
#pragma once
#include "kardia/numeric/summary.hpp"

namespace kardia {

enum class Window { hanning, hamming, blackman, bartlett, none, count };

Numbers window_weights(Window window, std::size_t length);
// Removes the least-squares line of `values` on x.
void remove_line(NumberSpan x, Numbers& values);

}  // namespace kardia
