// The logs of programs that present stimuli, with a row for each trial and a column for each object's onset.
#pragma once
#include "kardia/input/events/event_file.hpp"
#include "kardia/input/settings.hpp"
#include "kardia/input/source.hpp"
#include "kardia/input/statements.hpp"

namespace kardia {

struct TrialLog {
  std::string_view program, unit;
  // An object's columns are its name between these.
  std::string_view onset_prefix, onset_suffix, end_suffix;
  // Headings for the trial's condition, in lower case, beside the usual ones. The best comes first.
  Strings condition_names;
};

// Each object that is shown is an event, coded as "object", or as "object/condition" if a column has that.
// A log with one object, or a column in events.onset, has the condition alone for its code.
EventFile events_from_trial_log(Sheet sheet, const TrialLog& log, const EventSettings& settings);

// The first lines of a text file in lower case, by which to know its program. Empty for rows of numbers.
std::string log_start(const Source& source);
// The first of the top rows that has such a cell.
std::size_t header_row_with(const Grid& grid, bool (*test)(std::string_view cell));
// Warns that a program's clock is not the recording's, until the protocol says how they differ.
void note_own_clock(std::string_view program, const EventSettings& settings, EventFile& file);

}  // namespace kardia
