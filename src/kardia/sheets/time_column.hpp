// A column of times, read as a whole: one order for its dates, and one meaning for 5:20.
#pragma once
#include "kardia/sheets/sheet.hpp"
#include "kardia/time/timestamp.hpp"

namespace kardia {

struct TimeColumn {
  std::vector<std::optional<WrittenTime>> cells;  // none where a cell is missing
  std::vector<DateOrder> orders;                  // those under which every date exists
  bool is_elapsed = false;
  bool has_dates = false;
};

// Any cell that is no time is an error. Dates in a column of their own are joined to the times.
// Failing that, they take `date`. A heading may say that they are in UTC.
TimeColumn read_time_column(const Sheet& sheet, std::size_t column, const WrittenDate& date = {});
// Cells such as 0:05:00 or 90, in seconds if they are written as times. Missing cells are NaN.
Numbers read_lengths_of_time(const Sheet& sheet, std::size_t column);
bool is_date_column(const Sheet& sheet, std::size_t column);

}  // namespace kardia
