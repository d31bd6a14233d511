// The masses and p-values are held against R in cli/test_designs.py.
#include "kardia/stats/cluster.hpp"

#include <algorithm>

#include "support/checks.hpp"

namespace kardia::test {
namespace {

// Noise in which each time resembles the one before, as in a cardiac response.
std::vector<Numbers> null_curves(Seed seed, std::size_t subjects) {
  constexpr std::size_t times = 12;
  const Numbers noise = draw_normal(seed, subjects * times);
  std::vector<Numbers> curves(subjects, Numbers(times));
  for (std::size_t s = 0; s < subjects; ++s)
    for (std::size_t i = 0; i < times; ++i)
      curves[s][i] = noise[s * times + i] + (i > 0 ? 0.7 * curves[s][i - 1] : 0);
  return curves;
}

bool rejects_null(const std::vector<Cluster>& clusters) {
  return std::any_of(clusters.begin(), clusters.end(),
                     [](const Cluster& cluster) { return cluster.p <= 0.05; });
}

}  // namespace

TEST_CASE("the cluster test rejects in about 5% of 1,000 studies with no effect") {
  constexpr std::size_t permutations = 99;
  int paired = 0;
  int groups = 0;
  for (Seed study = 0; study < 1000; ++study) {
    const Seed seed = derive_seed(19, study);
    paired += rejects_null(paired_clusters(null_curves(derive_seed(seed, "pairs"), 12), permutations, seed))
                  ? 1
                  : 0;
    groups += rejects_null(group_clusters(null_curves(derive_seed(seed, "first"), 6),
                                          null_curves(derive_seed(seed, "second"), 9), permutations, seed))
                  ? 1
                  : 0;
  }
  for (const int rejections : {paired, groups}) {
    CHECK(rejections >= 35);
    CHECK(rejections <= 65);
  }
}

TEST_CASE("a change of sign ends a cluster, and a time without variance is in none") {
  const std::vector<Numbers> curves{{5, -5, -6, 0, -7}, {6, -6, -5, 0, -6}, {7, -7, -7, 0, -5}};
  const std::vector<Cluster> found = paired_clusters(curves, 100, 1);
  REQUIRE(found.size() == 3);
  CHECK(found[1].first == 1);
  CHECK(found[1].last == 2);
  CHECK(found[1].mass == relative(-2 * found[0].mass));
}

}  // namespace kardia::test
