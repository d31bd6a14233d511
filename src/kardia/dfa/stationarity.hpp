// The test of Priestley and Subba Rao (1969): does the spectrum change from block to block?
#pragma once
#include "kardia/model/measure.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/text/methods_text.hpp"

namespace kardia {

inline constexpr Work tan_2009{
    "Tan et al., 2009",
    "Tan CO, Cohen MA, Eckberg DL, Taylor JA (2009). Fractal properties of human heart period variability: "
    "physiological and methodological implications. Journal of Physiology 587:3929–3941."};

// 1 if the series or its differences pass as stationary, else 0.
Value fits_fractal_model(NumberSpan values);

}  // namespace kardia
