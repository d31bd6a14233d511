// The matrix is swept row by row, and only three rows are held. Bit k of row i is the pair (i, i + k), so a
// diagonal line stays in one bit, and each squared distance follows from that of the row before.
#include "kardia/numeric/recurrence_counts.hpp"

#include <algorithm>
#include <bit>

namespace kardia {
namespace {

using Words = std::vector<std::uint64_t>;
constexpr std::size_t word_bits = 64;
// Rounding errors gather along a diagonal, so the distances start afresh this often.
constexpr std::size_t fresh_rows = 512;

void measure_distances(const double* vector, std::size_t dimension, std::span<double> distances) {
  std::fill(distances.begin(), distances.end(), 0.0);
  for (std::size_t m = 0; m < dimension; ++m) {
    const double own = vector[m];
    for (std::size_t k = 0; k < distances.size(); ++k) distances[k] += square(vector[m + k] - own);
  }
}

// A word with each lag's bit taken from the next lag, or from the one before.
std::uint64_t from_next_lag(const Words& row, std::size_t word) {
  return row[word] >> 1U | row[word + 1] << 63U;
}
std::uint64_t from_earlier_lag(const Words& row, std::size_t word) {
  return row[word] << 1U | (word > 0 ? row[word - 1] >> 63U : 0);
}

template <class Visit>
void for_each_lag(std::uint64_t bits, std::size_t word, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1)
    visit(word * word_bits + static_cast<std::size_t>(std::countr_zero(bits)));
}

class RowCounter {
 public:
  explicit RowCounter(std::size_t vectors) : line_start_(vectors + word_bits) {
    counts_.lines.resize(vectors + 1);
  }

  void add(std::size_t index, std::size_t words, const Words& above, const Words& row, const Words& below) {
    for (std::size_t w = 0; w < words; ++w) {
      const std::uint64_t off_diagonal = w == 0 ? row[w] & ~std::uint64_t{1} : row[w];
      if (row[w] == 0) continue;
      for_each_lag(off_diagonal & ~above[w], w, [&](std::size_t lag) { line_start_[lag] = index; });
      for_each_lag(off_diagonal & ~below[w], w,
                   [&](std::size_t lag) { ++counts_.lines[index - line_start_[lag] + 1]; });
      // The matrix is symmetric, so a point's neighbours in its row are its mirror image's in a column.
      const std::uint64_t lone_in_row = off_diagonal & ~from_next_lag(row, w) & ~from_earlier_lag(row, w);
      const std::uint64_t lone_in_column =
          off_diagonal & ~from_next_lag(above, w) & ~from_earlier_lag(below, w);
      counts_.lone_points +=
          static_cast<std::uint64_t>(std::popcount(lone_in_row) + std::popcount(lone_in_column));
    }
    if (((above[0] | row[0]) & 2U) == 0) ++counts_.lone_points;  // on the main diagonal
  }
  const RecurrenceCounts& counts() const { return counts_; }

 private:
  std::vector<std::size_t> line_start_;
  RecurrenceCounts counts_;
};

}  // namespace

RecurrenceCounts count_recurrences(NumberSpan values, std::size_t dimension, double limit,
                                   const Kernels& kernels) {
  const std::size_t vectors = values.size() - dimension + 1;
  const auto words_of = [&](std::size_t row) { return (vectors - row + word_bits - 1) / word_bits; };
  Numbers padded(values.begin(), values.end());
  padded.resize(values.size() + word_bits + 1, values.back());
  Numbers distances(words_of(0) * word_bits);
  Words above(words_of(0) + 2);
  Words row = above;
  Words below = above;
  RowCounter counter(vectors);
  for (std::size_t i = 0; i <= vectors; ++i) {
    const std::size_t words = words_of(i);
    if (i % fresh_rows == 0)
      measure_distances(&padded[i], dimension, std::span(distances).first(words * word_bits));
    kernels.recur(&padded[i], &padded[i + dimension], limit, distances.data(), std::span(below).first(words));
    if (const std::size_t rest = (vectors - i) % word_bits; rest > 0)
      below[words - 1] &= (std::uint64_t{1} << rest) - 1;
    below[words] = 0;
    if (i > 0) counter.add(i - 1, words_of(i - 1), above, row, below);
    above.swap(row);
    row.swap(below);
  }
  return counter.counts();
}

}  // namespace kardia
