#include "kardia/numeric/vectorised.hpp"

#include <bit>

#include "support/checks.hpp"

namespace kardia::test {

TEST_CASE("sums and extremes are right at every length") {
  Numbers values;
  for (std::size_t count = 1; count <= 70; ++count) {
    const double n = real(count);
    values.insert(values.begin() + std::ssize(values) / 3, n);
    REQUIRE(sum_of(values) == n * (n + 1) / 2);
    REQUIRE(sum_of_products(values, values) == n * (n + 1) * (2 * n + 1) / 6);
    REQUIRE(sum_under_squared_weights(values, values) == square(n * (n + 1) / 2));
    REQUIRE(mean(values) == relative((n + 1) / 2, 1e-15));
    REQUIRE(extremes(values) == std::pair(1.0, n));
  }
}

TEST_CASE("order statistics and medians are those of the sorted values, ties included") {
  for (const std::size_t count : {1, 2, 7, 128, 129, 130}) {
    Numbers values = noise(SeriesKind::white, 130);
    values.resize(count);
    for (double& value : values) value = std::round(value / 8);
    Numbers sorted = values;
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t rank = 0; rank < count; ++rank) REQUIRE(order_statistic(values, rank) == sorted[rank]);
    CHECK(median(values) == (sorted[(count - 1) / 2] + sorted[count / 2]) / 2);
  }
}

TEST_CASE("every instruction set gives the same bits") {
  Numbers lengths = noise(SeriesKind::heart, 3000);
  lengths[700] = -20'000;
  for (std::size_t i = 50; i < lengths.size(); i += 201) lengths[i] *= 0.6;
  const auto numbers_with = [&](InstructionSet set) {
    limit_instruction_set(set);
    std::vector<std::uint64_t> bits;
    for (const char* protocol : {"{}", R"({"artifacts": {"rule": "adaptive"}})"})
      for (const Measure& one : analyse(beats_of(lengths), protocol).measures)
        if (one.value.known()) bits.push_back(std::bit_cast<std::uint64_t>(one.value.number));
    return bits;
  };
  const auto widest = numbers_with(InstructionSet::avx512);
  CHECK(widest.size() > 60);
  CHECK(numbers_with(InstructionSet::avx2) == widest);
  CHECK(numbers_with(InstructionSet::baseline) == widest);
  limit_instruction_set(InstructionSet::avx512);
}

}  // namespace kardia::test
