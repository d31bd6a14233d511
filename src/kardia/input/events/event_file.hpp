// Events as a file gives them, before they are laid on a recording.
#pragma once
#include <variant>

#include "kardia/time/timestamp.hpp"

namespace kardia {

// A number in the file's unit, or a clock time.
using Moment = std::variant<double, WrittenTime>;

inline constexpr std::string_view uncoded_event = "event";

struct RawEvent {
  Moment onset;
  std::string code;
  std::optional<double> duration;
  std::optional<Moment> end;
  Strings kept;          // its cells in the columns of events.keep
  std::size_t line = 0;  // if it is from a table
};

// What a file says of the onsets that are plain numbers.
enum class Counting {
  unknown,
  own,      // they are seconds of the very recording
  stored,   // they are as BIDS has them, which counts the samples that were stored
  elapsed,  // they are from another recording, whose start is `start`
};

struct EventFile {
  std::vector<RawEvent> events;
  Counting counting = Counting::unknown;
  StartTime start;
  std::string format, column;
  std::string unit, duration_unit;  // where the file states them
  bool is_unit_certain = false;     // so that events.unit, which may be for other files, does not apply
  std::optional<double> rate_hz;
  std::vector<DateOrder> date_orders;  // those under which all its dates exist; none if it has no dates
  bool has_codes = true;
  bool has_guessed_code_page = false;
  Strings unused;
  Strings notes;
};

}  // namespace kardia
