#include "kardia/input/events/trial_ends.hpp"

#include "kardia/text/error.hpp"

namespace kardia {
namespace {

bool names_length_of_trial(const Heading& heading) {
  return is_one_of(heading.name, {"rt", "responsetime", "reactiontime", "latency", "duration"}) ||
         lower(heading.text).ends_with(".rt") || lower(heading.text).ends_with("_rt");
}

// Of each step with the length in the row `lag` rows above its end. 0 if the rows are too few to tell.
double correlation_with_steps(NumberSpan times, NumberSpan lengths, std::size_t lag) {
  Numbers steps;
  Numbers paired;
  for (std::size_t row = 1; row < times.size(); ++row) {
    if (!std::isfinite(times[row] - times[row - 1] + lengths[row - lag])) continue;
    steps.push_back(times[row] - times[row - 1]);
    paired.push_back(lengths[row - lag]);
  }
  const double spread = steps.size() < 10 ? 0 : standard_deviation(steps) * standard_deviation(paired);
  return spread > 0 ? covariance(steps, paired) / spread : 0;
}

bool holds_numbers_alone(const Sheet& sheet, std::size_t column) {
  for (std::size_t row = 0; row < sheet.rows.size(); ++row)
    if (const CellType type = cell_type(sheet.cell(row, column));
        type != CellType::number && type != CellType::missing)
      return false;
  return true;
}

}  // namespace

void note_trial_ends(const Sheet& sheet, std::size_t onset, Strings& notes) {
  if (sheet.types[onset] != CellType::number || sheet.headings[onset].name.find("onset") != std::string::npos)
    return;
  for (std::size_t column = 0; column < sheet.width(); ++column) {
    if (column == onset || !names_length_of_trial(sheet.headings[column]) ||
        !holds_numbers_alone(sheet, column))
      continue;
    const Numbers times = read_numbers(sheet, onset, Doubt::take_decimal);
    const Numbers lengths = read_numbers(sheet, column, Doubt::take_decimal);
    const double with_own = correlation_with_steps(times, lengths, 0);
    if (with_own < 0.8 || with_own < correlation_with_steps(times, lengths, 1) + 0.3) continue;
    notes.push_back(
        fmt::format("the times in column {} grow with each row's own {}, so they seem to be when the trials "
                    "ended; name the "
                    "column of their starts in events.onset, or this one to confirm it",
                    quote(sheet.column_name(onset)), quote(sheet.column_name(column))));
    return;
  }
}

}  // namespace kardia
