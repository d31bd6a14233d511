// Beats in a MAT or NumPy file.
#include "kardia/containers/numpy.hpp"
#include "kardia/input/beats/series.hpp"
#include "kardia/input/beats/shape.hpp"
#include "kardia/input/beats/stamped_intervals.hpp"
#include "kardia/input/beats/table.hpp"
#include "kardia/input/find_data.hpp"
#include "kardia/input/formats.hpp"
#include "kardia/input/mat_choice.hpp"

namespace kardia {
namespace {

// The longer side runs down the rows.
Grid as_grid(const MatArray& matrix) {
  const bool is_tall = matrix.rows >= matrix.columns();
  const std::size_t rows = std::max(matrix.rows, matrix.columns());
  Grid grid('\t');
  for (std::size_t row = 0; row < rows; ++row) {
    grid.start_row(row + 1);
    for (std::size_t column = 0; column < matrix.numbers.size() / rows; ++column) {
      grid.add_stored_number(
          fmt::format("{}", matrix.numbers[is_tall ? column * rows + row : row * matrix.rows + column]));
    }
  }
  return grid;
}

bool counts_rows(const MatArray& array) {
  const Numbers steps = differences(array.numbers);
  return array.numbers[0] <= 1 &&
         std::all_of(steps.begin(), steps.end(), [](double step) { return step == 1; });
}

// Of two vectors, those are the intervals with which the other keeps pace as their stamps.
const MatArray* stamped_intervals(const Arrays& arrays, const BeatSettings& settings) {
  if (arrays.size() != 2 || arrays[0]->numbers.size() != arrays[1]->numbers.size()) return nullptr;
  for (const auto& [stamps, lengths] : {std::pair(arrays[0], arrays[1]), std::pair(arrays[1], arrays[0])}) {
    if (!lengths->is_vector() || plausible_kind(lengths->numbers, settings) != BeatKind::intervals) continue;
    Numbers length_ms = lengths->numbers;
    if (plausible_unit(shape_of(length_ms).value, settings) == "s")
      for (double& length : length_ms) length *= 1000;
    if (stamps_per_second(stamps->numbers, length_ms)) return lengths;
  }
  return nullptr;
}

const MatArray& choose_beat_array(const std::vector<MatArray>& arrays, const Statements& stated,
                                  const BeatSettings& settings) {
  const auto is_named = [](const MatArray& a, Role role) {
    return a.numbers.size() > 2 && role_of(heading_of(a)) == role;
  };
  const auto could_be_beats = [&](const MatArray& a) {
    if (!is_named(a, Role::unknown) && !is_named(a, Role::interval) && !is_named(a, Role::time)) return false;
    // Whole numbers that rise may count samples, at a rate that is stated or still to be set.
    const Shape shape = shape_of(a.numbers);
    const bool may_be_samples =
        shape.is_whole && shape.rising > 0.99 && shape.step > (stated.rate_hz ? 0.05 * *stated.rate_hz : 20);
    return !a.is_vector() || may_be_samples || plausible_kind(a.numbers, settings);
  };
  Arrays fitting = arrays_where(arrays, could_be_beats);
  if (fitting.size() > 1) std::erase_if(fitting, [](const MatArray* array) { return counts_rows(*array); });
  if (const MatArray* lengths = stamped_intervals(fitting, settings);
      lengths != nullptr && settings.kind != BeatKind::times)
    fitting = {lengths};
  // A name beats a guess. Beside intervals, times are their stamps or the same beats again.
  const Arrays intervals =
      arrays_where(arrays, [&](const MatArray& a) { return is_named(a, Role::interval); });
  if (intervals.size() == 1 && settings.kind != BeatKind::times) fitting = intervals;
  const MatArray* array =
      choose_array(arrays, settings.variable,
                   {fitting, arrays_where(arrays, [](const MatArray& a) { return a.numbers.size() > 1; })},
                   "beats.variable");
  if (array == nullptr || array->numbers.empty())
    fail("it has no numeric vector or matrix of beats{}", unreadable_remark(arrays));
  return *array;
}

Recording beats_from_vector(const MatArray& array, const std::vector<MatArray>& arrays,
                            const Statements& stated, BeatSettings settings) {
  Arrays columns = siblings_of(array, arrays);
  if (columns.empty() && settings.where.empty()) {
    return beats_from_column(
        {.values = array.numbers,
         .heading = heading_of(array),
         .stated = stated,
         .place = [&](std::size_t i) { return fmt::format("{}({})", array.name, i + 1); }},
        settings);
  }
  columns.insert(columns.begin(), &array);
  if (!settings.variable && role_of(heading_of(array)) != Role::interval &&
      !arrays_where(arrays, [&](const MatArray& a) {
         return a.texts.size() == array.numbers.size();
       }).empty()) {
    // The table's own checks then tell labelled beats from events.
    columns.erase(std::remove_if(columns.begin() + 1, columns.end(),
                                 [](const MatArray* a) { return a->texts.empty(); }),
                  columns.end());
  } else {
    settings.column = "1";
  }
  return beats_from_sheet(as_sheet(columns, table_options(settings)), stated, settings);
}

Recording mat_beats(Source& source, const BeatSettings& settings) {
  const std::vector<MatArray> arrays = read_arrays(source);
  if (!settings.variable &&
      !arrays_where(arrays, [](const MatArray& a) { return a.name == "DATA.Subjects"; }).empty()) {
    fail("it is an analysis saved by KARDIA; move it over with \"kardia-cli init\"");
  }
  const Statements stated = read_statements(arrays);
  const MatArray& array = choose_beat_array(arrays, stated, settings);
  Recording recording =
      array.is_vector() ? beats_from_vector(array, arrays, stated, settings)
                        : beats_from_sheet(find_data(as_grid(array), table_options(settings), /*wanted=*/{}),
                                           stated, settings);
  recording.column =
      array.is_vector() ? array.name : fmt::format("{}, column {}", array.name, recording.column);
  for (const MatArray& other : arrays)
    if (&other != &array && (other.is_unreadable || other.numbers.size() > 1) &&
        recording.unused.size() < 100)
      add_unique(recording.unused, other.name);
  return recording;
}

}  // namespace

Format mat_beat_format() {
  return {.name = "mat",
          .recognises = [](const Source& source) { return is_mat(source.bytes); },
          .read_beats = mat_beats};
}

Format numpy_beat_format() {
  return {.name = "numpy",
          .recognises = [](const Source& source) { return is_numpy(source.bytes); },
          .read_beats = mat_beats};
}

}  // namespace kardia
