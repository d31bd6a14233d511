#include "kardia/numeric/template_matches.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace kardia {
namespace {

using Ints = std::vector<std::int32_t>;

// Values with the same neighbours share a rank, so quantised beats need few bits.
struct Ranks {
  Ints of;         // by position, plus one that matches nothing, past the end
  Ints low, high;  // by rank: the ranks [low, high) lie within the radius
};

Ranks rank_values(NumberSpan values, double radius) {
  const std::size_t n = values.size();
  std::vector<std::pair<double, std::int32_t>> sorted(n);
  for (std::size_t i = 0; i < n; ++i) sorted[i] = {values[i], static_cast<std::int32_t>(i)};
  std::sort(sorted.begin(), sorted.end(), [](const auto& a, const auto& b) { return a.first < b.first; });
  Ranks ranks{.of = Ints(n + 1)};
  Ints rank_at(n + 1);
  std::int32_t low = 0;
  std::int32_t high = 0;
  for (std::size_t i = 0; i < n; ++i) {
    while (sorted[i].first - sorted[low].first > radius) ++low;
    while (high < std::ssize(sorted) && sorted[high].first - sorted[i].first <= radius) ++high;
    if (i == 0 || ranks.low.back() != low || ranks.high.back() != high) {
      ranks.low.push_back(low);
      ranks.high.push_back(high);
    }
    ranks.of[sorted[i].second] = rank_at[i] = static_cast<std::int32_t>(ranks.low.size()) - 1;
  }
  ranks.of[n] = rank_at[n] = static_cast<std::int32_t>(ranks.low.size());
  for (std::int32_t& bound : ranks.low) bound = rank_at[bound];
  for (std::int32_t& bound : ranks.high) bound = rank_at[bound];
  ranks.low.push_back(0);
  ranks.high.push_back(0);
  return ranks;
}

// The templates in lexical order of their ranks, and where each first rank starts in that order.
struct SortedTemplates {
  Ints position, start;

  SortedTemplates(const Ranks& ranks, std::size_t count, std::size_t length) : position(count) {
    std::iota(position.begin(), position.end(), 0);
    Ints next(count);
    for (std::size_t offset = length + 1; offset-- > 0;) {
      start.assign(ranks.low.size() + 1, 0);
      for (const std::int32_t i : position) ++start[ranks.of[i + offset] + 1];
      std::partial_sum(start.begin(), start.end(), start.begin());
      Ints free = start;
      for (const std::int32_t i : position) next[free[ranks.of[i + offset]]++] = i;
      position.swap(next);
    }
  }
  Ints coordinate(const Ranks& ranks, std::size_t offset) const {
    Ints result(position.size());
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = ranks.of[position[i] + offset];
    return result;
  }
};

class Queries {
 public:
  Ints first, last, bound, count;

  void clear() { size_ = 0; }
  std::size_t size() const { return size_; }
  void add(std::int32_t from, std::int32_t to, std::int32_t below) {
    if (size_ + 16 >= first.size())
      for (Ints* column : {&first, &last, &bound, &count}) column->resize(2 * size_ + 32);
    first[size_] = from;
    last[size_] = to;
    bound[size_] = below;
    count[size_++] = 0;
  }
  RankQueries padded() {
    if (size_ > 0)
      for (Ints* column : {&first, &last, &bound}) std::fill_n(column->data() + size_, 16, 0);
    return {first.data(), last.data(), bound.data(), count.data(), size_};
  }

 private:
  std::size_t size_ = 0;
};

void count_zeros(const Ints& keys, std::int32_t bit, Ints& zeros) {
  zeros.resize(keys.size() + 1);
  std::int32_t seen = 0;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    zeros[i] = seen;
    seen += (keys[i] & bit) == 0 ? 1 : 0;
  }
  zeros.back() = seen;
}

// A stable partition, as counted by count_zeros. Free of branches, which would be taken at random.
void partition_by(const Ints& zeros, Ints& values, Ints& scratch) {
  scratch.resize(values.size());
  const std::int32_t all_zeros = zeros.back();
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::int32_t one_mask = zeros[i + 1] - zeros[i] - 1;
    scratch[zeros[i] + (one_mask & (all_zeros + static_cast<std::int32_t>(i) - 2 * zeros[i]))] = values[i];
  }
  values.swap(scratch);
}

void count_below(Ints keys, std::int32_t top_bit, Queries& queries, const Kernels& kernels) {
  Ints zeros;
  Ints scratch;
  for (std::int32_t bit = top_bit; bit > 0 && queries.size() > 0; bit >>= 1) {
    count_zeros(keys, bit, zeros);
    kernels.descend(zeros.data(), zeros.back(), bit, queries.padded());
    if (bit > 1) partition_by(zeros, keys, scratch);
  }
}

struct Match {
  std::int32_t position, shorter, longer;
};

