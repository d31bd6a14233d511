// A column's heading, taken apart into a name and a unit.
#pragma once
#include <string>
#include <string_view>

namespace kardia {

struct Heading {
  std::string text;  // as written
  std::string name;  // its letters and digits in lower case, without the unit
  std::string unit;  // "s", "ms", "samples", "us", "min", "bpm" or none

  bool is_bare_unit() const { return name.empty() && !unit.empty(); }
  bool names_subject() const { return name == "subject" || name == "participantid"; }
};

Heading parse_heading(std::string_view text);

}  // namespace kardia
