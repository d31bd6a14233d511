// Which columns of a table hold the onsets, the codes, and the marks of start and end.
#pragma once
#include "kardia/input/settings.hpp"
#include "kardia/sheets/sheet.hpp"

namespace kardia {

std::size_t find_onset_column(const Sheet& sheet, const EventSettings& settings, Strings& notes);
// A column that says of each row whether it starts or ends something. It may yet be a mere attribute.
std::optional<std::size_t> find_edge_column(const Sheet& sheet, const EventSettings& settings);
std::optional<std::size_t> find_code_column(const Sheet& sheet, const EventSettings& settings,
                                            const Indices& taken);

// Refuses the rows of several subjects, and of runs in which the onsets start again.
void refuse_several_recordings(const Sheet& sheet, std::size_t onset);

bool closes_event(std::string_view cell);
std::string code_at(const Sheet& sheet, std::size_t row, std::size_t column);
// With the codes of any further columns of events.code, each after a slash.
std::string joined_code(const Sheet& sheet, std::size_t row, std::size_t column,
                        const EventSettings& settings);

// The columns of events.keep.
Indices kept_columns(const Sheet& sheet, const EventSettings& settings);
// A missing cell is empty, and a number has a decimal point.
Strings kept_cells(const Sheet& sheet, std::size_t row, const Indices& columns);

}  // namespace kardia
