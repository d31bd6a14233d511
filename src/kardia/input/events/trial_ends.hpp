// Many programs write a trial's row, and its time, once the trial is over.
#pragma once
#include "kardia/sheets/sheet.hpp"

namespace kardia {

// Warns if each step in the column `onset` grows with the response time of the row that it leads to.
// Between true onsets, it is the response time of the row before that counts.
void note_trial_ends(const Sheet& sheet, std::size_t onset, Strings& notes);

}  // namespace kardia
