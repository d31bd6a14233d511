// What a column's heading says about its content.
#pragma once
#include "kardia/sheets/sheet.hpp"

namespace kardia {

enum class Role {
  unknown,
  interval,
  time,
  heart_rate,
  waveform,
  other_measure,  // such as an amplitude, a pressure or a response time
  counter,
  label,
  code,
  duration,
  end,
  subject,
  session
};

// As parse_heading, and it also knows a unit that is joined to a name, as in "RRms".
Heading read_heading(std::string_view text);
Role role_of(const Heading& heading);
Role role_of(std::string_view text);
bool is_known_heading(std::string_view text);
// "rr" for "RR2".
std::string_view without_number(std::string_view name);

Indices columns_with(const Sheet& sheet, Role role);
// By heading, in any letter case, or by position from 1.
std::size_t find_column(const Sheet& sheet, const std::string& wanted, std::string_view setting);

// Keeps the rows that have one of the wanted values in each column. Returns those columns.
Indices keep_rows_where(Sheet& sheet, const Named<Strings>& where);

}  // namespace kardia
