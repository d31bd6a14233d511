#include "kardia/compare/compare.hpp"

#include <cmath>

#include "kardia/containers/encoding.hpp"
#include "kardia/model/measure.hpp"
#include "kardia/sheets/tidy_table.hpp"

namespace kardia {
namespace {

namespace fs = std::filesystem;

// Those before the first column of values. A wide table has the subject alone.
Strings key_columns(const Strings& columns) {
  const auto first_value = std::find_if(columns.begin(), columns.end(), [](const std::string& name) {
    return is_one_of(name, {"value", "n", "file"});
  });
  return {columns.begin(), first_value == columns.end() ? columns.begin() + 1 : first_value};
}

enum class KeyForm { by_value, as_typed };

// Spreadsheets rewrite numbers, so 0.50, 0,5 and 5E-1 are one key. Subject ids are text.
std::string plain_key(const Table& table, std::size_t row, const Strings& keys, KeyForm form) {
  const bool as_typed = form == KeyForm::as_typed;
  std::string key;
  for (const std::string& name : keys) {
    const std::string& text = table.text(row, table.column(name));
    const auto number =
        as_typed || name == "subject" ? std::nullopt : parse_number(replace_all(text, ",", "."));
    if (number)
      append_number(key, *number);
    else if (as_typed || name != "time_s" || cell_type(text) != CellType::missing)
      key += text;
    key += '\0';
  }
  return key;
}

double half_of_last_digit(const std::string& typed, double value) {
  // The typed digits, read as a whole number, give the value's scale whatever the separators are.
  const std::size_t exponent = typed.find_first_of("eE");
  std::string digits = typed.substr(0, exponent);
  const std::size_t mark = digits.find_last_of(".,");
  const double decimals = mark == std::string::npos ? 0 : real(digits.size() - mark - 1);
  std::erase_if(digits, std::not_fn(is_digit));
  return value == 0 ? 0.5 * std::pow(10, -decimals)
                    : 0.5 * std::abs(value) / parse_number(digits).value_or(1);
}

bool holds_numbers(const Table& table, std::size_t column) {
  for (std::size_t row = 0; row < table.rows(); ++row)
    if (!table.text(row, column).empty() && !parse_number(table.text(row, column))) return false;
  return !is_one_of(table.columns()[column], {"note", "unit", "file", "format", "status"});
}

class Comparer {
 public:
  Comparer(const Sheet& expected, Table actual, const Tolerances& tolerances, TableComparison& result)
      : sheet_(expected),
        typed_(to_table(expected)),
        actual_(std::move(actual)),
        tolerances_(tolerances),
        result_(result) {}

  void compare() {
    const Strings actual_keys = key_columns(actual_.columns());
    Strings numeric{"tolerance"};
    for (const std::string& name : typed_.columns()) {
      if (name == "tolerance") continue;
      if (!contains(actual_.columns(), name))
        fail("the actual table has no column {}; it has {}", quote(name), quote_list(actual_.columns()));
      (contains(actual_keys, name) ? keys_ : values_).push_back(name);
      if (!contains(actual_keys, name) && holds_numbers(actual_, actual_.column(name)))
        numeric.push_back(name);
    }
    expected_ = to_table(sheet_, numeric);
    std::unordered_map<std::string, std::vector<std::size_t>> rows_by_key;
    for (std::size_t row = 0; row < actual_.rows(); ++row)
      rows_by_key[plain_key(actual_, row, keys_, KeyForm::by_value)].push_back(row);
    for (std::size_t row = 0; row < typed_.rows(); ++row) {
      std::vector<std::size_t> rows = rows_by_key[plain_key(typed_, row, keys_, KeyForm::by_value)];
      const std::size_t alike = rows.size();
      // The levels 1 and 01 may both exist.
      if (alike > 1)
        std::erase_if(rows, [&](std::size_t other) {
          return plain_key(actual_, other, keys_, KeyForm::as_typed) !=
                 plain_key(typed_, row, keys_, KeyForm::as_typed);
        });
      if (rows.size() == 1)
        for (const std::string& name : values_) compare_cell(row, rows.front(), name);
      else if (alike == 0)
        report(row, "the actual table has no such row");
      else
        report(row, fmt::format("the key is ambiguous, as {} actual rows have it; add more of the columns {}",
                                alike, quote_list(actual_keys)));
    }
    // A study without flags has a table without rows, and that is then what is expected.
    if (typed_.rows() == 0 && contains(keys_, "flag")) {
      if (actual_.rows() > 0)
        result_.differences.push_back(
            fmt::format("{}: no flag is expected, and it has {}", result_.name, actual_.rows()));
      return;
    }
    if (result_.values == 0 && result_.differences.empty())
      fail("it has nothing to compare; give it rows, and a column of values");
  }

