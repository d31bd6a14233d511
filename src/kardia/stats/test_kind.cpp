#include "kardia/stats/test_kind.hpp"

#include "kardia/settings/registration.hpp"

namespace kardia {

// A new test is registered here, one a line. The order is that of the manual.
const std::vector<TestKind>& test_kinds() {
  static const std::vector<TestKind> all{
      // clang-format off
      KARDIA_REGISTER(TestKind, describe_kind),
      KARDIA_REGISTER(TestKind, paired_t_kind),
      KARDIA_REGISTER(TestKind, welch_t_kind),
      KARDIA_REGISTER(TestKind, signed_rank_kind),
      KARDIA_REGISTER(TestKind, rank_sum_kind),
      KARDIA_REGISTER(TestKind, rm_anova_kind),
      KARDIA_REGISTER(TestKind, agreement_kind),
      KARDIA_REGISTER(TestKind, individual_kind),
      KARDIA_REGISTER(TestKind, one_sample_t_kind),
      KARDIA_REGISTER(TestKind, anova_kind),
      KARDIA_REGISTER(TestKind, correlation_kind),
      KARDIA_REGISTER(TestKind, roc_kind),
      KARDIA_REGISTER(TestKind, cluster_kind),
      // clang-format on
  };
  return all;
}

const TestKind& test_kind(std::string_view name) {
  for (const TestKind& kind : test_kinds())
    if (kind.name == name) return kind;
  fail("there is no test {}", quote(name));
}

const TestKind& TestSettings::kind() const { return test_kind(test); }

}  // namespace kardia
