// Beats in a MAT file.
#include "kardia/input/beats/series.hpp"
#include "kardia/input/beats/table.hpp"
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
      grid.add_copy(
          fmt::format("{}", matrix.numbers[is_tall ? column * rows + row : row * matrix.rows + column]));
    }
  }
  return grid;
}

Recording mat_beats(Source& source, const BeatSettings& settings) {
  const std::vector<MatArray> arrays = read_mat_arrays(source.bytes);
  if (!settings.variable &&
      !arrays_where(arrays, [](const MatArray& a) { return a.name == "DATA.Subjects"; }).empty()) {
    fail("it is an analysis saved by KARDIA; move it over with \"kardia-cli init\"");
  }
  const auto could_be_beats = [&](const MatArray& a) {
    return a.numbers.size() > 2 && (!a.is_vector() || plausible_kind(a.numbers, settings));
  };
  const MatArray* array =
      choose_array(arrays, settings.variable,
                   {arrays_where(arrays, could_be_beats),
                    arrays_where(arrays, [](const MatArray& a) { return a.numbers.size() > 1; })},
                   "beats.variable");
  if (array == nullptr || array->numbers.empty())
    fail(
        "it has no numeric vector or matrix of beats; save them as one, since tables and objects cannot be "
        "read");
  BeatSettings plain = settings;
  plain.decimal = DecimalMark::point;
  BeatColumn column{array->numbers, read_heading(array->name),
                    [&](std::size_t i) { return fmt::format("{}({})", array->name, i + 1); }};
  Recording recording = array->is_vector() ? beats_from_column(std::move(column), settings)
                                           : beats_from_grid(as_grid(*array), plain);
  recording.column =
      array->is_vector() ? array->name : fmt::format("{}, column {}", array->name, recording.column);
  return recording;
}

}  // namespace

Format mat_beat_format() {
  return {.name = "mat",
          .recognises = [](const Source& source) { return is_mat(source.bytes); },
          .read_beats = mat_beats};
}

}  // namespace kardia
