// From a column of numbers to beats: whether they are intervals or times, and in which unit.
#pragma once
#include <functional>

#include "kardia/input/roles.hpp"
#include "kardia/input/settings.hpp"
#include "kardia/input/statements.hpp"
#include "kardia/numeric/summary.hpp"

namespace kardia {

struct BeatColumn {
  Numbers values;  // NaN where a cell is missing
  Heading heading;
  Statements stated;
  // Names a value's place in a message: "line 12".
  std::function<std::string(std::size_t)> place;
};

// Refuses a count past the limit.
void check_beat_count(std::size_t count);

// Of a time that goes backwards at `row`: refuses it as a second recording if it lies near the first time.
void refuse_second_start(const BeatColumn& column, NumberSpan times, std::size_t row);

// What the values alone suggest, if they could be beats at all.
std::optional<BeatKind> plausible_kind(NumberSpan values, const BeatSettings& settings);

// Converts `values` in place: to ms if they are intervals, to seconds if they are times. Records in
// `recording` what was decided, and returns the kind.
BeatKind settle_kind_and_unit(BeatColumn& column, const BeatSettings& settings, Recording& recording);

// Fills the beats of `recording` from a settled column.
void lay_out_intervals(BeatColumn column, Recording& recording);
void lay_out_times(const BeatColumn& column, Recording& recording);

// All of the above.
Recording beats_from_column(BeatColumn column, const BeatSettings& settings);

// One of PhysioNet's symbols for a beat, such as N or V.
bool is_beat_label(std::string_view label);
BeatClass class_of_label(std::string_view label);

// Rejects each interval that starts or ends with a beat that is not normal. One class a beat.
void apply_labels(std::vector<BeatClass> classes, Beats& beats);

}  // namespace kardia
