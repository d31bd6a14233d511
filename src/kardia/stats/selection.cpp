#include "kardia/stats/selection.hpp"

#include <algorithm>

#include "kardia/model/measure.hpp"
#include "kardia/sheets/tidy_table.hpp"
#include "kardia/stats/circular.hpp"
#include "kardia/stats/test_kind.hpp"
#include "kardia/text/error.hpp"
#include "kardia/text/unicode.hpp"

namespace kardia {
namespace {

std::string row_in_words(const Table& rows, std::size_t row) {
  Strings parts;
  for (const std::size_t c : key_columns(rows))
    parts.push_back(rows.columns()[c] + " " + quote(rows.label(row, c)));
  return "the row with " + join(parts, ", ");
}

Table transformed(const Table& rows, Transform transform) {
  const std::size_t value = rows.column("value");
  Table result(rows.columns());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const double number = rows.number(row, value);
    const bool is_root = transform == Transform::sqrt;
    if (is_root ? number < 0 : number <= 0) {
      fail(R"({} needs values {}, and {} has {}; remove "transform", or leave the row out with "where")",
           is_root ? "the square root" : "the logarithm", is_root ? "of 0 or more" : "above 0",
           row_in_words(rows, row), format_number(number));
    }
    for (std::size_t c = 0; c < rows.columns().size(); ++c) {
      if (c != value)
        result.add_cell_of(rows, row, c);
      else if (is_root)
        result.add(std::sqrt(number));
      else
        result.add(transform == Transform::ln ? std::log(number) : std::log10(number));
    }
  }
  return result;
}

Table centred_on_circular_mean(const Table& rows, double period, std::optional<double> near) {
  const std::size_t value = rows.column("value");
  CircularMoments moments(period);
  for (std::size_t row = 0; row < rows.rows(); ++row) moments.add(rows.number(row, value));
  if (std::isnan(moments.mean())) return rows;
  const double centre = unwrapped(moments.mean(), near.value_or(moments.mean()), period);
  Table result(rows.columns());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    for (std::size_t c = 0; c < rows.columns().size(); ++c) {
      if (c == value)
        result.add(unwrapped(rows.number(row, c), centre, period));
      else
        result.add_cell_of(rows, row, c);
    }
  }
  return result;
}

double change_between(const Table& rows, std::size_t first, std::size_t second, ChangeUnit unit) {
  const double base = rows.number(second, rows.column("value"));
  const double change = rows.number(first, rows.column("value")) - base;
  if (unit == ChangeUnit::absolute || std::isnan(change)) return change;
  if (base <= 0)
    fail("a change in percent needs a second level above 0, and {} has {}", row_in_words(rows, second),
         format_number(base));
  return 100 * change / base;
}

// Every column but the value is a key, so one that differs between the two levels would part their rows.
void require_same_in_pairs(const Table& rows, const std::string& by, const std::string& variable) {
  const auto column = index_of(rows.columns(), variable);
  if (!column) return;
  Indices keys = key_columns(rows);
  std::erase(keys, rows.column(by));
  std::erase(keys, *column);
  std::unordered_map<std::string, std::size_t> row_of_pair;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::size_t other = row_of_pair.try_emplace(rows.key(row, keys), row).first->second;
    if (rows.label(row, *column) != rows.label(other, *column) &&
        rows.label(row, rows.column(by)) != rows.label(other, rows.column(by)))
      fail("the column {} varies within subjects, between the levels of {}; give it as a measure",
           quote(variable), by);
  }
}

Table subtract_levels(const Table& rows, const DifferenceSettings& difference) {
  const std::size_t by = rows.column(difference.by);
  const std::size_t value = rows.column("value");
  std::vector<std::size_t> keys = key_columns(rows);
  std::erase(keys, by);
  std::unordered_map<std::string, std::size_t> pair_of;
  std::vector<std::array<std::optional<std::size_t>, 2>> pairs;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const auto [entry, is_new] = pair_of.try_emplace(rows.key(row, keys), pairs.size());
    if (is_new) pairs.emplace_back();
    auto& slot =
        pairs[entry->second].at(level_index(difference.by, difference.levels, rows.label(row, by)).value());
    if (slot) refuse_twins(rows, *slot, row);
    slot = row;
  }
  Table result(rows.columns());
  for (const auto& [first, second] : pairs) {
    for (std::size_t c = 0; c < rows.columns().size(); ++c) {
      if (c == value)
        result.add(first && second ? change_between(rows, *first, *second, difference.as) : no_value);
      else if (c == by)
        result.add(join(difference.levels, " - "));
      else
        result.add_cell_of(rows, first ? *first : *second, c);
    }
  }
  return result;
}

}  // namespace

