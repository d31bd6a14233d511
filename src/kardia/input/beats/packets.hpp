// Several intervals in one row or one cell, as a sensor sends them once a second.
#pragma once
#include "kardia/sheets/sheet.hpp"

namespace kardia {

// Of columns such as rr1, rr2 and rr3, if the later ones are mostly empty.
std::optional<std::size_t> first_of_numbered_intervals(const Sheet& sheet);

// Gives each interval of `column` a row of its own, with the other cells repeated.
void spread_packets(Sheet& sheet, std::size_t column);

}  // namespace kardia
