#include "kardia/input/mat_choice.hpp"

#include "kardia/containers/numpy.hpp"
#include "kardia/input/roles.hpp"
#include "kardia/text/error.hpp"

namespace kardia {
namespace {

std::string names_of(const Arrays& arrays) {
  Strings names;
  for (const MatArray* array : arrays) names.push_back(array->name);
  return quote_list(names);
}

std::string_view parent_of(std::string_view name) { return name.substr(0, name.rfind('.') + 1); }

// One row of characters may hold a label for each beat.
bool is_row_of_labels(const MatArray& array, std::size_t count) {
  return array.texts.size() == 1 && array.texts[0].size() == count && count > 20;
}

}  // namespace

std::vector<MatArray> read_arrays(const Source& source) {
  return is_numpy(source.bytes) ? read_numpy_arrays(source.bytes, source.path)
                                : read_mat_arrays(source.bytes);
}

Heading heading_of(const MatArray& array) {
  Heading heading = read_heading(array.name.substr(parent_of(array.name).size()));
  heading.text = array.name;
  return heading;
}

Statements read_statements(const std::vector<MatArray>& arrays) {
  Statements stated;
  for (const MatArray& array : arrays) {
    if (array.numbers.size() + array.texts.size() == 1)
      stated.add(array.name.substr(parent_of(array.name).size()),
                 array.texts.empty() ? format_number(array.numbers[0]) : array.texts[0]);
  }
  return stated;
}

Arrays siblings_of(const MatArray& array, const std::vector<MatArray>& arrays) {
  const std::size_t count = array.numbers.size();
  return arrays_where(arrays, [&](const MatArray& other) {
    const bool fits = (other.is_vector() && other.numbers.size() == count) || other.texts.size() == count ||
                      is_row_of_labels(other, count);
    return &other != &array && fits && parent_of(other.name) == parent_of(array.name);
  });
}

Sheet as_sheet(const Arrays& columns, const TableOptions& options) {
  Sheet sheet{.grid = Grid('\t'), .options = options};
  const std::size_t count = columns.front()->numbers.size();
  for (std::size_t row = 0; row < count; ++row) {
    sheet.grid.start_row(row + 1);
    sheet.rows.push_back(static_cast<std::uint32_t>(row));
    for (const MatArray* column : columns) {
      if (column->texts.empty())
        sheet.grid.add_stored_number(fmt::format("{}", column->numbers[row]));
      else
        sheet.grid.add_copy(is_row_of_labels(*column, count) ? column->texts[0].substr(row, 1)
                                                             : column->texts[row]);
    }
  }
  for (const MatArray* column : columns) sheet.headings.push_back(heading_of(*column));
  sheet.types.resize(columns.size());
  vote_on_types(sheet);
  return sheet;
}

std::string unreadable_remark(const std::vector<MatArray>& arrays) {
  const Arrays unreadable = arrays_where(arrays, [](const MatArray& array) { return array.is_unreadable; });
  return unreadable.empty()
             ? ""
             : fmt::format(" ({} cannot be read: save tables, strings and objects as plain arrays)",
                           names_of(unreadable));
}

const MatArray* choose_array(const std::vector<MatArray>& arrays, const std::optional<std::string>& name,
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

}  // namespace kardia
