// A column's heading, taken apart into a name and a unit.
#pragma once
#include <string>
#include <string_view>

namespace kardia {

struct Heading {
  std::string text;  // as written
  std::string name;  // its letters and digits in lower case, without the unit
  std::string unit;  // such as "s", "ms", "samples" or "bpm"; empty if it states none

  bool is_bare_unit() const { return name.empty() && !unit.empty(); }
  bool names_subject() const { return name == "subject" || name == "participantid"; }
};

Heading parse_heading(std::string_view text);
// Empty if the word, in lower case, is no unit.
std::string_view unit_named(std::string_view word);
// For a unit of time. Any other is taken for seconds.
double units_per_second(std::string_view unit);

}  // namespace kardia