std::optional<std::size_t> level_index(std::string_view column, const Strings& levels,
                                       std::string_view label) {
  if (const auto exact = index_of(levels, label)) return exact;
  for (std::size_t i = 0; i < levels.size(); ++i)
    if (same_level(column, levels[i], label)) return i;
  return std::nullopt;
}

std::vector<std::size_t> key_columns(const Table& table) {
  std::vector<std::size_t> keys = column_range(0, table.columns().size());
  std::erase_if(keys, [&](std::size_t c) {
    return is_one_of(table.columns()[c], {"value", "unit", "note"});
  });
  return keys;
}

void refuse_twins(const Table& rows, std::size_t a, std::size_t b) {
  const std::string subject =
      quote(rows.label(a, contains(rows.columns(), "subject") ? rows.column("subject") : 0));
  for (const std::size_t c : key_columns(rows)) {
    if (rows.label(a, c) != rows.label(b, c)) {
      fail("subject {} has rows that the test does not tell apart, with {} {} and {}; choose one with {}",
           subject, rows.columns()[c], quote(rows.label(a, c)), quote(rows.label(b, c)),
           rows.columns()[c] == "measure" ? "\"measure\"" : "\"where\"");
    }
  }
  fail("subject {} has the same row twice; remove one", subject);
}

bool same_level(std::string_view column, std::string_view a, std::string_view b) {
  if (same_text(a, b)) return true;
  const auto number = column == "subject" ? std::nullopt : parse_number(a);
  return number && number == parse_number(b);
}

std::vector<std::pair<std::string, Strings>> requested_levels(const TestSettings& test) {
  auto requested = test.where;
  if (test.measure) requested.push_back({"measure", {*test.measure}});
  if (test.measure && test.kind().needs_standard_errors)
    requested.back().second.push_back(*test.measure + "_se");
  for (const std::string& factor : test.by)
    requested.emplace_back(factor, factor == test.by.front() ? test.levels : Strings{});
  if (test.difference) requested.emplace_back(test.difference->by, test.difference->levels);
  return requested;
}

bool is_time_of_response(const Table& rows, std::size_t row) {
  const auto note = index_of(rows.columns(), "note");
  return !is_missing_level(rows.label(row, rows.column("time_s"))) &&
         !(note && rows.label(row, *note) == baseline_row_note);
}

std::optional<double> period_of_rows(const Table& rows) {
  const auto column = index_of(rows.columns(), "measure");
  if (!column || rows.rows() == 0) return std::nullopt;
  const auto period = period_of_measure(rows.label(0, *column));
  for (std::size_t row = 1; period && row < rows.rows(); ++row)
    if (period_of_measure(rows.label(row, *column)) != period) return std::nullopt;
  return period;
}

Selection::Selection(const TestSettings& test)
    : difference_(test.difference),
      transform_(test.transform),
      first_factor_(test.by.empty() ? "" : test.by.front()) {
  if (test.test == "one_sample_t" && !test.difference) tested_against_ = test.mu;
  for (const std::string& name : further_variables(test)) variables_.push_back(lower(name));
  for (const auto& [column, levels] : requested_levels(test))
    filters_.push_back({.column = column, .wanted = levels});
}

