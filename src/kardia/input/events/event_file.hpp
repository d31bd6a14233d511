// Events as a file gives them, before they are laid on a recording.
#pragma once
#include <variant>

#include "kardia/core/recording.hpp"

namespace kardia {

// A number in the file's unit, or a clock time.
using Moment = std::variant<double, StartTime>;

inline constexpr std::string_view uncoded_event = "event";

struct RawEvent {
  Moment onset;
  std::string code;
  std::optional<double> duration;
  std::optional<Moment> end;
};

struct EventFile {
  std::vector<RawEvent> events;
  std::string format, column;
  std::string unit, duration_unit;  // where the file states them
  bool has_codes = true;
  Strings notes;
};

}  // namespace kardia
