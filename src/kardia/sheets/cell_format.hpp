// A number of a workbook, written as its format shows it, without losing a digit.
#pragma once
#include <string>
#include <string_view>

namespace kardia {

struct CellFormat {
  enum class Kind { number, elapsed, minutes_and_seconds, clock, date, date_and_clock };
  Kind kind = Kind::number;
  int whole_digits = 1, decimals = 0;  // that it pads with zeros
};

// `id` is that of a built-in format, if there is no `code`.
CellFormat parse_cell_format(int id, std::string_view code);
// `day_of_1970` is the workbook's number for 1 January 1970.
std::string format_time_cell(double days, CellFormat::Kind kind, double day_of_1970);
std::string format_number_cell(double value, const CellFormat& format);

}  // namespace kardia