void Selection::add(const Table& part) {
  if (rows_.columns().empty()) rows_ = Table(part.columns());
  const auto note = index_of(part.columns(), "note");
  const auto subject = index_of(part.columns(), "subject");
  std::vector<bool> chosen(part.rows(), true);
  for (Filter& filter : filters_) {
    const std::size_t column = part.column(filter.column);
    for (std::size_t row = 0; row < part.rows() && !filter.wanted.empty(); ++row) {
      const std::string& label = *filter.seen.insert(part.label(row, column)).first;
      // Those without a level are told apart below.
      if (chosen[row] && !(is_missing_level(label) && filter.column == first_factor_))
        chosen[row] = level_index(filter.column, filter.wanted, label).has_value();
    }
  }
  for (const Filter& filter : filters_) {
    const std::size_t column = part.column(filter.column);
    const bool is_time = filter.column == "time_s";
    for (std::size_t row = 0; row < part.rows(); ++row) {
      if (!chosen[row]) continue;
      if (is_time && filter.wanted.empty()) {
        // The one value of a baseline has no time, and is kept.
        chosen[row] = !(note && part.label(row, *note) == baseline_row_note);
      } else if (is_missing_level(part.label(row, column)) &&
                 !level_index(filter.column, filter.wanted, part.label(row, column))) {
        chosen[row] = false;
        if (subject && !is_time && (absent_.empty() || absent_.back().subject != part.label(row, *subject)))
          absent_.push_back({.subject = part.label(row, *subject), .reason = "no " + filter.column});
      }
    }
  }
  for (std::size_t row = 0; row < part.rows(); ++row)
    if (chosen[row]) rows_.add_row_of(part, row);
}

void Selection::add_quality(const Table& quality) {
  for (std::size_t row = 0; row < quality.rows(); ++row) {
    const auto label = [&](std::string_view column) { return quality.label(row, quality.column(column)); };
    const auto is_wanted = [&](const Filter& filter) {
      return filter.wanted.empty() || !contains(quality.columns(), filter.column) ||
             level_index(filter.column, filter.wanted, label(filter.column));
    };
    if (!label("n_intervals").empty() || !std::all_of(filters_.begin(), filters_.end(), is_wanted)) continue;
    absent_.push_back(
        {.subject = label("subject"),
         .reason = label("status") == "failed" ? "a recording failed" : "an edit leaves out a recording",
         .level = contains(quality.columns(), first_factor_) ? label(first_factor_) : "",
         .has_failed = label("status") == "failed"});
  }
}

Table Selection::rows() const {
  if (rows_.columns().empty()) fail<AbsentRows>("no subject has rows in this table");
  for (const Filter& filter : filters_) {
    const Strings seen(filter.seen.begin(), filter.seen.end());
    for (const std::string& level : filter.wanted) {
      if (!level_index(filter.column, seen, level))
        fail<AbsentRows>("there is no {} {}; those that exist are {}", filter.column, quote(level),
                         quote_list(seen));
    }
  }
  Table rows = transform_ == Transform::none ? rows_ : transformed(rows_, transform_);
  if (const auto period = transform_ == Transform::none ? period_of_rows(rows) : std::nullopt)
    rows = centred_on_circular_mean(rows, *period, tested_against_);
  if (!difference_) return rows;
  for (const std::string& variable : variables_) require_same_in_pairs(rows, difference_->by, variable);
  return subtract_levels(rows, *difference_);
}

Layout arrange(const Table& rows, const Strings& factors, std::vector<Strings> levels) {
  std::size_t cells = 1;
  for (std::size_t f = 0; f < factors.size(); ++f) {
    const std::size_t column = rows.column(factors[f]);
    if (levels[f].empty())
      for (std::size_t row = 0; row < rows.rows(); ++row) add_unique(levels[f], rows.label(row, column));
    cells *= levels[f].size();
  }
  Layout layout{.levels = std::move(levels)};
  const std::size_t subject = rows.column("subject");
  const std::size_t value = rows.column("value");
  std::unordered_map<std::string, std::size_t> subject_index;
  std::unordered_map<std::size_t, std::size_t> row_of_cell;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const auto [entry, is_new] = subject_index.try_emplace(rows.label(row, subject), layout.subjects.size());
    if (is_new) {
      layout.subjects.push_back(entry->first);
      layout.values.emplace_back(cells, no_value);
    }
    std::size_t cell = 0;
    for (std::size_t f = 0; f < factors.size(); ++f) {
      cell = cell * layout.levels[f].size() +
             level_index(factors[f], layout.levels[f], rows.label(row, rows.column(factors[f]))).value();
    }
    const auto [twin, is_first] = row_of_cell.try_emplace(entry->second * cells + cell, row);
    if (!is_first) refuse_twins(rows, twin->second, row);
    layout.values[entry->second][cell] = rows.number(row, value);
  }
  return layout;
}

}  // namespace kardia
