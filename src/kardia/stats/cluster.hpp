// Maris and Oostenveld's (2007) permutation test of two curves.
#pragma once
#include "kardia/numeric/random.hpp"

namespace kardia {

struct Cluster {
  std::size_t first = 0, last = 0;  // positions in the curves, both included
  double mass = 0, p = 1;
};

// Each curve is one subject's, and complete. Both give the clusters in the order of time.
// The first needs two subjects, and the second two in each group.
std::vector<Cluster> paired_clusters(const std::vector<Numbers>& differences, std::size_t permutations,
                                     Seed seed);
std::vector<Cluster> group_clusters(const std::vector<Numbers>& first, const std::vector<Numbers>& second,
                                    std::size_t permutations, Seed seed);

}  // namespace kardia
