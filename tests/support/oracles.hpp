// The textbook algorithms, written for clarity alone. Tests hold the library against them in long
// double, and the benchmark times them in double.
#pragma once
#include <cmath>

#include "kardia/dfa/fluctuation.hpp"

namespace kardia::oracle {

// Polynomials up to `order` that are orthonormal on `size` points, by Gram and Schmidt.
template <class Real>
std::vector<std::vector<Real>> orthonormal_basis(std::size_t size, std::size_t order) {
  std::vector<std::vector<Real>> basis;
  for (std::size_t power = 0; power <= order; ++power) {
    std::vector<Real> next(size, 1);
    for (std::size_t k = 0; k < size && power > 0; ++k)
      next[k] = basis.back()[k] * (Real(k) / Real(size) - Real(0.5));
    for (const auto& earlier : basis) {
      Real share = 0;
      for (std::size_t k = 0; k < size; ++k) share += next[k] * earlier[k];
      for (std::size_t k = 0; k < size; ++k) next[k] -= share * earlier[k];
    }
    Real squares = 0;
    for (const Real value : next) squares += value * value;
    const Real norm = std::sqrt(squares);
    for (Real& value : next) value /= norm;
    basis.push_back(next);
  }
  return basis;
}

template <class Real = long double>
double fluctuation(NumberSpan values, std::size_t size, Boxes boxes, std::size_t order = 1) {
  std::vector<std::size_t> starts;
  for (std::size_t start = 0; start + size <= values.size(); start += boxes == Boxes::sliding ? 1 : size) {
    starts.push_back(start);
    if (boxes == Boxes::both_ends) starts.push_back(values.size() - size - start);
  }
  const auto basis = orthonormal_basis<Real>(size, order);
  std::vector<Real> profile(size);
  Real squares = 0;
  for (const std::size_t start : starts) {
    // A box's own running sum differs from the record's by a line, which the fit removes.
    Real sum = 0;
    for (std::size_t k = 0; k < size; ++k) profile[k] = sum += Real(values[start + k]) - Real(values[start]);
    for (const auto& component : basis) {
      Real weight = 0;
      for (std::size_t k = 0; k < size; ++k) weight += profile[k] * component[k];
      for (std::size_t k = 0; k < size; ++k) profile[k] -= weight * component[k];
    }
    for (const Real residual : profile) squares += residual * residual;
  }
  return static_cast<double>(std::sqrt(squares / Real(starts.size() * size)));
}

inline bool templates_match(NumberSpan values, std::size_t i, std::size_t j, std::size_t length,
                            double radius) {
  for (std::size_t k = 0; k < length; ++k)
    if (std::abs(values[i + k] - values[j + k]) > radius) return false;
  return true;
}

inline double sample_entropy(NumberSpan values, std::size_t length, double radius) {
  double shorter = 0;
  double longer = 0;
  for (std::size_t i = 0; i + length < values.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!templates_match(values, i, j, length, radius)) continue;
      ++shorter;
      longer += templates_match(values, i + length, j + length, 1, radius) ? 1 : 0;
    }
  }
  return -std::log(longer / shorter);
}

inline double approximate_entropy(NumberSpan values, std::size_t length, double radius) {
  const auto phi = [&](std::size_t m) {
    const std::size_t count = values.size() - m + 1;
    double sum = 0;
    for (std::size_t i = 0; i < count; ++i) {
      double matches = 0;
      for (std::size_t j = 0; j < count; ++j) matches += templates_match(values, i, j, m, radius) ? 1 : 0;
      sum += std::log(matches / real(count));
    }
    return sum / real(count);
  };
  return phi(length) - phi(length + 1);
}

}  // namespace kardia::oracle
