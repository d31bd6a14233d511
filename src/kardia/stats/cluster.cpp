#include "kardia/stats/cluster.hpp"

#include <algorithm>
#include <cmath>

#include "kardia/numeric/distributions.hpp"

namespace kardia {
namespace {

// A permutation gives each curve a weight. It changes the weighted sum at each time and not the sum of
// squares, and t follows from these two, whether it is paired or Student's for two groups.
class WeightedCurves {
 public:
  WeightedCurves(std::vector<Numbers> curves, double df)
      : curves_(std::move(curves)),
        squares_(curves_.front().size()),
        df_(df),
        critical_(student_quantile(0.975, df)) {
    for (const Numbers& curve : curves_)
      for (std::size_t i = 0; i < curve.size(); ++i) squares_[i] += square(curve[i]);
  }

  std::vector<Cluster> clusters(const Numbers& weights) const {
    Numbers sums(squares_.size());
    for (std::size_t s = 0; s < curves_.size(); ++s)
      for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += weights[s] * curves_[s][i];
    const double length = std::sqrt(sum_of_squares(weights));
    std::vector<Cluster> found;
    for (std::size_t i = 0; i < sums.size(); ++i) {
      const double effect = sums[i] / length;
      const double error = squares_[i] - square(effect);
      if (!(error > 1e-12 * squares_[i])) continue;  // no variance, so no t
      const double t = effect / std::sqrt(error / df_);
      if (std::abs(t) <= critical_) continue;
      if (found.empty() || found.back().last + 1 != i || (found.back().mass > 0) != (t > 0))
        found.push_back({.first = i});
      found.back().last = i;
      found.back().mass += t;
    }
    return found;
  }

 private:
  std::vector<Numbers> curves_;
  Numbers squares_;
  double df_, critical_;
};

// The observed order counts as one of the permutations, so p is never 0.
template <class Permute>
std::vector<Cluster> tested_clusters(const WeightedCurves& curves, const Numbers& weights,
                                     std::size_t permutations, const Permute& permuted) {
  std::vector<Cluster> observed = curves.clusters(weights);
  Numbers largest(observed.empty() ? 0 : permutations);
  for (std::size_t i = 0; i < largest.size(); ++i)
    for (const Cluster& cluster : curves.clusters(permuted(i)))
      largest[i] = std::max(largest[i], std::abs(cluster.mass));
  for (Cluster& cluster : observed) {
    const double least = std::abs(cluster.mass) * (1 - 1e-9);
    const auto as_large =
        std::count_if(largest.begin(), largest.end(), [&](double mass) { return mass >= least; });
    cluster.p = real(as_large + 1) / real(permutations + 1);
  }
  return observed;
}

}  // namespace

std::vector<Cluster> paired_clusters(const std::vector<Numbers>& differences, std::size_t permutations,
                                     Seed seed) {
  const std::size_t n = differences.size();
  const Numbers either{-1, 1};
  return tested_clusters(WeightedCurves(differences, real(n - 1)), Numbers(n, 1), permutations,
                         [&](std::size_t i) {
                           Numbers signs(n);
                           draw_from(derive_seed(seed, i), 0, either, signs);
                           return signs;
                         });
}

std::vector<Cluster> group_clusters(const std::vector<Numbers>& first, const std::vector<Numbers>& second,
                                    std::size_t permutations, Seed seed) {
  std::vector<Numbers> curves = first;
  curves.insert(curves.end(), second.begin(), second.end());
  for (std::size_t i = 0; i < curves.front().size(); ++i) {
    RunningMoments moments;
    for (const Numbers& curve : curves) moments.add(curve[i]);
    for (Numbers& curve : curves) curve[i] -= moments.mean();
  }
  Numbers weights(first.size(), 1 / real(first.size()));
  weights.resize(curves.size(), -1 / real(second.size()));
  return tested_clusters(WeightedCurves(curves, real(curves.size() - 2)), weights, permutations,
                         [&](std::size_t i) { return shuffled(derive_seed(seed, i), weights); });
}

}  // namespace kardia
