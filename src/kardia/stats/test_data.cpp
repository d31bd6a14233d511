#include "kardia/stats/test_data.hpp"

#include "kardia/model/measure.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

// Picks another measure under the same `where` and `difference`, and without the transform.
TestSettings for_other_measure(const TestSettings& test, const std::string& measure) {
  TestSettings other{.measure = measure, .where = test.where, .difference = test.difference};
  std::erase_if(other.where, [](const auto& filter) { return filter.first == "measure"; });
  for (const std::string& factor : test.by) {
    if (factor != "measure")
      other.where.emplace_back(factor, factor == test.by.front() ? test.levels : Strings{});
  }
  if (other.difference && other.difference->by == "measure") other.difference.reset();
  return other;
}

Numbers covariate_beside(const Table& rows, const Covariates& covariates, std::size_t covariate) {
  Numbers values;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const auto own = covariates.by_subject.find(rows.label(row, rows.column("subject")));
    values.push_back(own == covariates.by_subject.end() ? no_value : own->second[covariate]);
  }
  return values;
}

Numbers column_as_numbers(const Table& rows, std::size_t column) {
  Numbers values;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string label = rows.label(row, column);
    const auto number = parse_number(label);
    if (!number && !is_missing_level(label))
      fail("the column {} must hold numbers, and has {}", quote(rows.columns()[column]), quote(label));
    values.push_back(number.value_or(no_value));
  }
  return values;
}

// The value of the row of `others` that has the same keys, but for the measure.
Numbers measure_beside(const Table& rows, const Table& others) {
  Indices keys = key_columns(rows);
  std::erase(keys, rows.column("measure"));
  std::map<std::string, std::size_t> row_of_key;
  for (std::size_t row = 0; row < others.rows(); ++row) {
    const auto [twin, is_first] = row_of_key.try_emplace(others.key(row, keys), row);
    if (!is_first) refuse_twins(others, twin->second, row);
  }
  Numbers values;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const auto other = row_of_key.find(rows.key(row, keys));
    values.push_back(other == row_of_key.end() ? no_value
                                               : others.number(other->second, others.column("value")));
  }
  return values;
}

}  // namespace

std::map<std::string, double> TestData::by_subject(const std::string& variable) const {
  const Numbers& values = variables.at(variable);
  std::map<std::string, double> found;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string subject = rows.label(row, rows.column("subject"));
    double& known = found.try_emplace(subject, no_value).first->second;
    if (std::isnan(known)) known = values[row];
    if (!std::isnan(values[row]) && values[row] != known) {
      fail(
          R"(the covariate {} varies within subjects, as {} has {} and {}; choose one level with "where", or test a "difference")",
          quote(variable), quote(subject), format_number(known), format_number(values[row]));
    }
  }
  return found;
}

Named<TestData> TestData::by_level(const TestSettings& test) const {
  if (test.by.empty()) return {{"", *this}};
  Strings levels;
  Named<TestData> parts;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string level = rows.label(row, rows.column(test.by[0]));
    add_unique(levels, level);
    if (parts.size() < levels.size()) parts.emplace_back(level, TestData{.rows = Table(rows.columns())});
    TestData& part = parts[index_of(levels, level).value()].second;
    part.rows.add_row_of(rows, row);
    for (const auto& [name, values] : variables) part.variables[name].push_back(values[row]);
  }
  return parts;
}

TestDataCollector::TestDataCollector(const TestSettings& test, const Covariates& covariates)
    : variables_(further_variables(test)), selection_(test) {
  for (const std::string& name : variables_)
    if (!contains(covariates.names, name)) measures_.try_emplace(name, for_other_measure(test, name));
  if (is_one_of(test.measure.value_or(""),
                {"sdnn", "sd2", "ulf", "vlf", "total_power", "triangular_index", "tinn"})) {
    TestSettings lengths{.where = requested_levels(test)};
    for (auto& [column, levels] : lengths.where)
      if (column == "measure") levels = {"n_intervals", "mean_ibi"};
    lengths_.emplace(lengths);
  }
}

void TestDataCollector::add(const Table& part) {
  selection_.add(part);
  if (lengths_) lengths_->add(part);
  for (auto& [name, selection] : measures_) {
    if (contains(part.columns(), lower(name))) continue;
    if (!contains(part.columns(), "measure"))
      fail("there is no covariate or column {}; the columns are {}", quote(name), quote_list(part.columns()));
    selection.add(part);
  }
}

TestData TestDataCollector::data(const Covariates& covariates) const {
  TestData data{.rows = selection_.rows(), .absent = selection_.absent()};
  try {
    if (lengths_) data.lengths = lengths_->rows();
  } catch (const AbsentRows&) {
    // A table from elsewhere need not have them.
  }
  for (const std::string& name : variables_) {
    if (const auto covariate = index_of(covariates.names, name)) {
      data.variables[name] = covariate_beside(data.rows, covariates, *covariate);
    } else if (const auto column = index_of(data.rows.columns(), lower(name))) {
      data.variables[name] = column_as_numbers(data.rows, *column);
    } else {
      data.variables[name] = measure_beside(data.rows, measures_.at(name).rows());
    }
  }
  return data;
}

}  // namespace kardia
