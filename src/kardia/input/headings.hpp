// What a column's heading says about its content.
#pragma once
#include <string>
#include <string_view>

namespace kardia {

enum class Role { unknown, interval, time, heart_rate, code, duration, end, subject };

struct Heading {
  std::string text;  // as written
  std::string name;  // its letters and digits in lower case, without the unit
  std::string unit;  // "s", "ms", "samples", "us", "min", "bpm" or none
  Role role = Role::unknown;

  bool is_bare_unit() const { return name.empty() && !unit.empty(); }
};

Heading parse_heading(std::string_view text);

}  // namespace kardia
