// What a column's heading says about its content.
#pragma once
#include "kardia/decode/sheet.hpp"

namespace kardia {

enum class Role { unknown, interval, time, heart_rate, code, duration, end, subject };

// As parse_heading, and it also knows a unit that is joined to a name, as in "RRms".
Heading read_heading(std::string_view text);
Role role_of(const Heading& heading);
Role role_of(std::string_view text);
bool is_known_heading(std::string_view text);

Indices columns_with(const Sheet& sheet, Role role);
// By heading, in any letter case, or by position from 1.
std::size_t find_column(const Sheet& sheet, const std::string& wanted, std::string_view setting);

}  // namespace kardia
