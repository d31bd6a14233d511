#include "kardia/stats/grand_average.hpp"

#include <algorithm>
#include <cmath>

#include "kardia/numeric/distributions.hpp"

namespace kardia {

GrandAverage::GrandAverage(const Strings& columns, bool is_curve)
    : is_curve_(is_curve),
      key_columns_(column_range(1, columns.size() - 3)),
      keys_(Strings(columns.begin() + 1, columns.end() - 3)) {}

void GrandAverage::add(const Table& part) {
  const std::size_t value = key_columns_.size() + 1;
  std::size_t at = 0;
  for (std::size_t row = 0; row < part.rows(); ++row) {
    const auto fits = [&](std::size_t known) {
      if (known >= moments_.size()) return false;
      for (std::size_t column = 1; column < value; ++column) {
        // What is repeated from the row before, in both tables, was compared there.
        const bool is_repeated =
            row > 0 && part.shares_cell(row, row - 1, column) && keys_.shares_cell(known, at, column - 1);
        if (!is_repeated && !part.same_cell(row, column, keys_, known, column - 1)) return false;
      }
      return true;
    };
    // Subjects mostly repeat each other's rows in one of a few orders, which spares the look-up.
    followers_.resize(moments_.size() + 1);
    auto& likely = followers_[row == 0 ? 0 : at + 1];
    if (!fits(likely[0])) {
      std::swap(likely[0], likely[1]);
      if (!fits(likely[0]))
        likely[0] = row_of_key_.try_emplace(part.key(row, key_columns_), moments_.size()).first->second;
    }
    at = likely[0];
    if (at == moments_.size()) {
      for (const std::size_t column : key_columns_) keys_.add_cell_of(part, row, column);
      units_.push_back(part.label(row, value + 1));
      moments_.emplace_back();
      if (const auto period = is_curve_ ? std::nullopt : period_of_measure(part.label(row, value - 1)))
        circular_.emplace(at, *period);
    }
    if (const auto found = circular_.find(at); found != circular_.end())
      found->second.add(part.number(row, value));
    if (std::isfinite(part.number(row, value))) moments_[at].add(part.number(row, value));
  }
}

Table GrandAverage::table() const {
  std::vector<std::size_t> order = column_range(0, moments_.size());
  if (is_curve_) {
    const std::size_t x = keys_.columns().size() - 1;
    std::unordered_map<std::string, std::size_t> first_row;
    std::vector<std::pair<std::size_t, double>> places;
    places.reserve(order.size());
    for (const std::size_t row : order)
      places.emplace_back(first_row.try_emplace(keys_.key(row, column_range(0, x)), row).first->second,
                          keys_.number(row, x));
    std::sort(order.begin(), order.end(),
              [&](std::size_t a, std::size_t b) { return places[a] < places[b]; });
  }
  Strings columns = keys_.columns();
  columns.insert(columns.end(), {"n", "mean", "sd", "sem", "ci_low", "ci_high", "unit"});
  Table table(columns);
  std::map<double, double> critical_t;
  for (const std::size_t row : order) {
    const RunningMoments& moments = moments_[row];
    const double n = moments.count();
    if (!critical_t.contains(n)) critical_t[n] = student_quantile(0.975, n - 1);
    double mean = moments.mean();
    double spread = moments.standard_deviation();
    double sem = spread / std::sqrt(n);
    if (const auto found = circular_.find(row); found != circular_.end()) {
      mean = found->second.mean();
      spread = found->second.standard_deviation();
      sem = found->second.standard_error();
    }
    table.add_row_of(keys_, row);
    table.add_row(n, mean, spread, sem, mean - critical_t[n] * sem, mean + critical_t[n] * sem, units_[row]);
  }
  return table;
}

}  // namespace kardia
