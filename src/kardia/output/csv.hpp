// CSV by RFC 4180, with ten significant digits, in which no text can pass for a formula.
#pragma once
#include "kardia/model/table.hpp"

namespace kardia {

std::string csv_header(const Strings& columns);
std::string csv_rows(const Table& table);
inline std::string table_as_csv(const Table& table) { return csv_header(table.columns()) + csv_rows(table); }

}  // namespace kardia
