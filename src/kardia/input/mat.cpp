// Which arrays of a MAT file hold the beats or the events.
#include "kardia/input/mat.hpp"

#include <cmath>

#include "kardia/input/beat_series.hpp"
#include "kardia/input/tabular.hpp"

namespace kardia {
namespace {

using Arrays = std::vector<const MatArray*>;

template <class Test>
Arrays arrays_where(const std::vector<MatArray>& arrays, const Test& test) {
  Arrays found;
  for (const MatArray& array : arrays)
    if (test(array)) found.push_back(&array);
  return found;
}

std::string names_of(const Arrays& arrays) {
  Strings names;
  for (const MatArray* array : arrays) names.push_back(array->name);
  return quote_list(names);
}

// The array that the setting names, or else the only one of the first list that has any.
const MatArray* choose(const std::vector<MatArray>& arrays, const std::optional<std::string>& name,
                       std::initializer_list<Arrays> lists, std::string_view setting) {
  if (name) {
    for (const MatArray& array : arrays)
      if (array.name == *name) return &array;
    fail("{} is {}, and the variables are {}", setting, quote(*name),
         names_of(arrays_where(arrays, [](const MatArray&) { return true; })));
  }
  for (const Arrays& fitting : lists) {
    if (fitting.size() > 1)
      fail("any of the variables {} could be meant; set {}", names_of(fitting), setting);
    if (!fitting.empty()) return fitting.front();
  }
  return nullptr;
}

// The longer side runs down the rows.
Grid as_grid(const MatArray& matrix) {
  const bool is_tall = matrix.rows >= matrix.columns();
  const std::size_t rows = std::max(matrix.rows, matrix.columns());
  Grid grid({}, '\t');
  for (std::size_t row = 0; row < rows; ++row) {
    grid.start_row(row + 1);
    for (std::size_t column = 0; column < matrix.numbers.size() / rows; ++column) {
      grid.add_copy(
          fmt::format("{}", matrix.numbers[is_tall ? column * rows + row : row * matrix.rows + column]));
    }
  }
  return grid;
}

}  // namespace

bool is_mat(const Source& source) {
  const std::string_view bytes = source.bytes;
  return bytes.starts_with("MATLAB 5.0 MAT-file") || bytes.starts_with("MATLAB 7.3 MAT-file") ||
         (bytes.size() > 128 && bytes.starts_with("MATLAB") && is_one_of(bytes.substr(126, 2), {"IM", "MI"}));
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
      choose(arrays, settings.variable,
             {arrays_where(arrays, could_be_beats),
              arrays_where(arrays, [](const MatArray& a) { return a.numbers.size() > 1; })},
             "beats.variable");
  if (array == nullptr || array->numbers.empty())
    fail(
        "it has no numeric vector or matrix of beats; save them as one, since tables and objects cannot be "
        "read");
  BeatSettings plain = settings;
  plain.decimal = DecimalMark::point;
  BeatColumn column{array->numbers, parse_heading(array->name),
                    [&](std::size_t i) { return fmt::format("{}({})", array->name, i + 1); }};
  Recording recording = array->is_vector() ? beats_from_column(std::move(column), settings)
                                           : beats_from_grid(as_grid(*array), plain);
  recording.column =
      array->is_vector() ? array->name : fmt::format("{}, column {}", array->name, recording.column);
  return recording;
}

EventFile mat_events(Source& source, const EventSettings& settings) {
  const std::vector<MatArray> arrays = read_mat_arrays(source.bytes);
  const auto is_free_vector = [&](const MatArray& a) { return a.is_vector() && a.name != settings.code; };
  const auto has_codes = [&](const MatArray& a) {
    return is_free_vector(a) && !arrays_where(arrays, [&](const MatArray& b) {
                                   return b.texts.size() == a.numbers.size();
                                 }).empty();
  };
  const MatArray* onsets =
      choose(arrays, settings.onset, {arrays_where(arrays, has_codes), arrays_where(arrays, is_free_vector)},
             "events.onset");
  if (onsets == nullptr || !onsets->is_vector())
    fail("it has no numeric vector of onsets; save them as one, beside a cell array of codes");
  const std::size_t count = onsets->numbers.size();
  const MatArray* codes = choose(
      arrays, settings.code,
      {arrays_where(arrays, [&](const MatArray& a) { return a.texts.size() == count; }),
       arrays_where(arrays, [&](const MatArray& a) { return a.texts.size() > 1; }),
       arrays_where(arrays, [&](const MatArray& a) { return &a != onsets && a.numbers.size() == count; })},
      "events.code");
  if (codes != nullptr && codes->texts.size() + codes->numbers.size() != count)
    fail("{} has {} onsets but {} has {} codes; give each onset one code", onsets->name, count, codes->name,
         codes->texts.size() + codes->numbers.size());
  EventFile file{{}, {}, onsets->name, parse_heading(onsets->name).unit, {}, codes != nullptr};
  for (std::size_t i = 0; i < count; ++i) {
    if (!std::isfinite(onsets->numbers[i]))
      fail("{}({}) is not a time; remove that event", onsets->name, i + 1);
    std::string code(uncoded_event);
    if (codes != nullptr) code = codes->texts.empty() ? format_number(codes->numbers[i]) : codes->texts[i];
    file.events.push_back({onsets->numbers[i], std::move(code), {}, {}});
  }
  return file;
}

}  // namespace kardia
