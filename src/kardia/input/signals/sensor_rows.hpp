// A table in which each row names its sensor, so that an ECG's samples have heart rates or steps among them.
#pragma once
#include "kardia/input/settings.hpp"
#include "kardia/sheets/sheet.hpp"

namespace kardia {

// Keeps the rows of the heart's sensor, and returns the column that names it, and that name. None if the rows
// are all of one kind.
std::optional<std::pair<std::size_t, std::string>> keep_one_sensor(Sheet& sheet,
                                                                   const SignalSettings& settings);

}  // namespace kardia