 private:
  void report(std::size_t row, std::string_view difference) {
    Strings keys;
    for (const std::string& name : keys_) keys.push_back(name + "=" + typed_.text(row, typed_.column(name)));
    result_.differences.push_back(
        fmt::format("{}, line {}: {}: {}", result_.name, sheet_.line(row), join(keys, " "), difference));
  }

  double allowance(std::size_t row, const std::string& typed, double wanted) const {
    const auto column = index_of(expected_.columns(), "tolerance");
    const double own = column ? expected_.number(row, *column) : no_value;
    const double allowed =
        std::isnan(own) ? std::max(tolerances_.absolute, tolerances_.relative * std::abs(wanted)) : own;
    return tolerances_.printed ? std::max(allowed, half_of_last_digit(typed, wanted)) : allowed;
  }

  void compare_cell(std::size_t row, std::size_t actual_row, const std::string& name) {
    ++result_.values;
    const std::size_t column = typed_.column(name);
    const std::string& typed = typed_.text(row, column);
    const std::string& found = actual_.text(actual_row, actual_.column(name));
    const double wanted = expected_.number(row, column);
    const auto number = parse_number(found);
    if (!std::isnan(wanted) && number) {
      const double distance = std::abs(*number - wanted);
      const double allowed = allowance(row, typed, wanted);
      // A distance of exactly the tolerance passes, whatever its rounding in binary.
      if (distance > allowed + (allowed > 0 ? 4e-16 * std::abs(wanted) : 0))
        report(row, fmt::format("{} is {}, expected {}; distance {:.3g}, allowed {:.3g}", name, found, typed,
                                distance, allowed));
    } else if (expected_.is_text(row, column) ? typed != found : !std::isnan(wanted) || !found.empty()) {
      const auto note = index_of(actual_.columns(), "note");
      const std::string reason = found.empty() && note && !actual_.text(actual_row, *note).empty()
                                     ? " (" + actual_.text(actual_row, *note) + ")"
                                     : "";
      report(row, fmt::format("{} is {}{}, expected {}", name, found.empty() ? "empty" : quote(found), reason,
                              typed.empty() ? "empty" : quote(typed)));
    }
  }

  const Sheet& sheet_;
  Table typed_, expected_, actual_;
  Strings keys_, values_;
  const Tolerances& tolerances_;
  TableComparison& result_;
};

TableComparison compare_files(const std::string& name, const Path& expected, const Path& actual,
                              const Tolerances& tolerances) {
  TableComparison result{as_utf8(name)};
  try {
    Table found =
        naming_file(path_text(actual), [&] { return to_table(read_headed_sheet(read_file(actual))); });
    naming_file(path_text(expected), [&] {
      Comparer(read_headed_sheet(read_file(expected)), std::move(found), tolerances, result).compare();
    });
  } catch (const Error& error) {
    result.differences.push_back(as_utf8(error.what()));
  }
  return result;
}

}  // namespace

std::vector<TableComparison> compare_results(const Path& expected, const Path& actual,
                                             const Tolerances& tolerances) {
  if (expected != "-" && !fs::exists(expected))
    fail<UsageError>("{} does not exist; give the expected file or folder first", path_text(expected));
  if (fs::exists(actual) && fs::is_directory(expected) != fs::is_directory(actual))
    fail<UsageError>("compare takes two files or two folders");
  if (!fs::is_directory(expected)) return {compare_files(expected.filename(), expected, actual, tolerances)};
  Strings names;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(expected)) {
    const std::string name = lower(path_text(entry.path().filename()));
    if (!name.starts_with('.') && (name.ends_with(".csv") || name.ends_with(".csv.gz")))
      names.push_back(entry.path().lexically_relative(expected));
  }
  if (names.empty())
    return {{.name = as_utf8(path_text(expected)),
             .differences = {as_utf8(path_text(expected)) +
                             " holds no CSV file, so there is nothing to compare"}}};
  std::sort(names.begin(), names.end());
  std::vector<TableComparison> results;
  for (const std::string& name : names) {
    const Path twin = fs::exists(actual / name) ? actual / name : without_gz(actual / name);
    results.push_back(compare_files(name, expected / name, twin, tolerances));
  }
  return results;
}

}  // namespace kardia
