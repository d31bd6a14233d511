// Picks one test's rows from a tidy table, which may arrive in parts, and arranges them by subject.
#pragma once
#include <set>

#include "kardia/model/table.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/stats/settings.hpp"

namespace kardia {

// "0.10" names the level 0.1, since spreadsheets rewrite numbers. Subject ids are text alone.
bool same_level(std::string_view column, std::string_view a, std::string_view b);

std::optional<std::size_t> level_index(std::string_view column, const Strings& levels,
                                       std::string_view label);
// All but value, unit and note.
Indices key_columns(const Table& table);
// Says what tells two rows apart that a test took for one.
[[noreturn]] void refuse_twins(const Table& rows, std::size_t a, std::size_t b);

// Each column that a test names, with the levels that it asks of it.
std::vector<std::pair<std::string, Strings>> requested_levels(const TestSettings& test);

// values[subject][cell], where the cells run through `levels` with the last factor fastest. NaN is missing.
struct Layout {
  Strings subjects;
  std::vector<Strings> levels;
  std::vector<Numbers> values;
};

class Selection {
 public:
  explicit Selection(const TestSettings& test);
  void add(const Table& part);

  // The chosen rows, after any `transform` and then any `difference`. Throws for a level that never occurred.
  Table rows() const;

 private:
  struct Filter {
    std::string column;
    Strings wanted;
    std::set<std::string> seen;
  };
  std::optional<DifferenceSettings> difference_;
  Transform transform_;
  Strings variables_;
  std::vector<Filter> filters_;
  Table rows_;
};

// Empty `levels` are found in the rows. Throws if two rows fall into one cell.
Layout arrange(const Table& rows, const Strings& factors, std::vector<Strings> levels);

}  // namespace kardia
