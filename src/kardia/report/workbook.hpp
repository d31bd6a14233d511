// results.xlsx, with KARDIA's five sheets and one for the statistics.
#pragma once
#include <memory>

#include "kardia/analysis/summary.hpp"

namespace kardia {

// Takes one subject's tables at a time, and keeps the rows on disk.
class Workbook {
 public:
  static constexpr std::size_t excel_rows = 1U << 20U;

  // A sheet that is full continues on another.
  explicit Workbook(std::size_t most_rows = excel_rows);
  Workbook(const Workbook&) = delete;
  Workbook& operator=(const Workbook&) = delete;
  ~Workbook();

  void add(const Tables& tables);
  void write(const Path& file, const StudySummary& summary);

 private:
  class Writer;
  std::unique_ptr<Writer> writer_;
};

}  // namespace kardia
