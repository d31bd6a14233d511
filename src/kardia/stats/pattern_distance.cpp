#include "kardia/stats/pattern_distance.hpp"

#include <cmath>

#include "kardia/numeric/summary.hpp"

namespace kardia {

void PatternDistances::add(const Table& patterns) {
  const std::vector<std::size_t> identity = column_range(0, factors_.size() + 2);
  const std::size_t value = patterns.column("value");
  for (std::size_t row = 0; row < patterns.rows();) {
    Spool::Record pattern;
    for (const std::size_t column : identity) pattern.texts.push_back(patterns.label(row, column));
    for (const std::string key = patterns.key(row, identity);
         row < patterns.rows() && patterns.key(row, identity) == key; ++row)
      pattern.numbers.push_back(patterns.number(row, value));
    Group& group = groups_by_condition_[pattern.texts.back()]
                                       [Strings(pattern.texts.begin() + 1, pattern.texts.end() - 1)];
    group.sums.resize(std::max(group.sums.size(), pattern.numbers.size()));
    group.counts.resize(group.sums.size());
    for (std::size_t i = 0; i < pattern.numbers.size(); ++i) {
      group.sums[i] += pattern.numbers[i];
      ++group.counts[i];
    }
    patterns_.write(pattern);
  }
}

Table PatternDistances::table() {
  Strings columns = factors_;
  columns.insert(columns.begin(), "subject");
  columns.insert(columns.end(), {"condition", "to_group", "value", "unit", "note"});
  Table table(columns);
  while (const auto pattern = patterns_.read()) {
    const Strings own_levels(pattern->texts.begin() + 1, pattern->texts.end() - 1);
    for (const auto& [levels, group] : groups_by_condition_[pattern->texts.back()]) {
      const double own = levels == own_levels ? 1 : 0;
      RunningMoments squares;
      for (std::size_t i = 0;
           i < std::min(group.sums.size(), pattern->numbers.size()) && group.counts[i] > own; ++i) {
        squares.add(square(pattern->numbers[i] -
                           (group.sums[i] - own * pattern->numbers[i]) / (group.counts[i] - own)));
      }
      table.add_row(pattern->texts, levels.empty() ? "all" : join(levels, "/"), std::sqrt(squares.mean()), "",
                    squares.count() > 0 ? "" : "the group has no other subject with a pattern");
    }
  }
  return table;
}

}  // namespace kardia
