#include "kardia/stats/cases.hpp"

#include <utility>

namespace kardia {

Statistics noting_dropped(Statistics statistics, std::size_t dropped, std::string_view what) {
  if (dropped > 0) statistics.front().second.note = fmt::format("{} {} dropped", dropped, what);
  return statistics;
}

std::size_t drop_incomplete(Layout& layout) {
  Layout complete{.levels = layout.levels};
  for (std::size_t s = 0; s < layout.values.size(); ++s) {
    if (std::isnan(mean(layout.values[s]))) continue;
    complete.subjects.push_back(layout.subjects[s]);
    complete.values.push_back(layout.values[s]);
  }
  return std::exchange(layout, complete).subjects.size() - complete.subjects.size();
}

Numbers known_values(const Layout& layout, std::size_t cell) {
  Numbers values;
  for (const Numbers& subject : layout.values)
    if (!std::isnan(subject[cell])) values.push_back(subject[cell]);
  return values;
}

void require_variables(const Strings& names, const TestData& data, Layout& layout) {
  for (const std::string& name : names) {
    const auto values = data.by_subject(name);
    for (std::size_t s = 0; s < layout.subjects.size(); ++s)
      if (std::isnan(values.at(layout.subjects[s])))
        layout.values[s].assign(layout.values[s].size(), no_value);
  }
}

Named<Numbers> variables_of(const Strings& subjects, const Strings& names, const TestData& data) {
  Named<Numbers> variables;
  for (const std::string& name : names) {
    const auto values = data.by_subject(name);
    Numbers& own = variables.emplace_back(name, Numbers{}).second;
    for (const std::string& subject : subjects) own.push_back(values.at(subject));
  }
  return variables;
}

Terms of_pairs(const TestSettings& test, const Table& rows,
               const std::function<Statistics(NumberSpan, NumberSpan)>& run) {
  Layout layout = arrange(rows, test.by, {test.levels});
  const std::size_t incomplete = drop_incomplete(layout);
  return {{"", noting_dropped(run(known_values(layout, 0), known_values(layout, 1)), incomplete,
                              "incomplete pair(s)")}};
}

Terms of_groups(const TestSettings& test, const Table& rows,
                const std::function<Statistics(NumberSpan, NumberSpan, std::size_t)>& run) {
  Layout layout = arrange(rows, test.by, {test.levels});
  const Numbers first = known_values(layout, 0);
  const Numbers second = known_values(layout, 1);
  drop_incomplete(layout);
  const Statistics found =
      followed_by(run(first, second, layout.subjects.size()), describe_both(first, second));
  return {{"", noting_dropped(found, rows.rows() - first.size() - second.size(), "empty value(s)")}};
}

Statistics noting_shared(Statistics statistics, std::size_t at_both_levels, std::string_view paired_test) {
  for (auto& [name, value] : statistics) {
    if (name == "p" && at_both_levels > 0)
      value.note += fmt::format(
          "{}{} subject(s) are at both levels, and this test takes them for different people; use {}",
          value.note.empty() ? "" : "; ", at_both_levels, paired_test);
  }
  return statistics;
}

}  // namespace kardia
