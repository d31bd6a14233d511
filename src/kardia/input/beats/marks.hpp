// What a table says of each beat: its label, and a sensor's flags.
#pragma once
#include "kardia/input/beats/stamped_intervals.hpp"

namespace kardia {

bool holds_beat_labels(const Sheet& sheet, std::size_t column);

// Takes out the rows whose label is for no beat, such as a change of rhythm.
void drop_rows_without_beats(Sheet& sheet, std::size_t beat_column, const BeatSettings& settings);

// Among beat times, a row labelled ~ stands in a stretch without usable signal, and becomes a missing time.
void mark_unusable_stretches(const Sheet& sheet, Numbers& times);

// Rejects the intervals that the labels and flags speak against. Returns the columns that it understood.
Indices apply_marks(const Sheet& sheet, const Placement& placement, BeatKind kind, Recording& recording);

}  // namespace kardia
