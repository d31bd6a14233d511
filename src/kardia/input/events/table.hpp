// Events from any table: onsets, codes, and durations given in any of three ways.
#pragma once
#include "kardia/input/events/event_file.hpp"
#include "kardia/input/settings.hpp"
#include "kardia/input/statements.hpp"

namespace kardia {

EventFile events_from_grid(Grid grid, const EventSettings& settings);
EventFile events_from_sheet(Sheet sheet, const Statements& stated, const EventSettings& settings);

}  // namespace kardia
