// Picks one test's rows from a tidy table, which may arrive in parts, and arranges them by subject.
#pragma once
#include <set>

#include "kardia/model/table.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/stats/settings.hpp"
#include "kardia/text/error.hpp"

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

// Neither the row of a baseline, nor one of its steps.
bool is_time_of_response(const Table& rows, std::size_t row);

// That of the rows' measure, if they have one and it is circular.
std::optional<double> period_of_rows(const Table& rows);

// A level that the protocol can have is in no row, as when the recordings failed.
class AbsentRows : public Error {
 public:
  using Error::Error;
};

// A subject who gave the test no row, or not all.
struct AbsentSubject {
  std::string subject, reason;
  std::string level;  // of the test's first factor, if it is known
  bool has_failed = false;
};

class Selection {
 public:
  explicit Selection(const TestSettings& test);
  void add(const Table& part);

  // The chosen rows, after any `transform` and then any `difference`. Throws for a level that never occurred.
  // Circular values are first centred on their circular mean.
  Table rows() const;
  // Takes a subject's rows of quality.csv, which say which of its recordings gave no rows.
  void add_quality(const Table& quality);
  const std::vector<AbsentSubject>& absent() const { return absent_; }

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
  std::string first_factor_;
  std::optional<double> tested_against_;
  Table rows_;
  std::vector<AbsentSubject> absent_;
};

// Empty `levels` are found in the rows. Throws if two rows fall into one cell.
Layout arrange(const Table& rows, const Strings& factors, std::vector<Strings> levels);

}  // namespace kardia