// Counts points in a box of three ranks. The first rank is a range of the sorted templates. A wavelet
// matrix on the second splits it into O(log N) ranges, and one more on each level counts the third.
void count_by_ranks(const Ranks& ranks, const SortedTemplates& sorted, std::size_t length,
                    std::vector<Match>& matches, const Kernels& kernels) {
  Ints second = sorted.coordinate(ranks, length - 1);
  Ints third = sorted.coordinate(ranks, length);
  const auto top_bit = static_cast<std::int32_t>(std::bit_floor(ranks.low.size()));
  Queries outer;  // a pair a template: below the low bound, and below the high one
  for (const Match& match : matches) {
    const std::int32_t x = ranks.of[match.position];
    const std::int32_t y = ranks.of[match.position + length - 1];
    for (const std::int32_t bound : {ranks.low[y], ranks.high[y]})
      outer.add(sorted.start[ranks.low[x]], sorted.start[ranks.high[x]], bound);
  }
  Queries inner;
  Ints owners;
  Ints zeros;
  Ints scratch;
  for (std::int32_t bit = top_bit; bit > 0; bit >>= 1) {
    count_zeros(second, bit, zeros);
    inner.clear();
    owners.clear();
    for (std::size_t q = 0; q < outer.size(); ++q) {
      // While both bounds share their leading bits, their counts cancel.
      if ((outer.bound[q] & bit) == 0 || (outer.bound[q] ^ outer.bound[q ^ 1]) < bit) continue;
      const std::int32_t from = zeros[outer.first[q]];
      const std::int32_t to = zeros[outer.last[q]];
      if (from == to) continue;
      const std::int32_t z = ranks.of[matches[q / 2].position + length];
      inner.add(from, to, ranks.low[z]);
      inner.add(from, to, ranks.high[z]);
      owners.push_back(static_cast<std::int32_t>(q));
    }
    kernels.descend(zeros.data(), zeros.back(), bit, outer.padded());
    partition_by(zeros, second, scratch);
    partition_by(zeros, third, scratch);
    count_below(Ints(third.begin(), third.begin() + zeros.back()), top_bit, inner, kernels);
    for (std::size_t i = 0; i < owners.size(); ++i) {
      matches[owners[i] / 2].longer +=
          (owners[i] % 2 == 1 ? 1 : -1) * (inner.count[2 * i + 1] - inner.count[2 * i]);
    }
  }
  for (std::size_t i = 0; i < matches.size(); ++i)
    matches[i].shorter = outer.count[2 * i + 1] - outer.count[2 * i];
}

// Looks at every template whose first value is near: best for short series, and right for any length.
void count_by_scan(const Ranks& ranks, const SortedTemplates& sorted, std::size_t length,
                   std::vector<Match>& matches) {
  std::vector<Ints> coordinates;
  for (std::size_t offset = 1; offset <= length; ++offset)
    coordinates.push_back(sorted.coordinate(ranks, offset));
  Ints near;
  for (Match& match : matches) {
    const std::int32_t x = ranks.of[match.position];
    const std::int32_t from = sorted.start[ranks.low[x]];
    match.longer = sorted.start[ranks.high[x]] - from;
    near.assign(match.longer, 1);
    for (std::size_t offset = 1; offset <= length; ++offset) {
      const std::int32_t low = ranks.low[ranks.of[match.position + offset]];
      const auto width = static_cast<std::uint32_t>(ranks.high[ranks.of[match.position + offset]] - low);
      const std::int32_t* others = coordinates[offset - 1].data() + from;
      std::int32_t count = 0;
      for (std::size_t j = 0; j < near.size(); ++j)
        count += near[j] &= static_cast<std::uint32_t>(others[j] - low) < width ? 1 : 0;
      match.shorter = match.longer;
      match.longer = count;
    }
  }
}

}  // namespace

TemplateMatches count_template_matches(NumberSpan values, std::size_t length, double radius,
                                       const Kernels& kernels) {
  constexpr std::size_t scan_is_faster_below = 2000;
  const std::size_t count = values.size() - length + 1;
  const Ranks ranks = rank_values(values, radius);
  const SortedTemplates sorted(ranks, count, length);
  // Equal templates are neighbours now, and are counted once.
  std::vector<Match> matches;
  Ints match_of(count);
  for (const std::int32_t i : sorted.position) {
    const std::int32_t* own = ranks.of.data() + i;
    if (matches.empty() || !std::equal(own, own + length + 1, ranks.of.data() + matches.back().position))
      matches.push_back({i, 0, 0});
    match_of[i] = static_cast<std::int32_t>(matches.size()) - 1;
  }
  if (length > 2 || count < scan_is_faster_below)
    count_by_scan(ranks, sorted, length, matches);
  else
    count_by_ranks(ranks, sorted, length, matches, kernels);
  TemplateMatches result;
  for (const std::int32_t match : match_of) {
    result.shorter.push_back(matches[match].shorter);
    result.longer.push_back(matches[match].longer);
  }
  result.longer.pop_back();
  return result;
}

}  // namespace kardia
