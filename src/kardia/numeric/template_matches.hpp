// How many stretches of a series lie near each one, in the Chebyshev distance.
#pragma once
#include "kardia/numeric/kernels.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

// One count a template, itself included, in the order of the series.
struct TemplateMatches {
  std::vector<std::int32_t> shorter;  // the N - m + 1 templates of length m
  std::vector<std::int32_t> longer;   // the N - m templates of length m + 1
};

// Exact, in linear memory. Takes O(N log^2 N) time up to length 2, and O(N^2) beyond. Needs N > length.
TemplateMatches count_template_matches(NumberSpan values, std::size_t length, double radius,
                                       const Kernels& kernels = best_kernels());

}  // namespace kardia
