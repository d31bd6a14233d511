#include "kardia/stats/tested_values.hpp"

#include <algorithm>

#include "kardia/sheets/tidy_table.hpp"
#include "kardia/stats/test_kind.hpp"

namespace kardia {
namespace {

constexpr std::size_t most_drawn_cells = 5000;

// The first factor's levels are spelled as the test spells them.
Strings cell_of_row(const TestSettings& test, const Table& rows, std::size_t row) {
  Strings cell;
  for (const std::string& factor : test.by) cell.push_back(rows.label(row, rows.column(factor)));
  if (!cell.empty()) {
    if (const auto level = level_index(test.by[0], test.levels, cell[0])) cell[0] = test.levels[*level];
  }
  if (test.kind().is_over_time) cell.push_back(rows.label(row, rows.column("time_s")));
  return cell;
}

// A test by measure may mix units, and then its axis has none.
std::string common_unit(const Table& rows, const Indices& kept) {
  const auto column = index_of(rows.columns(), "unit");
  if (!column) return "";
  const std::string unit = rows.label(kept.front(), *column);
  const auto has_it = [&](std::size_t row) { return rows.label(row, *column) == unit; };
  return std::all_of(kept.begin(), kept.end(), has_it) ? unit : "";
}

Table table_of_cells(std::size_t factors, const Strings& rest) {
  Strings columns;
  for (std::size_t f = 0; f < factors; ++f) columns.push_back(fmt::format("level_{}", f));
  columns.insert(columns.end(), rest.begin(), rest.end());
  return Table(columns);
}

// Every so many subjects, whole, so that their lines stay joined. Rows are skipped only if that is not
// enough.
Table sampled_points(const TestSettings& test, const TestData& data, const Indices& kept, std::size_t most) {
  const Table& rows = data.rows;
  const std::size_t subject = rows.column("subject");
  std::map<Strings, std::size_t> starters;
  std::map<std::string, bool> is_drawn;
  const std::size_t stride = (kept.size() - 1) / most + 1;
  Indices drawn;
  for (const std::size_t row : kept) {
    const auto [entry, is_new] = is_drawn.try_emplace(rows.label(row, subject));
    // Counted in each cell, since groups that take turns would otherwise be missed.
    if (is_new) entry->second = starters[cell_of_row(test, rows, row)]++ % stride == 0;
    if (entry->second) drawn.push_back(row);
  }
  Table points = table_of_cells(test.by.size(), {"subject", "value", "with"});
  for (std::size_t i = 0; i < drawn.size(); i += drawn.size() / (4 * most) + 1) {
    for (const std::string& level : cell_of_row(test, rows, drawn[i])) points.add(level);
    points.add(rows.label(drawn[i], subject));
    points.add(rows.number(drawn[i], rows.column("value")));
    points.add(test.with ? data.variables.at(*test.with)[drawn[i]] : no_value);
  }
  return points;
}

Table summarised_cells(const ValuesByCell& values) {
  const Strings names{"n", "mean", "ci_low", "ci_high", "median", "q1", "q3"};
  Table cells = table_of_cells(values.begin()->first.size(), names);
  for (const auto& [cell, own] : values) {
    for (const std::string& level : cell) cells.add(level);
    const Statistics found = followed_by(describe(own), one_sample_t(own, 0, Tail::two));
    for (const std::string& name : names) cells.add(statistic(found, name).number);
  }
  return cells;
}

}  // namespace

Indices rows_taking_part(const TestSettings& test, const TestData& data) {
  const Table& rows = data.rows;
  const TestKind& kind = test.kind();
  const bool is_design = kind.compares == Compares::design;
  const std::size_t subject = rows.column("subject");
  const std::size_t value = rows.column("value");
  Indices kept = column_range(0, rows.rows());
  std::erase_if(kept, [&](std::size_t row) {
    return std::isnan(rows.number(row, value)) || (kind.is_over_time && !is_time_of_response(rows, row)) ||
           (kind.needs_standard_errors && rows.label(row, rows.column("measure")) != test.measure);
  });
  for (const auto& variable : data.variables) {
    const auto known = is_design ? data.by_subject(variable.first) : std::map<std::string, double>{};
    std::erase_if(kept, [&](std::size_t row) {
      return std::isnan(is_design ? known.at(rows.label(row, subject)) : variable.second[row]);
    });
  }
  if (kind.values_needed == nullptr) return kept;
  const std::size_t needed = kind.values_needed(test, rows);
  std::map<std::string, std::size_t> counts;
  for (const std::size_t row : kept) ++counts[rows.label(row, subject)];
  std::erase_if(kept, [&](std::size_t row) { return counts[rows.label(row, subject)] < needed; });
  return kept;
}

TestedValues tested_values(const TestSettings& test, const TestData& data, const Terms& terms,
                           std::size_t most_points) {
  const Table& rows = data.rows;
  const Indices kept = rows_taking_part(test, data);
  TestedValues tested{.count = kept.size(), .figure = test.kind().figure};
  if (kept.empty()) return tested;
  tested.unit = common_unit(rows, kept);
  ValuesByCell values;
  for (const std::size_t row : kept)
    values[cell_of_row(test, rows, row)].push_back(rows.number(row, rows.column("value")));
  if (values.size() > most_drawn_cells) return tested;
  tested.cells = summarised_cells(values);
  if (!test.kind().is_over_time) tested.points = sampled_points(test, data, kept, most_points);
  if (test.kind().draw != nullptr) test.kind().draw(test, terms, values, tested.figure);
  return tested;
}

}  // namespace kardia
