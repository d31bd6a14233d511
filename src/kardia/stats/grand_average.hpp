// The mean of a tidy table over its subjects.
#pragma once
#include <array>
#include <map>
#include "kardia/model/table.hpp"
#include "kardia/numeric/summary.hpp"
#include "kardia/stats/circular.hpp"

namespace kardia {

class GrandAverage {
 public:
  // `columns` run from subject to value, unit and note. A curve's rows are ordered by its last key.
  GrandAverage(const Strings& columns, bool is_curve);
  void add(const Table& part);
  Table table() const;

 private:
  bool is_curve_;
  std::vector<std::size_t> key_columns_;
  Table keys_;
  // The two rows that last came after each row; the first entry is for the start of a subject.
  std::vector<std::array<std::size_t, 2>> followers_;
  Strings units_;
  std::vector<RunningMoments> moments_;
  std::map<std::size_t, CircularMoments> circular_;  // of the rows whose measure is
  std::unordered_map<std::string, std::size_t> row_of_key_;
};

}  // namespace kardia
